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

// entries are, in compressed columns, the places where A or P is not zero.
type entries struct {
	start          []int32
	index          []int32
	value, last, p []float64 // of A′, A and P
}

func (e *entries) count() int { return len(e.start) - 1 }

func (e *entries) push(j int32, value, last, p float64) {
	e.index, e.value, e.last, e.p = append(e.index, j), append(e.value, value), append(e.last, last), append(e.p, p)
}

// block is the ADMM's state for a run of signals.
type block struct {
	entries
	totals
	first      int       // its first column in S
	signals, y []float64 // rotated
	rowSum     []float64 // of A′
}

func (r *reduced) newBlock(lo, hi int) *block {
	return &block{
		entries: entries{start: make([]int32, hi-lo+1)}, first: lo,
		signals: r.rotate(r.signals.Slice(lo, hi).Data), y: kernel.Aligned[float64]((hi - lo) * r.n), rowSum: make([]float64, r.m),
	}
}

// arrival is an atom that passed the threshold and has no entry yet.
type arrival struct {
	column, atom int32
	value        float64
}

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
	spare    entries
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
		b.dense += w.pseudoInverse(z, b.signals[k*w.n:][:w.n])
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
	w.finish(b, p, false)
	if b.changed = dropped; start == nil {
		b.changed = b.dense - b.squares
	}
}

// step does one iteration for a block. The atoms that have entries get their
// exact V. For the others V is Dᵀz plus the row's shift, which matters only where
// it passes the threshold: a bound on z rules that out for most signals, and the
// screen for nearly all atoms of the rest.
func (w *sweeper) step(b *block, p *pass) {
	sums, stale := totals{}, false
	// An entry of P this small no longer reaches the last bit of a V that passes.
	forgotten := 0x1p-54 * p.threshold * p.mu
	for k := range b.count() {
		lo, hi := b.start[k], b.start[k+1]
		index, value, last, memory := b.index[lo:hi], b.value[lo:hi], b.last[lo:hi], b.p[lo:hi]
		residual, z := b.signals[k*w.n:][:w.n], w.lead()
		if len(index) > 0 {
			kernel.Combine(w.residual, residual, w.atoms, w.n, index, value)
			residual = w.residual
		}
		if w.trace {
			sums.distortion += kernel.Dot(residual, residual)
		}
		moved, energy := kernel.Relax(z, b.y[k*w.n:], residual, p.gain, w.lambda, p.before, p.after)
		sums.dataMoved += moved

		if len(index) > 0 {
			kernel.Dots(w.products, z, w.atoms, w.n, index)
		}
		for i, j := range index {
			a, old := value[i], memory[i]
			next := float64(p.theta * (old + float64(p.mu*a)))
			v := a + p.lead(old, next) + (w.products[i] + p.shift[j])
			if !(math.Abs(v) > p.threshold) {
				v = 0
				if a == 0 && math.Abs(next) <= forgotten {
					next, stale = 0, true
				}
			}
			value[i], last[i], memory[i] = v, a, next
			sums.sparseMoved += float64((old - next) * (old - next))
		}
		w.offer(b, p, k, energy)
	}
	b.totals = sums
	w.finish(b, p, stale)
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

// finish gives the arrivals their entries, drops the empty ones and sums the new A.
func (w *sweeper) finish(b *block, p *pass, stale bool) {
	w.sift(b, p)
	if stale || len(w.arrivals) > 0 {
		w.merge(b)
	}
	clear(b.rowSum)
	var squares, changed float64
	for i, v := range b.value {
		b.rowSum[b.index[i]] += v
		squares += float64(v * v)
		changed += float64((v - b.last[i]) * (v - b.last[i]))
		if v != 0 {
			b.nonzeros++
		}
	}
	b.squares, b.changed = squares, changed
}

func (w *sweeper) merge(b *block) {
	e, arrivals := &w.spare, w.arrivals
	*e = entries{append(e.start[:0], 0), e.index[:0], e.value[:0], e.last[:0], e.p[:0]}
	for k := range int32(b.count()) {
		for i := b.start[k]; i < b.start[k+1]; i++ {
			if b.value[i] != 0 || b.last[i] != 0 || b.p[i] != 0 {
				e.push(b.index[i], b.value[i], b.last[i], b.p[i])
			}
		}
		for ; len(arrivals) > 0 && arrivals[0].column == k; arrivals = arrivals[1:] {
			e.push(arrivals[0].atom, arrivals[0].value, 0, 0)
		}
		e.start = append(e.start, int32(len(e.index)))
	}
	// A copy, not a swap, so that each block's arrays stay near its own size.
	copy(b.start, e.start)
	b.index, b.value = append(b.index[:0], e.index...), append(b.value[:0], e.value...)
	b.last, b.p = append(b.last[:0], e.last...), append(b.p[:0], e.p...)
	w.arrivals = w.arrivals[:0]
}
