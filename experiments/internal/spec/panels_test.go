package spec

import (
	"fmt"
	"strings"
	"testing"
)

const studied = `train: a
test: b
panels: [{gamma: 2}, {gamma: 3}]
methods: {omp-l: {}, omp-e: {}, ormp: {}}
anchor: omp-e
variants:
  - {label: plain}
  - {label: DC kept, dc: kept}
  - {label: seeded, seeds: [5, 6]}
figures:
  - {methods: [omp-e, omp-l], panels: plain}
  - {name: ours, methods: ormp, panels: γ = 3}
`

// again checks that a spec gives the same description after it has been a manifest's YAML.
func again(t *testing.T, s *Spec, describe func(*Spec) string) string {
	t.Helper()
	d, err := Parse("again", s.YAML)
	if err != nil {
		t.Fatal(err)
	}
	reread, err := d.Resolve(Variant{})
	if err != nil || describe(reread) != describe(s) {
		t.Fatalf("%s does not survive as YAML: %v", describe(s), err)
	}
	return describe(s)
}

func TestVariantsAndSeeds(t *testing.T) {
	describe := func(s *Spec) string {
		var runs []string
		for _, panel := range s.Panels {
			for _, p := range panel.Runs() {
				runs = append(runs, fmt.Sprintf("%s: %s %s/%s", p.Label, p.DC, p.SeedName, p.Methods[0].Dictionary.Learner.Text("seed")))
			}
		}
		return strings.Join(runs, "; ")
	}
	for set, want := range map[string]string{
		"seed=9":                          "plain, γ = 2: removed /9; plain, γ = 3: removed /9; DC kept, γ = 2: kept /9; DC kept, γ = 3: kept /9",
		"gamma=4":                         "plain: removed /1; DC kept: kept /1; seeded: removed 5/5; seeded: removed 6/6",
		"variants=[{label: x, seeds: 7}]": "x, γ = 2: removed 7/7; x, γ = 3: removed 7/7",
	} {
		if got := again(t, mustResolve(t, studied, Variant{Set: []string{set}}), describe); got != want {
			t.Errorf("-set %s:\n got %s\nwant %s", set, got, want)
		}
	}
}

func TestViews(t *testing.T) {
	describe := func(s *Spec) (text string) {
		for _, v := range s.Figures {
			text += fmt.Sprint(v.Name, v.Methods, len(v.Panels), " ", v.Anchor, "; ")
		}
		return text
	}
	for set, want := range map[string]string{
		"patches=999":        "my[omp-e omp-l] 2 omp-e; ours[ormp] 3 ormp; ",
		"methods.ormp=null":  "my[omp-e omp-l] 2 omp-e; ",
		"methods.omp-e=null": "my[omp-l] 2 omp-l; ours[ormp] 3 ormp; ",
		"methods.spa={}":     "my[omp-e omp-l spa] 2 omp-e; ours[ormp spa] 3 ormp; ",
		"only=omp-l,ormp":    "",
	} {
		if got := again(t, mustResolve(t, studied, Variant{Set: []string{set}}), describe); got != want {
			t.Errorf("-set %s: got %q, want %q", set, got, want)
		}
	}
}

func TestAnInheritedSweepMayOutgrowASpecsOwnBudget(t *testing.T) {
	const own = "extends: base.yaml\ntuning: {budget: 24}\nmethods: {gvcsr: {sweep: {alpha: {from: 1, to: 99, count: 13}%s}}}"
	s := mustResolve(t, fmt.Sprintf(own, ""), Variant{})
	if len(s.Notices) == 0 || !strings.Contains(s.Notices[0], "gvcsr inherits a sweep of 26 candidates") {
		t.Errorf("notices: %q", s.Notices)
	}
	if _, err := resolve(t, fmt.Sprintf(own, ", beta_k: [0, 1]"), Variant{}); err == nil || !strings.Contains(err.Error(), "tuning.budget") {
		t.Errorf("a sweep that is all the spec's own: got %v", err)
	}
}
