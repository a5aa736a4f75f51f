package paper

import (
	"context"
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	rho       = 1.2
	firstMu   = 0.01
	restartMu = 0.03
	lastMu    = 10 // by then the supports have settled, and the update refits the values

	// chunk is the number of blocks in one partial sum over a row.
	chunk = 192
	// A multiplier below faded, whose coefficient is zero, is set to zero.
	faded = 1e-7
	// inverseRidge stands in for the cut-off of the pseudo-inverse.
	inverseRidge = 1e-6
)

// code is one column of A. During a solve it also lists the atoms whose
// coefficient is zero but whose entry of W is not.
type code struct {
	index []int32
	value []float64
	w     []float64
	base  []float64 // the sparse part of V
}

// admm is Algorithm 1 without its dense matrices (§4). R₀ = Dᵀy, R₁ = W less its
// row means, and the argument of the threshold is V = base + Dᵀz + offset.
type admm struct {
	atoms, blocks []float64
	codes         []code
	y, z          []float64
	offset        []float64 // one for each atom
	screen        *kernel.ByteScreen

	// These hold for one iteration.
	mu, nextMu, threshold float64
	limit                 float64        // no product below it passes the threshold
	gain                  *kernel.Packed // (DDᵀ + μI)⁻¹
}

// solve runs the iteration from D†S if cold, and otherwise from the codes given.
func solve(ctx context.Context, atoms, blocks []float64, codes []code, alpha float64, cold bool) error {
	m := len(atoms) / n
	s := &admm{
		atoms: atoms, blocks: blocks, codes: codes, mu: restartMu, screen: kernel.NewByteScreen(atoms, n),
		y: kernel.Aligned[float64](len(blocks)), z: kernel.Aligned[float64](len(blocks)), offset: make([]float64, m),
	}
	scatter := make([]float64, n*n) // DDᵀ
	for at, v := range atoms {
		kernel.Axpy(v, atoms[at/n*n:][:n], scatter[at%n*n:])
	}
	if cold {
		s.mu = firstMu
		inverse(scatter, inverseRidge).Mul(s.z, blocks)
	}
	for k := range codes {
		c := &codes[k]
		c.base, c.w = append(c.base[:0], c.value...), make([]float64, len(c.value))
	}
	workers := make([]*worker, sparse.Jobs(ctx))
	sums, means := make([]float64, par.Chunks(len(codes), chunk)*m), make([]float64, m)
	for ; s.mu < lastMu; s.mu = s.nextMu {
		s.nextMu = rho * s.mu
		s.threshold = math.Sqrt(alpha / s.mu)
		s.gain = inverse(scatter, s.mu)
		s.limit = float64(s.threshold*(1-1e-9)) - kernel.MaxAbs(s.offset)
		clear(sums)
		err := par.Ranges(ctx, len(codes), chunk, func(id, lo, hi int) error {
			if workers[id] == nil {
				workers[id] = s.newWorker()
			}
			for from := lo; from < hi; from += kernel.ScreenBatch {
				workers[id].step(from, min(hi, from+kernel.ScreenBatch), sums[lo/chunk*m:][:m])
			}
			return nil
		})
		if err != nil {
			return err
		}
		for j, before := range means {
			var total float64
			for at := j; at < len(sums); at += m {
				total += sums[at]
			}
			means[j] = total / float64(len(codes))
			s.offset[j] = -s.pull(before, means[j])
		}
	}
	for k := range codes {
		codes[k].dropZeros()
	}
	return nil
}

// pull is what a change of R₁ adds to V.
func (s *admm) pull(before, after float64) float64 {
	return (before-after)/(2*s.mu) - after/(2*s.nextMu)
}

// worker is one goroutine's scratch space.
type worker struct {
	*admm
	batch           *kernel.ByteBatch
	found           []int32
	dots, sum, move []float64
}

func (s *admm) newWorker() *worker {
	return &worker{
		admm: s, batch: s.screen.NewBatch(), dots: make([]float64, len(s.offset)),
		sum: kernel.Aligned[float64](kernel.ScreenBatch * n), move: kernel.Aligned[float64](kernel.ScreenBatch * n),
	}
}

// step takes blocks lo to hi−1 through one iteration, and adds their new W to rowSums.
func (w *worker) step(lo, hi int, rowSums []float64) {
	var slots [kernel.ScreenBatch]int
	for k := lo; k < hi; k++ {
		z := w.z[k*n:][:n]
		slots[k-lo] = -1
		norm := math.Sqrt(kernel.Dot(z, z))
		if w.screen.Reaches(norm, w.limit) {
			slots[k-lo] = w.batch.Add(z, norm, w.limit)
		}
	}
	w.batch.Run()
	for k := lo; k < hi; k++ {
		c, sum := &w.codes[k], w.sum[(k-lo)*n:][:n]
		w.found = append(w.found[:0], c.index...)
		if slot := slots[k-lo]; slot >= 0 {
			w.found = w.batch.Found(w.found, slot, c.index)
		}
		kernel.Dots(w.dots, w.z[k*n:][:n], w.atoms, n, w.found)
		w.shrink(c, rowSums)
		kernel.Combine(sum, w.blocks[k*n:], w.atoms, n, c.index, c.value)
		kernel.Axpy(1, w.y[k*n:][:n], sum)
	}
	// (20) and (22): y′ = y − μ·move, and z = move/2 − y′/(2μ′).
	move, y, z := w.move[:(hi-lo)*n], w.y[lo*n:hi*n], w.z[lo*n:hi*n]
	w.gain.Mul(move, w.sum[:len(move)])
	kernel.Axpy(-w.mu, move, y)
	clear(z)
	kernel.Axpy(0.5, move, z)
	kernel.Axpy(-1/(2*w.nextMu), y, z)
}

// shrink applies (17), (21) and (23) to the atoms found: those that c lists,
// then the screen's. The screen's near misses leave no trace.
func (w *worker) shrink(c *code, rowSums []float64) {
	old, keep := *c, trainBetaK/(trainBetaK+w.mu)
	*c = code{c.index[:0], c.value[:0], c.w[:0], c.base[:0]} // writes never overtake reads
	for i, j := range w.found {
		var base, before float64
		if i < len(old.index) {
			base, before = old.base[i], old.w[i]
		}
		a := base + w.dots[i] + w.offset[j]
		if math.Abs(a) <= w.threshold {
			a = 0
		}
		after := float64(keep * (float64(w.mu*a) + before))
		if a == 0 && math.Abs(after) < faded {
			continue
		}
		rowSums[j] += after
		c.index, c.value = append(c.index, j), append(c.value, a)
		c.w, c.base = append(c.w, after), append(c.base, a+w.pull(before, after))
	}
}

func (c *code) dropZeros() {
	kept := 0
	for i, a := range c.value {
		if a != 0 {
			c.index[kept], c.value[kept] = c.index[i], a
			kept++
		}
	}
	c.index, c.value = c.index[:kept], c.value[:kept]
}

// inverse returns (scatter + shift·I)⁻¹, by Gauss-Jordan elimination in place.
// The matrix is positive definite, so it needs no pivoting.
func inverse(scatter []float64, shift float64) *kernel.Packed {
	a := append([]float64(nil), scatter...)
	for i := range n {
		a[i*n+i] += shift
	}
	for p := range n {
		row := a[p*n:][:n]
		pivot := row[p]
		row[p] = 1
		for i := range row {
			row[i] /= pivot
		}
		for r := range n {
			if factor := a[r*n+p]; r != p {
				a[r*n+p] = 0
				kernel.Axpy(-factor, row, a[r*n:])
			}
		}
	}
	return kernel.Pack(a, n)
}
