package spec

import (
	"strings"
	"testing"
)

func TestPanelsAreNamedByWhatDiffers(t *testing.T) {
	const omp = "train: a\ntest: b\nmethods: {omp-l: {}}\n"
	const sets = "kind: sets\ntest: [a, b]\nmethods: {set-predictive: {}}\n"
	for _, c := range []struct{ spec, sweeps, want string }{
		{omp + "panels: [{patch: 8}, {patch: 6}]", "", "patch = 8; patch = 6"},
		{omp + "panels: [{gamma: 2, patch: 8}, {gamma: 1, patch: 6}]", "", "γ = 2; γ = 1"},
		{omp + "panels: [{gamma: 2}, {gamma: 1}, {gamma: 1, dc: kept}]", "",
			"γ = 2, dc = default; γ = 1, dc = default; γ = 1, dc = kept"},
		{omp + "panels: [{dictionary: {file: a/D.npy}}, {dictionary: {file: b/D.npy}}]", "",
			"dictionary file = D.npy (1); dictionary file = D.npy (2)"},
		{omp + "panels: [{gamma: 2}, {gamma: 3}]", "gamma=1,4", "γ = 1; γ = 4"},
		{omp + "panels: [{gamma: 2}, {gamma: 3}]", "seed=1,2", "seed = 1, γ = 2; seed = 1, γ = 3; seed = 2, γ = 2; seed = 2, γ = 3"},
		{omp, "patch=4,6 methods.omp-l.params.sparsity=1,2",
			"patch = 4, omp-l sparsity = 1; patch = 4, omp-l sparsity = 2; patch = 6, omp-l sparsity = 1; patch = 6, omp-l sparsity = 2"},
		{omp, "train=[a,c],d", "train = [a, c]; train = d"},
		{omp + "variants: [{label: x}, {label: y, dc: kept}]", "patch=4,6", "x, patch = 4; x, patch = 6; y, patch = 4; y, patch = 6"},
		{sets, "color=false,true", "colour = false, a; colour = false, b; colour = true, a; colour = true, b"},
		{sets + "panels: [{crop: 8}, {crop: 16}]", "", "crop = 8, a; crop = 8, b; crop = 16, a; crop = 16, b"},
	} {
		s := mustResolve(t, c.spec, Variant{Sweep: strings.Fields(c.sweeps)})
		if got := again(t, s, func(s *Spec) string { return strings.Join(s.panelLabels(), "; ") }); got != c.want {
			t.Errorf("%q %s: got the panels %s", c.spec, c.sweeps, got)
		}
	}
}

func TestASweepGivesEachPanelItsValue(t *testing.T) {
	const text = "{train: a, test: b, patch: 5, methods: {omp-l: {}}, panels: [{patch: 7}]}"
	s := mustResolve(t, text, Variant{Sweep: []string{"patch=4, 6"}})
	if len(s.Panels) != 2 || s.Panels[0].Patch != 4 || s.Panels[1].Patch != 6 || !s.IsSweep() {
		t.Errorf("got %+v", s.Panels)
	}
	// An override of the swept key leaves no label that speaks of the old values.
	stored, err := Parse("stored", s.YAML)
	if err == nil {
		s, err = stored.Resolve(Variant{Set: []string{"patch=8"}})
	}
	if err != nil || len(s.Panels) != 1 || s.Panels[0].Label != "γ = 4" || s.IsSweep() {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestWrongSweepsAreRefused(t *testing.T) {
	for sweeps, want := range map[string]string{
		"patch=4":             "two values or more",
		"patch":               "two values or more",
		"patch=4,4":           "4 is listed twice",
		"patch=4,6 patch=8,9": "swept twice",
		"pacth=4,6":           `did you mean "patch"`,
		"title=a,b":           "title cannot differ",
		"patch=4,99":          "-sweep patch: patch: 99 is outside",
	} {
		_, err := resolve(t, "{train: a, test: b, methods: {omp-l: {}}}", Variant{Sweep: strings.Fields(sweeps)})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", sweeps, err, want)
		}
	}
}
