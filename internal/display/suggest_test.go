package display

import (
	"strings"
	"testing"
)

func TestClosest(t *testing.T) {
	names := []string{"omp-l", "omp-e", "ormp", "sparsity", "iterations", "beta", "beta_k", "kodak", "rho", "p"}
	for word, want := range map[string]string{
		"OMP_E": "omp-e", "ompl": "omp-l", "sparsty": "sparsity", "iter": "iterations", "beta-k": "beta_k",
		"kodka": "kodak", "roh": "rho", "wavelet": "", "": "", "x": "", strings.Repeat("a", 1<<20): "",
	} {
		if got, ok := Closest(word, names); got != want || ok != (want != "") {
			t.Errorf("Closest(%.20q) = %q, %v; want %q", word, got, ok, want)
		}
	}
}

func TestHint(t *testing.T) {
	if got, want := Hint("kodac", []string{"kodak"}), `; did you mean "kodak"?`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := Hint("zebra", []string{"kodak"}); got != "" {
		t.Errorf("got %q for a word that is near nothing", got)
	}
}
