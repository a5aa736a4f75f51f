package solvers

import (
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// blockSize is the number of signals in one task of the ADMM. Sums go block by
// block, so changing it changes the results' last bits.
const blockSize = 192

// runSize is the number of signals whose z are computed in one go, and stay in the cache.
const runSize = 12

// totals are the sums that a pass over the blocks gathers.
type totals struct {
	// Of the A that the pass makes:
	nonzeros int
	squares  float64 // ‖A′‖²
	changed  float64 // ‖A′ − A‖²

	// Of the A that it reads:
	distortion  float64 // ‖S − DA‖², only for a trace
	dataMoved   float64 // ‖ΔR₀‖² = μ²‖A − J‖²
	sparseMoved float64 // ‖ΔP‖²
	dense       float64 // ‖D†S‖², in the first pass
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
	first    int          // its first column in S
	n        int          // the length of a vector
	pairs    []float64    // each rotated signal, then its y: one stream for the prefetcher
	rowSum   []float64    // of A′
	screened *lastScreens // nil unless μ grows slowly
}

func (r *reduced) newBlock(lo, hi int) *block {
	b := &block{
		entries: entries{start: make([]int32, hi-lo+1)}, first: lo, n: r.n,
		pairs: kernel.Aligned[float64](2 * (hi - lo) * r.n), rowSum: make([]float64, r.m),
	}
	if r.Rho <= slowRho {
		b.screened = newLastScreens(hi-lo, r.n)
	}
	r.rotate(b.pairs, 2*r.n, r.signals.Slice(lo, hi).Data)
	return b
}

func (b *block) signal(k int) []float64 { return b.pairs[2*k*b.n:][:b.n] }

// worker is one goroutine's scratch space. Its queue and its newcomers are empty between blocks.
type worker struct {
	*reduced
	batch         *kernel.ByteBatch
	queue         [kernel.ScreenBatch]queued // one for each slot of the batch
	vectors       []float64                  // and the slot's z
	columns       kernel.Columns
	run           []float64        // the z of runSize columns
	moved, energy [runSize]float64 // and their sums
	found         []int32          // the atoms that the screen reports for a column
	products      []float64        // and theirs with z
	v, work       []float64        // one for each entry
	newcomers     []newcomer       // in the order of their columns
}

// queued is a column that waits for the screen.
type queued struct {
	column        int32
	energy, limit float64 // ‖z‖², and the product from which the screen reports an atom
}

func newWorker(r *reduced) *worker {
	return &worker{
		reduced: r, batch: r.screen.NewBatch(), products: make([]float64, r.m),
		vectors: kernel.Aligned[float64](kernel.ScreenBatch * r.n),
		columns: kernel.Columns{N: r.n, Atoms: r.atoms}, run: kernel.Aligned[float64](runSize * r.n),
	}
}

// z returns the vector of a slot.
func (w *worker) z(slot int) []float64 { return w.vectors[slot*w.n:][:w.n] }

// begin makes the first A, the threshold of D†S or of start.
func (w *worker) begin(b *block, p *pass, start *sparse.Codes) {
	var dropped float64 // ‖A − start‖²
	for k := range b.count() {
		z := w.run[:w.n]
		b.dense += w.preimage(z, b.signal(k))
		if start == nil {
			w.enqueue(b, p, k, z, kernel.Dot(z, z))
			continue
		}
		index, value := start.At(b.first + k)
		for i, v := range value {
			if math.Abs(v) > p.threshold {
				w.newcomers = append(w.newcomers, newcomer{int32(k), index[i], v})
			} else {
				dropped += float64(v * v)
			}
		}
	}
	w.finish(b, p)
	b.changed = dropped
	if start == nil {
		b.changed = b.dense - b.squares
	}
}

// step does one iteration for a block. The atoms that have entries get their
// exact V. For the others V is Dᵀz plus the row's shift, which matters only where
// it passes the threshold: a bound on z rules that out for most signals, and the
// screen for nearly all atoms of the rest.
func (w *worker) step(b *block, p *pass) {
	b.totals, w.v = totals{}, resize(w.v, len(b.index))
	c := &w.columns
	c.Index, c.Value = b.index, b.value
	for first := 0; first < b.count(); first += runSize {
		count := min(runSize, b.count()-first)
		c.Start = b.start[first:][:count+1]
		// (20), (22)
		c.Relax(w.v, w.moved[:], w.energy[:], w.run, b.pairs[2*first*w.n:], p.gain, w.lambda, p.before, p.after)
		for i := range count {
			if w.trace {
				residual := c.Residual(i, b.signal(first+i))
				b.distortion += kernel.Dot(residual, residual)
			}
			b.dataMoved += w.moved[i]
			w.enqueue(b, p, first+i, w.run[i*w.n:][:w.n], w.energy[i])
		}
	}
	w.updateEntries(b, p)
	w.finish(b, p)
	if p.compact {
		b.compact(0x1p-54 * p.threshold * p.mu) // so small a P no longer reaches the last bit of a V that passes
	}
}

// updateEntries does (21), (23) and (17) for the entries, whose Dᵀz is in w.v.
func (w *worker) updateEntries(b *block, p *pass) {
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

// enqueue hands column k to the screen, unless ‖z‖² = energy or its last
// screening shows that no atom can pass.
func (w *worker) enqueue(b *block, p *pass, k int, z []float64, energy float64) {
	length, limit := math.Sqrt(energy), p.limit
	needed := w.screen.Reaches(length, limit)
	if needed && b.screened != nil {
		limit, needed = b.screened.plan(w.screen.Screen, k, z, energy, limit, b.start[k+1]-b.start[k])
	}
	if !needed {
		return
	}
	copy(w.z(w.batch.Len()), z)
	w.queue[w.batch.Add(z, length, limit)] = queued{int32(k), energy, limit}
	if w.batch.Len() == kernel.ScreenBatch {
		w.screenQueued(b, p)
	}
}

// screenQueued is (17) for the atoms without an entry. The exact V decides on those that the screen finds.
func (w *worker) screenQueued(b *block, p *pass) {
	queue := w.queue[:w.batch.Len()]
	w.batch.Run()
	for slot, q := range queue {
		known := b.index[b.start[q.column]:b.start[q.column+1]]
		w.found = w.batch.Found(w.found[:0], slot, known)
		if len(w.found) > 0 {
			kernel.Dots(w.products, w.z(slot), w.atoms, w.n, w.found)
		}
		screening := lastScreen{energy: q.energy, peak: q.limit, entries: int32(len(known))}
		for i, j := range w.found {
			if size := math.Abs(w.products[i]); size > screening.peak {
				screening.peak = size
			}
			if v := w.products[i] + p.shift[j]; math.Abs(v) > p.threshold {
				w.newcomers = append(w.newcomers, newcomer{q.column, j, v})
				screening.entries = -1
			}
		}
		if b.screened != nil {
			b.screened.keep(int(q.column), w.z(slot), screening)
		}
	}
}

// finish screens the last columns, and gives the newcomers their entries.
func (w *worker) finish(b *block, p *pass) {
	w.screenQueued(b, p)
	for _, a := range w.newcomers {
		b.rowSum[a.atom] += a.value
		b.squares += float64(a.value * a.value)
		b.changed += float64(a.value * a.value)
	}
	b.nonzeros += len(w.newcomers)
	b.admit(w.newcomers)
	w.newcomers = w.newcomers[:0]
}
