package solvers

import (
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// Terms are the parts of objective (10), each summed over all signals.
type Terms struct {
	Distortion float64 // ‖S − DA‖²
	Nonzeros   int     // ‖A‖₀
	Variance   float64 // tr(AZAᵀ)/K, the paper's estimate of the rate
	Objective  float64 // Distortion/2 + α·Nonzeros + βK·Variance/2
}

// newTerms takes ‖A‖² and the mean of the k codes.
func newTerms(distortion float64, nonzeros int, squares float64, mean []float64, k int, alpha, betaK float64) Terms {
	variance := max(0, squares-float64(float64(k)*kernel.Dot(mean, mean)))
	return Terms{
		Distortion: distortion, Nonzeros: nonzeros, Variance: variance,
		Objective: float64((distortion+float64(betaK*variance))/2) + float64(alpha*float64(nonzeros)),
	}
}

// Objective evaluates (10) for codes of the signals s under d.
func Objective(d *sparse.Dictionary, s *sparse.Signals, codes *sparse.Codes, alpha, betaK float64) Terms {
	var distortion float64
	residual := make([]float64, s.N)
	for k := range s.K {
		index, value := codes.At(k)
		distortion += gram.Residual(residual, s.At(k), d, index, value)
	}
	squares := kernel.Dot(codes.Value, codes.Value)
	return newTerms(distortion, codes.Nonzeros(), squares, rowMean(codes), s.K, alpha, betaK)
}

// rowMean returns the mean of the codes.
func rowMean(codes *sparse.Codes) []float64 {
	mean := make([]float64, codes.M)
	for i, j := range codes.Index {
		mean[j] += codes.Value[i]
	}
	return divide(mean, codes.K())
}

// divide turns sums over k signals into means, in place.
func divide(sums []float64, k int) []float64 {
	for j := range sums {
		sums[j] /= float64(max(k, 1))
	}
	return sums
}
