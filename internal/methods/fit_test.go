package methods

import "testing"

func TestDefaultsFitTheDictionary(t *testing.T) {
	for _, c := range []struct {
		learner, key, value string
		n, m                int
		want                string
	}{
		{"ksvd", "seed", "1", 64, 256, "seed=1"},
		{"ksvd", "seed", "1", 16, 64, "sparsity=8 seed=1"},
		{"odl", "seed", "1", 64, 5, "sparsity=5 seed=1"},
		{"mod", "sparsity", "12", 16, 64, "sparsity=12"},
		{"gvcsr", "seed", "1", 64, 128, "beta_k=1 seed=1"},
		{"gvcsr", "seed", "1", 64, 256, "seed=1"},
		{"gvcsr", "seed", "1", 64, 1024, "beta_k=16 seed=1"},
		{"gvcsr", "beta", "0.5", 64, 1024, "beta=0.5"},
	} {
		m, err := Learner(c.learner)
		if err != nil {
			t.Fatal(err)
		}
		v, err := m.Values().With(c.key, c.value)
		if got := v.FitTo(c.n, c.m).String(); err != nil || got != c.want {
			t.Errorf("%s for %d×%d: got %q, %v; want %q", c.learner, c.n, c.m, got, err, c.want)
		}
	}
}
