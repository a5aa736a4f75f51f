package coders

import (
	"context"

	"gvcsr/internal/coding/gram"
	"gvcsr/sparse"
)

// ORMP is order-recursive matching pursuit, or orthogonal least squares: each
// step adds the atom that lowers ‖r‖² most after the refit. It is a control, not
// in the paper, and is what SPAMS calls omp.
type ORMP struct {
	// Sparsity is the number of atoms, as for OMPL.
	Sparsity int
}

// Validate reports a parameter that is out of range.
func (o ORMP) Validate() error { return checkSparsity(o.Sparsity) }

// Code implements sparse.Coder.
func (o ORMP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return gram.Run(ctx, o.Validate(), d, s, func(f *gram.Dictionary) gram.Solver {
		path, atoms := f.NewPath(), min(o.Sparsity, f.N, f.M)
		return func(p *gram.Patch) ([]int32, []float64) {
			path.Start(p.Correlation)
			for path.Len() < atoms {
				j, gain := path.Best()
				if !(gain > gram.Negligible*p.Energy) {
					break
				}
				path.Add(j)
			}
			return path.Index, path.Coefficients()
		}
	})
}
