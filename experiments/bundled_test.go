package experiments_test

import (
	"slices"
	"strings"
	"testing"

	"gvcsr/experiments"
)

func TestBundledSpecsAreValid(t *testing.T) {
	names := experiments.Bundled()
	if i := slices.Index(names, "fig9.yaml"); i < 0 || names[i+1] != "fig10.yaml" {
		t.Errorf("order: %q", names)
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if title, err := experiments.Describe(name); title == "" || err != nil {
				t.Errorf("title %q, %v", title, err)
			}
			_, err := experiments.Open(t.Context(), name, experiments.Options{Data: t.TempDir(), Quick: true})
			if err != nil && slices.Contains(experiments.All(), name) { // the others have no fallback
				t.Error(err)
			}
		})
	}
}

// The others take longer, and are checked by .ci/run.
func TestShortBundledSpecsMatchTheirGoldenNumbers(t *testing.T) {
	for _, name := range []string{"fig1", "fig3", "fig4", "learning", "kodak"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var printed strings.Builder
			e, err := experiments.Open(t.Context(), name, experiments.Options{Out: t.TempDir(), Data: t.TempDir(), Quick: true, Stdout: &printed})
			if err == nil {
				err = e.Check(t.Context())
			}
			if err != nil {
				t.Errorf("%v\n%s", err, &printed)
			}
		})
	}
}

func TestSpecsReuseTheCellsOfThoseThatTheyExtend(t *testing.T) {
	l := newLab(t)
	for _, c := range []struct {
		only  string
		specs []string
	}{
		{"omp-e", []string{"fig5", "fig6", "our-coders", "our-coders-sparsity"}},
		{"odl", []string{"fig9", "fig10", "our-learners", "our-learners-sparsity"}},
	} {
		o := l.options("only="+c.only, "panels=[{gamma: 1}]", "patches=500", "tuning.steps=20", "tuning.rates=0.5")
		o.Quick = true
		e, err := experiments.Open(t.Context(), c.specs[0], o)
		l.must(err)
		l.must(e.Compute(t.Context(), experiments.AllStages, experiments.Shard{}))
		for _, name := range c.specs[1:] {
			e, err = experiments.Open(t.Context(), name, o)
			l.must(err)
			cells, err := e.Cells(t.Context())
			l.must(err)
			if len(cells) == 0 || slices.ContainsFunc(cells, func(c experiments.Cell) bool { return !c.Cached }) {
				t.Errorf("%s has these cells: %v", name, cells)
			}
		}
	}
}
