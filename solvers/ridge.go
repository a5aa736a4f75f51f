package solvers

import (
	"cmp"
	"context"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// Ridge is a control for the variance in (10). It minimises ½‖s − Da‖² + α‖a‖₀ + (βK/2)‖a‖²,
// in which no signal's cost depends on another's code.
//
// It codes each signal beside its negative. Every row of A then has the mean 0, so the solvers
// of (10) minimise the ridge without any change to them, in twice their time.
type Ridge struct {
	// Alpha is the price α of a nonzero, above 0.
	Alpha float64
	// BetaK is the weight βK of the ridge, at least 0.
	BetaK float64
	// Beam chooses the search of NewBeam, and not the ADMM of NewADMM.
	Beam bool
}

// Declare ties the fields to the parameters that specs and flags set.
func (r *Ridge) Declare(p *param.Set) {
	p.Alpha(&r.Alpha)
	p.Number(&r.BetaK, "beta_k", param.AtLeast(0), "βK is the weight of the penalty ½‖a‖² on each patch's code.")
	p.Switch(&r.Beam, "beam", "The coder searches as gvcsr-beam does, and not by the steps of Algorithm 1.")
}

// Validate reports a parameter that is out of range.
func (r Ridge) Validate() error { return param.Check(r.Declare) }

// Code implements sparse.Coder.
func (r Ridge) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	if err := cmp.Or(r.Validate(), d.Check(s)); err != nil {
		return nil, err
	}
	both, err := r.solver().Code(ctx, d, mirrored(s))
	if err != nil {
		return nil, err
	}
	codes := sparse.NewCodes(d.M())
	for k := range s.K {
		codes.Append(both.At(2 * k))
	}
	return codes, nil
}

func (r Ridge) solver() sparse.Coder {
	if !r.Beam {
		return NewADMM(r.Alpha, r.BetaK)
	}
	beam := NewBeam(r.Alpha)
	beam.BetaK = r.BetaK
	return beam
}

// mirrored puts each signal's negative right after it, so that their codes cancel exactly in a running sum.
func mirrored(s *sparse.Signals) *sparse.Signals {
	both := sparse.NewSignals(s.N, 2*s.K)
	for k := range s.K {
		copy(both.At(2*k), s.At(k))
		negative := both.At(2*k + 1)
		for i, v := range s.At(k) {
			negative[i] = -v
		}
	}
	return both
}
