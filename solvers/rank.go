package solvers

import "slices"

// D†S divides by the singular values of D. If D lacks full rank and was rounded for storage, its zeros
// have become tiny values, D†S is huge, and Algorithm 1 never recovers. So D† takes them for zero.
//
// The limits are shares of the trace of DDᵀ. An error of e in each entry of D gives shares of 2e² to 4e².
const (
	// roundingShare covers three decimals and 16-bit floats. It holds only for an overcomplete D,
	// since a square one has such eigenvalues by chance.
	roundingShare = 1e-6
	// coarseShare covers two decimals and 8-bit integers. True eigenvalues can be as small,
	// so it holds only for those that lie below all others by a factor of rankGap.
	coarseShare = 1e-4
	rankGap     = 100
)

// nullShare is the share of the largest eigenvalue of DDᵀ below which one is only the error
// of computing it. Atoms without a mean always leave such a zero.
const nullShare = 1e-12

// rankCutoff returns the value up to which D† takes an eigenvalue of DDᵀ for zero, if D is n×m.
func rankCutoff(eigenvalues []float64, n, m int) float64 {
	ascending := slices.Sorted(slices.Values(eigenvalues))
	var trace float64
	for _, lambda := range ascending {
		trace += lambda
	}
	cutoff := nullShare * slices.Max(eigenvalues)
	if m > n {
		cutoff = roundingShare * trace
	}
	for i, lambda := range ascending[:len(ascending)-1] {
		if lambda <= coarseShare*trace && rankGap*lambda <= ascending[i+1] {
			cutoff = max(cutoff, lambda)
		}
	}
	return cutoff
}
