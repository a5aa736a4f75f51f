package solvers

import (
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// blockSize is the number of signals in one task of the ADMM.
const blockSize = 192

// totals are the sums that a sweep gathers.
type totals struct {
	// Of the A that the sweep makes:
	nonzeros int
	squares  float64 // ‖A′‖²
	changed  float64 // ‖A′ − A‖²

	// Of the A that it reads:
	distortion  float64 // ‖S − DA‖², only for a trace
	dataMoved   float64 // ‖ΔR₀‖² = μ²‖A − J‖²
	sparseMoved float64 // ‖ΔP‖²
	dense       float64 // ‖D†S‖², in the first sweep
}

func (t *totals) add(u *totals) {
	t.nonzeros += u.nonzeros
	t.squares += u.squares
	t.changed += u.changed
	t.distortion += u.distortion
	t.dataMoved += u.dataMoved
	t.sparseMoved += u.sparseMoved
	t.dense += u.dense
}

// block is the ADMM's state for a run of signals.
type block struct {
	entries
	totals
	first  int       // its first column in S
	n      int       // the length of a vector
	pairs  []float64 // each rotated signal, then its y: one stream for the prefetcher
	rowSum []float64 // of A′
}

func (r *reduced) newBlock(lo, hi int) *block {
	b := &block{
		entries: entries{start: make([]int32, hi-lo+1)}, first: lo, n: r.n,
		pairs: kernel.Aligned[float64](2 * (hi - lo) * r.n), rowSum: make([]float64, r.m),
	}
	r.rotate(b.pairs, 2*r.n, r.signals.Slice(lo, hi).Data)
	return b
}

func (b *block) signal(k int) []float64 { return b.pairs[2*k*b.n:][:b.n] }
func (b *block) y(k int) []float64      { return b.pairs[(2*k+1)*b.n:][:b.n] }

// sweeper is one goroutine's scratch space.
type sweeper struct {
	*reduced
	sieve    *kernel.Sieve
	waiting  [kernel.ScreenBatch]int32 // the columns in the sieve
	leads    []float64                 // and their lead(y, y′)
	residual []float64
	products []float64
	found    []int32
	arrivals []arrival
}

func newSweeper(r *reduced) *sweeper {
	return &sweeper{
		reduced: r, sieve: r.screen.NewSieve(), products: make([]float64, r.m),
		leads: kernel.Aligned[float64](kernel.ScreenBatch * r.n), residual: kernel.Aligned[float64](r.n),
	}
}

// lead returns the room for the vector that will go into the sieve next.
func (w *sweeper) lead() []float64 { return w.leads[w.sieve.Len()*w.n:][:w.n] }

// begin makes the first A, the threshold of D†S or of start.
func (w *sweeper) begin(b *block, p *pass, start *sparse.Codes) {
	var dropped float64
	for k := range b.count() {
		z := w.lead()
		b.dense += w.pseudoInverse(z, b.signal(k))
		if start == nil {
			w.offer(b, p, k, kernel.Dot(z, z))
			continue
		}
		index, value := start.At(b.first + k)
		for i, v := range value {
			if math.Abs(v) > p.threshold {
				w.arrivals = append(w.arrivals, arrival{int32(k), index[i], v})
			} else {
				dropped += float64(v * v)
			}
		}
	}
	w.finish(b, p)
	if b.changed = dropped; start == nil {
		b.changed = b.dense - b.squares
	}
}

// step does one iteration for a block. The atoms that have entries get their
// exact V. For the others V is Dᵀz plus the row's shift, which matters only where
// it passes the threshold: a bound on z rules that out for most signals, and the
// screen for nearly all atoms of the rest.
func (w *sweeper) step(b *block, p *pass) {
	sums, empty := totals{}, 0
	clear(b.rowSum)
	// An entry of P this small no longer reaches the last bit of a V that passes.
	forgotten := 0x1p-54 * p.threshold * p.mu
	for k := range b.count() {
		lo, hi := b.start[k], b.start[k+1]
		index, value, last, memory := b.index[lo:hi], b.value[lo:hi], b.last[lo:hi], b.p[lo:hi]
		residual, z := b.signal(k), w.lead()
		if len(index) > 0 {
			kernel.Combine(w.residual, residual, w.atoms, w.n, index, value)
			residual = w.residual
		}
		if w.trace {
			sums.distortion += kernel.Dot(residual, residual)
		}
		moved, energy := kernel.Relax(z, b.y(k), residual, p.gain, w.lambda, p.before, p.after)
		sums.dataMoved += moved

		if len(index) > 0 {
			kernel.Dots(w.products, z, w.atoms, w.n, index)
		}
		for i, j := range index {
			a, old := value[i], memory[i]
			next := float64(p.theta * (old + float64(p.mu*a)))
			v := a + p.lead(old, next) + (w.products[i] + p.shift[j])
			if math.Abs(v) > p.threshold {
				b.rowSum[j] += v
				sums.squares += float64(v * v)
				sums.nonzeros++
			} else if v = 0; a == 0 && math.Abs(next) <= forgotten {
				next = 0
				empty++
			}
			sums.changed += float64((v - a) * (v - a))
			value[i], last[i], memory[i] = v, a, next
			sums.sparseMoved += float64((old - next) * (old - next))
		}
		w.offer(b, p, k, energy)
	}
	b.totals = sums
	w.finish(b, p)
	if empty > len(b.index)/16 {
		b.compact()
	}
}

// offer queues column k for the screen, unless ‖z‖² = energy is too small for any atom to pass.
func (w *sweeper) offer(b *block, p *pass, k int, energy float64) {
	norm := math.Sqrt(energy)
	if !w.screen.Reaches(norm, p.limit) {
		return
	}
	w.waiting[w.sieve.Add(w.lead(), norm, p.limit)] = int32(k)
	if w.sieve.Len() == kernel.ScreenBatch {
		w.sift(b, p)
	}
}

// sift screens the queued columns, and thresholds the exact V of the atoms that it finds.
func (w *sweeper) sift(b *block, p *pass) {
	columns := w.waiting[:w.sieve.Len()]
	w.sieve.Run()
	for slot, k := range columns {
		w.found = w.sieve.Found(w.found[:0], slot, b.index[b.start[k]:b.start[k+1]])
		if len(w.found) == 0 {
			continue
		}
		kernel.Dots(w.products, w.leads[slot*w.n:][:w.n], w.atoms, w.n, w.found)
		for i, j := range w.found {
			if v := w.products[i] + p.shift[j]; math.Abs(v) > p.threshold {
				w.arrivals = append(w.arrivals, arrival{k, j, v})
			}
		}
	}
}

// finish screens the last columns, and gives the arrivals their entries.
func (w *sweeper) finish(b *block, p *pass) {
	w.sift(b, p)
	for _, a := range w.arrivals {
		b.rowSum[a.atom] += a.value
		b.squares += float64(a.value * a.value)
		b.changed += float64(a.value * a.value)
	}
	b.nonzeros += len(w.arrivals)
	b.admit(w.arrivals)
	w.arrivals = w.arrivals[:0]
}
