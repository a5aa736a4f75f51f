package solvers

import (
	"math"

	"gvcsr/internal/num/kernel"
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
	recall *recall   // nil unless μ grows slowly
}

func (r *reduced) newBlock(lo, hi int) *block {
	b := &block{
		entries: entries{start: make([]int32, hi-lo+1)}, first: lo, n: r.n,
		pairs: kernel.Aligned[float64](2 * (hi - lo) * r.n), rowSum: make([]float64, r.m),
	}
	if r.Rho <= slowRho {
		b.recall = newRecall(hi-lo, r.n)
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
	products []float64 // of the atoms that the screen found
	v, work  []float64 // one for each entry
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
	b.totals, w.v = totals{}, resize(w.v, len(b.index))
	for k := range b.count() {
		lo, hi := b.start[k], b.start[k+1]
		residual, z := b.signal(k), w.lead()
		if lo < hi {
			kernel.Combine(w.residual, residual, w.atoms, w.n, b.index[lo:hi], b.value[lo:hi])
			residual = w.residual
		}
		if w.trace {
			b.distortion += kernel.Dot(residual, residual)
		}
		moved, energy := kernel.Relax(z, b.y(k), residual, p.gain, w.lambda, p.before, p.after)
		b.dataMoved += moved
		if lo < hi {
			kernel.Dots(w.v[lo:hi], z, w.atoms, w.n, b.index[lo:hi])
		}
		w.offer(b, p, k, energy)
	}
	w.threshold(b, p)
	w.finish(b, p)
	if p.tidy {
		b.compact(0x1p-54 * p.threshold * p.mu) // so small a P no longer reaches the last bit of a V that passes
	}
}

// threshold completes V for the entries, whose Dᵀz it has, and updates their P and A.
func (w *sweeper) threshold(b *block, p *pass) {
	v, work := w.v, resize(w.work, len(w.v))
	w.work = work

	clear(work) // P′
	kernel.Axpy(p.theta, b.p, work)
	kernel.Axpy(p.theta*p.mu, b.value, work)
	kernel.Axpy(-1, work, b.p) // P − P′
	b.sparseMoved = kernel.Dot(b.p, b.p)
	kernel.Axpy(p.before, b.p, v)
	kernel.Axpy(-p.after, work, v)
	kernel.Axpy(1, b.value, v)
	copy(b.p, work)

	b.value, b.last = b.last, b.value
	clear(b.rowSum)
	b.nonzeros = hardThreshold(b.value, b.rowSum, v, p.shift, b.index, p.threshold)
	b.squares = kernel.Dot(b.value, b.value)
	copy(work, b.value)
	kernel.Axpy(-1, b.last, work)
	b.changed = kernel.Dot(work, work)
}

// hardThreshold sets a to (19) of v plus its rows' shifts, adds it to the rows'
// sums and counts its nonzeros. It has no branch, as none could be predicted.
func hardThreshold(a, rowSum, v, shift []float64, index []int32, threshold float64) (nonzeros int) {
	a, v, shift = a[:len(index)], v[:len(index)], shift[:len(rowSum)]
	limit := int64(math.Float64bits(threshold))
	for i, j := range index {
		bits := math.Float64bits(v[i] + shift[j])
		passes := (limit - int64(bits&^(1<<63))) >> 63 // magnitudes order as their bits do
		kept := math.Float64frombits(bits & uint64(passes))
		a[i] = kept
		rowSum[j] += kept
		nonzeros -= int(passes)
	}
	return nonzeros
}

// offer queues column k for the screen, unless ‖z‖² = energy is too small for any atom to pass,
// or its last screening still shows that none can.
func (w *sweeper) offer(b *block, p *pass, k int, energy float64) {
	norm := math.Sqrt(energy)
	if !w.screen.Reaches(norm, p.limit) {
		return
	}
	limit := p.limit
	if b.recall != nil {
		if peak, rest, ok := b.recall.split(k, w.lead(), energy, b.start[k+1]-b.start[k]); ok && !w.screen.Reaches(rest, limit-peak) {
			return
		}
		limit *= recallShare
	}
	w.waiting[w.sieve.Add(w.lead(), norm, limit)] = int32(k)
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
		z, before := w.leads[slot*w.n:][:w.n], len(w.arrivals)
		if len(w.found) > 0 {
			kernel.Dots(w.products, z, w.atoms, w.n, w.found)
		}
		for i, j := range w.found {
			if v := w.products[i] + p.shift[j]; math.Abs(v) > p.threshold {
				w.arrivals = append(w.arrivals, arrival{k, j, v})
			}
		}
		switch {
		case b.recall == nil:
		case len(w.arrivals) > before: // an arrival could hide the loss of an entry
			b.recall.forget(int(k))
		default:
			peak := max(recallShare*p.limit, kernel.MaxAbs(w.products[:len(w.found)]))
			b.recall.remember(int(k), z, peak, b.start[k+1]-b.start[k])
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
