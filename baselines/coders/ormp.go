package coders

import (
	"context"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// ORMP is order-recursive matching pursuit, or orthogonal least squares: each
// step adds the atom that lowers ‖r‖² most after the refit. It is a control, not
// in the paper, and is what SPAMS calls omp.
type ORMP struct {
	// Sparsity is the number of atoms, as for OMPL.
	Sparsity int
	// Single is as for OMPL.
	Single bool
}

// Declare ties the fields to the parameters that specs and flags set.
func (o *ORMP) Declare(p *param.Set) {
	p.Sparsity(&o.Sparsity)
	declareSingle(p, &o.Single)
}

// Validate reports a parameter that is out of range.
func (o ORMP) Validate() error { return param.Check(o.Declare) }

// Code implements sparse.Coder.
func (o ORMP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, o, d, s)
}

func (o ORMP) check(*sparse.Dictionary) error { return o.Validate() }

func (o ORMP) pass(number int, _ *sparse.Codes) solver { return onePass(number, o.solve) }

func (o ORMP) solve(w *workspace) ([]int32, []float64) { return w.ormp().Code(o.Sparsity) }
