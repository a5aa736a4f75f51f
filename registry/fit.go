package registry

import "gvcsr/internal/param"

// FitTo returns v with a built-in learner's defaults adapted to the size of its n×m dictionary.
func (v Values) FitTo(n, m int) Values {
	if v.method.Origin == Added || v.method.role != learnerRole {
		return v
	}
	gamma := float64(m) / float64(n)
	// A learner ignores the one that it lacks.
	v.fitted = map[string]string{
		"sparsity": param.Format(float64(max(1, min(trainingSparsity, n/2, m)))),
		// On training photos the best βK is near γ from γ = 4 up, and falls faster below.
		"beta_k": param.Format(min(gamma, gamma*gamma/4)),
	}
	return v
}
