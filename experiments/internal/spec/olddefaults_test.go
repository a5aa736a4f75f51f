package spec

import (
	"fmt"
	"testing"
)

func TestUpgradeKeepsTheLearnersFirstDefaults(t *testing.T) {
	const head = "train: sample-train\ntest: sample-test\nmethods:\n  omp-l: {sweep: {sparsity: [1]}}\n"
	const other = "  b: {coder: omp-l, sweep: {sparsity: [1]}, dictionary: "
	for rest, want := range map[string]string{
		"": "[sparsity=8 seed=1]",
		"panels: [{gamma: 1}, {gamma: 2, dictionary: {params: {sparsity: 3}}}]": "[sparsity=8 seed=1 sparsity=3 seed=1]",
		other + "{learner: gvcsr}}":                    "[sparsity=8 seed=1 alpha=60 beta_k=0.01 seed=1]",
		other + "{learner: gvcsr, params: {beta: 1}}}": "[sparsity=8 seed=1 alpha=60 beta=1 seed=1]",
	} {
		text, err := Upgrade(head+rest, 1)
		if err != nil {
			t.Fatal(err)
		}
		root, err := parseStored(text)
		if err != nil {
			t.Fatal(err)
		}
		s, err := build(root, nil, false)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, p := range s.Panels {
			for _, m := range p.Methods {
				got = append(got, m.Dictionary.Learner.String())
			}
		}
		if fmt.Sprint(got) != want {
			t.Errorf("with %q: got %v; want %s", rest, got, want)
		}
	}
}

func TestFirstManifestsKeepTheirExhaustiveTuning(t *testing.T) {
	for version, want := range map[int]bool{1: true, 2: false} {
		text, err := Upgrade(base, version)
		if err != nil {
			t.Fatal(err)
		}
		if got := mustResolve(t, text, Variant{}).Panels[0].Tuning.Exhaustive; got != want {
			t.Errorf("version %d: exhaustive is %v", version, got)
		}
	}
}
