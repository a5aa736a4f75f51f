package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/internal/testkit"
)

// This SPAMS insists on both limits, and then chooses no atom. It also spares the test its matrices.
const idleSPAMS = `import types, numpy
numpy.load = lambda path: numpy.ones((1, 1))
def omp(signals, atoms, *, L, eps, lambda1, numThreads):
    return types.SimpleNamespace(nnz=0)
`

func TestAPeerThatCodesNothingIsNotTimed(t *testing.T) {
	python, found := findPython(t.Context())
	if !found {
		testkit.Missing(t, "no Python with NumPy")
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "spams.py"), []byte(idleSPAMS), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PYTHONPATH", dir)
	p, err := startPeer(t.Context(), python, "")
	if err != nil {
		t.Fatal(err)
	}
	defer p.stop()
	if _, err := p.ask(request{Operation: "describe"}); err != nil {
		t.Fatal(err)
	}
	if _, err := p.ask(request{Operation: "spams_files", Sparsity: 8}); err == nil || !strings.Contains(err.Error(), "chose no atom") {
		t.Errorf("got %v, want a refusal", err)
	}
}
