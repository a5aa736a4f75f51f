package command

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"gvcsr/internal/testkit"
	"gvcsr/results"
)

func TestScikitLearnExampleAgreesWithOMPL(t *testing.T) {
	l := newLab(t)
	python := testkit.NeedPython(t, "sklearn")
	l.env = []string{"PATH=" + filepath.Dir(must(exec.LookPath(python))(t)) + string(os.PathListSeparator) + os.Getenv("PATH")}
	l.run("-exp", inRepository(t, "examples/sklearn/sklearn.yaml"), "-quick", "-out", "out",
		"-set", "methods.sklearn.sweep.sparsity=[4]", "-set", "methods.omp-l.sweep.sparsity=[4]")

	records := must(results.Load(l.path("out")))(t).Records
	theirs, ours := results.Select(records, records[0].Panel, "sklearn"), results.Select(records, records[0].Panel, "omp-l")
	if len(ours) == 0 || !slices.EqualFunc(theirs, ours, func(a, b results.Record) bool {
		return math.Abs(a.PSNR-b.PSNR) < 0.01 && math.Abs(a.BPP/b.BPP-1) < 0.005
	}) {
		t.Errorf("scikit-learn gave\n%v\nand omp-l\n%v", theirs, ours)
	}
}
