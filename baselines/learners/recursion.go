package learners

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/internal/num"
)

// recursion is RLS-DLA as published. With C = (AAᵀ)⁻¹, each signal's code a and residual r give
//
//	u = Ca/λ,  k = 1/(1 + aᵀu),  D ← D + k·r·uᵀ,  C ← C/λ − k·u·uᵀ.
type recursion struct {
	*learn.Training
	sparsity int
	prior    float64 // a new atom counts as one signal of this energy, as in the batch form

	d       []float64 // D, whose atoms drift from unit norm between calls of normalise
	inverse []float64 // of their norms
	c       []float64 // C ÷ growth, exactly symmetric
	growth  float64   // the product of the 1/λ that c has not been multiplied by

	all, index                  []int32
	factor                      num.Cholesky // of the Gram matrix of index
	u, zeros, correlation       []float64
	residual, value, projection []float64
}

const (
	// normaliseEvery signals, or when growth passes maxGrowth, the atoms and C return to their scale.
	normaliseEvery = 1024
	maxGrowth      = 100

	// Forgetting makes C grow without bound along an atom that no signal uses, until its
	// next use cancels every digit. So an atom keeps at least this share of its prior weight.
	leastWeight = 1e-4
)

func newRecursion(t *learn.Training, sparsity int) *recursion {
	r := &recursion{
		Training:    t,
		sparsity:    sparsity,
		prior:       t.MeanEnergy(),
		growth:      1,
		all:         learn.Sequence(t.M),
		d:           kernel.Aligned[float64](t.N * t.M),
		inverse:     slices.Repeat([]float64{1}, t.M),
		c:           kernel.Aligned[float64](t.M * t.M),
		u:           kernel.Aligned[float64](t.M),
		zeros:       make([]float64, t.M),
		correlation: make([]float64, t.M),
		residual:    kernel.Aligned[float64](t.N),
	}
	copy(r.d, t.Atoms)
	for j := range t.M {
		r.c[j*t.M+j] = 1 / r.prior
	}
	return r
}

func (r *recursion) atom(j int) []float64 { return r.d[j*r.N:][:r.N] }
func (r *recursion) row(j int) []float64  { return r.c[j*r.M:][:r.M] }

// pass is one round. It starts and ends with unit atoms and a growth of 1.
func (r *recursion) pass(ctx context.Context, lambda *forgetting) error {
	for _, j := range r.Renewed {
		r.restart(int(j))
	}
	for i, k := range learn.Shuffled(r.Rand, r.Signals.K) {
		if err := ctx.Err(); err != nil {
			return err
		}
		began := time.Now()
		squaredError := r.code(r.Signals.At(int(k)))
		r.RecordOne(int(k), r.index, squaredError, time.Since(began))
		r.growth /= lambda.next(1)
		if err := r.update(); err != nil {
			return err
		}
		if (i+1)%normaliseEvery == 0 || r.growth > maxGrowth {
			r.normalise()
		}
	}
	r.normalise()
	return nil
}

// code is OMP on the residual, which it leaves with the code in index and value. It
// returns ‖r‖². Batch-OMP would not pay, since DᵀD changes with every signal.
func (r *recursion) code(signal []float64) float64 {
	r.factor.Truncate(0)
	r.index, r.value, r.projection = r.index[:0], r.value[:0], r.projection[:0]
	copy(r.residual, signal)
	energy := kernel.Dot(signal, signal)
	for len(r.index) < r.sparsity {
		kernel.Dots(r.correlation, r.residual, r.d, r.N, r.all)
		j, peak := 0, 0.0
		for i, c := range r.correlation {
			c = math.Abs(c * r.inverse[i])
			if c > peak {
				j, peak = i, c
			}
		}
		if !(peak*peak > gram.Negligible*energy) {
			break
		}
		atom, column := r.atom(j), r.correlation[:len(r.index)]
		kernel.Dots(column, atom, r.d, r.N, r.index)
		diagonal := kernel.Dot(atom, atom)
		_, independent := r.factor.Append(column, diagonal, gram.Dependent*diagonal)
		if !independent {
			break
		}
		r.index, r.projection = append(r.index, int32(j)), append(r.projection, kernel.Dot(atom, signal))
		r.value = append(r.value[:0], r.projection...)
		r.factor.Solve(r.value)
		kernel.Combine(r.residual, signal, r.d, r.N, r.index, r.value)
	}
	return kernel.Dot(r.residual, r.residual)
}

var errUnstable = errors.New("rounding errors broke the recursion for (AAᵀ)⁻¹; raise memory, or use the batch form")

// update is the recursion's step for the last code.
func (r *recursion) update() error {
	if len(r.index) == 0 {
		return nil
	}
	kernel.Combine(r.u, r.zeros, r.c, r.M, r.index, r.value) // −u/growth
	var leverage float64                                     // aᵀu
	for i, j := range r.index {
		leverage -= float64(r.growth * r.value[i] * r.u[j])
	}
	if !(leverage > 0 && leverage <= math.MaxFloat64) {
		return errUnstable
	}
	gain := r.growth / (1 + leverage)
	for j, u := range r.u {
		atom := r.atom(j)
		kernel.Axpy(-gain*u, r.residual, atom)
		r.inverse[j] = 1 / math.Sqrt(kernel.Dot(atom, atom))
	}
	r.subtractSquare(gain)
	return nil
}

// subtractSquare takes weight·uuᵀ from c, and overwrites u. Both sides get the
// root of the weight, so that c stays symmetric to the bit.
func (r *recursion) subtractSquare(weight float64) {
	root := math.Sqrt(weight)
	for j := range r.u {
		r.u[j] *= root
	}
	for j, u := range r.u {
		kernel.Axpy(-u, r.u, r.row(j))
	}
}

// normalise gives the atoms unit norm, and C the scale of their codes.
func (r *recursion) normalise() {
	norms := r.Adopt(r.d)
	copy(r.d, r.Atoms)
	for j, norm := range norms {
		r.inverse[j] = 1
		for i, other := range norms {
			r.c[j*r.M+i] *= r.growth / (norm * other)
		}
	}
	r.growth = 1
	least := float64(leastWeight * r.prior)
	for j := range r.M {
		if diagonal := r.row(j)[j]; diagonal*least > 1 { // the step for a signal that atom j fits exactly
			copy(r.u, r.row(j))
			r.subtractSquare(1 / (1/least + diagonal))
		}
	}
}

// restart takes in a renewed atom. Dropping row and column j of AAᵀ leaves the
// Schur complement of C, and the new atom shares no signal with the others.
func (r *recursion) restart(j int) {
	copy(r.atom(j), r.Atom(j))
	copy(r.u, r.row(j))
	r.subtractSquare(1 / r.u[j])
	for i := range r.M {
		r.c[i*r.M+j], r.c[j*r.M+i] = 0, 0
	}
	r.c[j*r.M+j] = 1 / r.prior
}
