package coders

import (
	"context"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// singleResolution is the share of ‖s‖² below which float32 knows ‖r‖² to no better than about 1%.
const singleResolution = 0x1p-15

func declareSingle(p *param.Set, field *bool) {
	p.Switch(field, "single",
		"The coder computes in float32. That is faster, but where two atoms fit almost equally well it may pick the "+
			"other. A signal for which float32 proves too coarse is coded again in float64.")
}

// repairSingle codes again, in float64, each signal for which float32 was too coarse:
// its true ‖r‖² is below that resolution, or above the error that the pursuit allows.
func repairSingle(
	ctx context.Context, p pursuit, d *sparse.Dictionary, s *sparse.Signals, codes *sparse.Codes,
) (*sparse.Codes, error) {
	const signalsPerTask = 256
	bounded, hasBound := p.(OMPE)
	doubtful := make([]bool, s.K)
	err := par.Ranges(ctx, s.K, signalsPerTask, func(_, lo, hi int) error {
		residual := make([]float64, s.N)
		for k := lo; k < hi; k++ {
			index, value := codes.At(k)
			left := gram.Residual(residual, s.At(k), d, index, value)
			energy := kernel.Dot(s.At(k), s.At(k))
			doubtful[k] = left < singleResolution*energy || hasBound && left > bounded.Error
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	again := sparse.NewSignals(s.N, 0)
	for k := range s.K {
		if doubtful[k] {
			again.Data = append(again.Data, s.At(k)...)
			again.K++
		}
	}
	if again.K == 0 {
		return codes, nil
	}
	exact, err := codeTogether(ctx, []pursuit{p}, double, d, again)
	if err != nil {
		return nil, err
	}
	repaired, next := sparse.NewCodes(d.M()), 0
	for k := range s.K {
		if doubtful[k] {
			repaired.Append(exact[0].At(next))
			next++
		} else {
			repaired.Append(codes.At(k))
		}
	}
	return repaired, nil
}
