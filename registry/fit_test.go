package registry

import (
	"fmt"
	"strings"
	"testing"
)

func TestDefaultsFitTheDictionary(t *testing.T) {
	for _, c := range []struct {
		learner, key, value string
		n, m                int
		want                string
	}{
		{"ksvd", "seed", "1", 64, 256, "Sparsity:12 "},
		{"ksvd", "seed", "1", 16, 64, "Sparsity:8 "},
		{"odl", "seed", "1", 64, 5, "Sparsity:5 "},
		{"mod", "sparsity", "12", 16, 64, "Sparsity:12 "},
		{"gvcsr", "seed", "1", 64, 128, "Alpha:100 BetaK:1 "},
		{"gvcsr", "seed", "1", 64, 256, "BetaK:4 "},
		{"gvcsr", "seed", "1", 64, 1024, "BetaK:16 "},
		{"gvcsr", "beta", "0.5", 64, 1024, "BetaK:0 Beta:0.5 "},
	} {
		m, err := Learner(c.learner)
		if err != nil {
			t.Fatal(err)
		}
		v, err := m.Values().With(c.key, c.value)
		if err != nil {
			t.Fatal(err)
		}
		learner, err := v.FitTo(c.n, c.m).Learner(nil)
		if got := fmt.Sprintf("%+v", learner); err != nil || !strings.Contains(got, c.want) {
			t.Errorf("%s for %d×%d: got %q, %v; want %q", c.learner, c.n, c.m, got, err, c.want)
		}
	}
}
