package methods

// FitTo returns v with those of a built-in learner's defaults set that depend on the size of its n×m dictionary.
func (v Values) FitTo(n, m int) Values {
	if v.method.Origin == Added || v.method.learner == nil {
		return v
	}
	gamma := float64(m) / float64(n)
	v = v.withDefault("sparsity", float64(max(1, min(trainingSparsity, n/2, m))))
	// On training photos the best βK is near γ from γ = 4 up, and falls faster below.
	return v.withDefault("beta_k", min(gamma, gamma*gamma/4))
}

// withDefault changes nothing if the method lacks the parameter, or if the user has decided on it.
func (v Values) withDefault(name string, value float64) Values {
	if v.Given(name) || v.Number(name) == value {
		return v
	}
	changed, _ := v.With(name, formatNumber(value)) // a failure returns v
	return changed
}
