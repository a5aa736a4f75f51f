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

func TestTheBudgetHoldsForAnInheritedSweep(t *testing.T) {
	const own = "extends: base.yaml\ntuning: {budget: 24}\nmethods: {gvcsr: {sweep: {alpha: {from: 1, to: 99, count: 13}}}}\n"
	if _, err := resolve(t, own, Variant{}); err == nil || !strings.Contains(err.Error(), "tuning.budget") {
		t.Errorf("26 candidates under a budget of 24: got %v", err)
	}
	mustResolve(t, own+"only: omp-l", Variant{})
}

func TestAnOverrideOfSeedsReplacesAPanelsSeed(t *testing.T) {
	const text = "{train: a, test: b, methods: {omp-l: {}}, panels: [{gamma: 2, seed: 7}, {gamma: 3}]}"
	for set, want := range map[string]string{"seeds=4,5": "4 5 4 5 ", "seeds=[]": "7 1 "} {
		got := again(t, mustResolve(t, text, Variant{Set: []string{set}}), func(s *Spec) (seeds string) {
			for _, panel := range s.Panels {
				for _, p := range panel.Runs() {
					seeds += fmt.Sprint(p.Seed, " ")
				}
			}
			return seeds
		})
		if got != want {
			t.Errorf("-set %s: got the seeds %s, want %s", set, got, want)
		}
	}
}

func TestAnOverrideThatAKindHasNoUseForChangesNothing(t *testing.T) {
	describe := func(s *Spec) string { return fmt.Sprint(s.Plots, len(s.Panels), s.Panels[0].DC, s.Panels[0].Pooling) }
	for text, sets := range map[string][]string{
		"{kind: sets, test: b, methods: {jpeg: {}}}":                                                        {"plots=sparsity-distortion", "plots=rate-distortion,sparsity-distortion"},
		"{kind: learning, train: a, methods: {ksvd: {}}}":                                                   {"dc=kept", "psnr=pooled"},
		"{kind: timing, train: a, methods: {ksvd: {}}, panels: [{label: x, seed: 1}, {label: y, seed: 2}]}": {"seeds=3,4"},
	} {
		want := describe(mustResolve(t, text, Variant{}))
		for _, set := range sets {
			s := mustResolve(t, text, Variant{Set: []string{set}})
			if got := again(t, s, describe); got != want || !strings.Contains(fmt.Sprint(s.Notices), "has no use for") {
				t.Errorf("-set %s: got %s with the notices %q, want %s", set, got, s.Notices, want)
			}
		}
	}
}

func TestAMetricIsListedOnce(t *testing.T) {
	if _, err := resolve(t, studied, Variant{Set: []string{"metrics=ssim,ssim"}}); err == nil || !strings.Contains(err.Error(), "ssim twice") {
		t.Errorf("got %v", err)
	}
}
