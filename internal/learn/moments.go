package learn

import (
	"context"
	"errors"

	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Moments holds P = AAᵀ and Q = SAᵀ, up to a common factor. They are all that
// ‖S − DA‖² needs to know of the signals and codes, as a function of D.
type Moments struct {
	n, m   int
	p, q   []float64 // column after column
	weight float64   // of new signals; raising it forgets the old ones without touching them
	all    []int32
}

// NewMoments returns the moments of no signals, for m atoms of length n.
func NewMoments(n, m int) *Moments {
	return &Moments{
		n:      n,
		m:      m,
		p:      kernel.Aligned[float64](m * m),
		q:      kernel.Aligned[float64](m * n),
		weight: 1,
		all:    Sequence(m),
	}
}

// Add counts in the signals s with their codes.
func (mo *Moments) Add(ctx context.Context, s *sparse.Signals, codes *sparse.Codes) error {
	// Each job owns a range of columns, so every sum runs in the order of the signals.
	jobs := min(sparse.Jobs(ctx), par.Chunks(s.K, chunk), 8)
	return par.For(ctx, jobs, func(_, job int) error {
		lo, hi := int32(job*mo.m/jobs), int32((job+1)*mo.m/jobs)
		for k := range s.K {
			if k%chunk == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			index, value := codes.At(k)
			for a, j := range index {
				if j < lo || j >= hi {
					continue
				}
				w, column := mo.weight*value[a], mo.p[int(j)*mo.m:][:mo.m]
				kernel.Axpy(w, s.At(k), mo.q[int(j)*mo.n:])
				for b, i := range index {
					column[i] += float64(w * value[b])
				}
			}
		}
		return nil
	})
}

// Forget multiplies the weight of all signals so far by keep, in (0, 1].
func (mo *Moments) Forget(keep float64) {
	mo.weight /= max(keep, 1e-12)
	if mo.weight > 1e12 {
		scale(mo.p, 1/mo.weight)
		scale(mo.q, 1/mo.weight)
		mo.weight = 1
	}
}

// restart drops what is known of atom j, and counts in one signal of the given
// energy that the atom fits exactly.
func (mo *Moments) restart(j int, atom []float64, energy float64) {
	column, q := mo.p[j*mo.m:][:mo.m], mo.q[j*mo.n:][:mo.n]
	clear(column)
	for i := range mo.m {
		mo.p[i*mo.m+j] = 0
	}
	clear(q)
	column[j] = mo.weight * energy
	kernel.Axpy(column[j], atom, q)
}

// remove takes atom j's part out of the signals that used it, so that the other
// atoms are not pulled to make up for it once it has been replaced.
func (mo *Moments) remove(j int, atom []float64) {
	for i, shared := range mo.p[j*mo.m:][:mo.m] {
		if shared != 0 {
			kernel.Axpy(-shared, atom, mo.q[i*mo.n:])
		}
	}
}

// Descend is one cycle of block-coordinate descent on ‖S − DA‖². For each atom d
// in order that some signal used, it finds the best value while all else is
// fixed, d + (Q_j − DP_j)/P_jj, and lets move change d in the light of it.
func (mo *Moments) Descend(
	ctx context.Context, atoms []float64, order []int32, move func(atom, best []float64) error,
) error {
	best := make([]float64, mo.n)
	for _, j := range order {
		if err := ctx.Err(); err != nil {
			return err
		}
		atom, column := atoms[int(j)*mo.n:][:mo.n], mo.p[int(j)*mo.m:][:mo.m]
		if !(column[j] > 1e-200) {
			continue
		}
		kernel.Combine(best, mo.q[int(j)*mo.n:], atoms, mo.n, mo.all, column)
		for i, v := range atom {
			best[i] = v + best[i]/column[j]
		}
		if err := move(atom, best); err != nil {
			return err
		}
	}
	return nil
}

// ridge, times the mean of P's diagonal, ties each atom to its old value. It
// makes P invertible, and leaves an unused atom where it was.
const ridge = 1e-9

// Solve replaces all atoms by the solution of DP = Q, which it does not normalise.
func (mo *Moments) Solve(ctx context.Context, atoms []float64) error {
	var trace float64
	for j := range mo.m {
		trace += mo.p[j*mo.m+j]
	}
	if trace == 0 {
		return nil
	}
	tie := float64(ridge*trace) / float64(mo.m)
	var factor num.Cholesky
	column := make([]float64, mo.m)
	for j := range mo.m {
		if err := ctx.Err(); err != nil {
			return err
		}
		copy(column, mo.p[j*mo.m:][:j])
		_, independent := factor.Append(column, mo.p[j*mo.m+j]+tie, 0)
		if !independent {
			return errors.New("the codes are too large to solve for the dictionary; scale the signals down")
		}
	}
	rows := make([]float64, mo.n*mo.m)
	err := par.For(ctx, mo.n, func(_, i int) error {
		row := rows[i*mo.m:][:mo.m]
		for j := range row {
			row[j] = mo.q[j*mo.n+i] + float64(tie*atoms[j*mo.n+i])
		}
		factor.Solve(row)
		return nil
	})
	for i, v := range rows {
		atoms[i%mo.m*mo.n+i/mo.m] = v
	}
	return err
}

// Rescale makes the moments those of the codes with row j multiplied by
// norms[j], as they must be once atom j has been divided by it.
func (mo *Moments) Rescale(norms []float64) {
	for j, norm := range norms {
		scale(mo.q[j*mo.n:][:mo.n], norm)
		column := mo.p[j*mo.m:][:len(norms)]
		for i, other := range norms {
			column[i] *= norm * other
		}
	}
}

func scale(x []float64, by float64) {
	for i := range x {
		x[i] *= by
	}
}
