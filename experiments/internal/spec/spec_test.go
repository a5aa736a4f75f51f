package spec

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"gvcsr/datasets"
)

const base = `train: [csiq, gb82]
test: kodak
patches: 9000
panels: [{gamma: 2}, {gamma: 3}]
methods:
  omp-l: {sweep: {sparsity: [1, 2, 4]}}
  gvcsr:
    params: {rho: 1.1}
    sweep: {alpha: {from: 10, to: 1000, count: 3}, beta_k: [0, 0.01]}
claims:
  - {text: wins, method: gvcsr, against: omp-l}
fallback: {train: sample-train, test: sample-test, crop: 64, patches: 5000}
quick: {patches: 1000, panels: [{gamma: 1}]}
`

func resolve(t *testing.T, text string, v Variant) (*Spec, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my.yaml", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	d, err := Read("my.yaml", fstest.MapFS{"base.yaml": {Data: []byte(base)}})
	if err != nil {
		return nil, err
	}
	return d.Resolve(v)
}

func mustResolve(t *testing.T, text string, v Variant) *Spec {
	t.Helper()
	s, err := resolve(t, text, v)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// without locates every dataset but the given ones.
func without(absent ...string) func(string, string) (string, error) {
	return func(name, _ string) (string, error) {
		if slices.Contains(absent, name) {
			return "", &datasets.AbsentError{Info: datasets.Info{Name: name}}
		}
		return name, nil
	}
}

func summary(s *Spec) string {
	p := s.Panels[0]
	return fmt.Sprint(s.panelLabels(), p.Train, p.Test, " crop ", p.Crop, " patches ", p.Patches, " ", s.MethodNames(), " claims ", len(s.Claims))
}

func TestLayers(t *testing.T) {
	const extends = "extends: base.yaml\n"
	for _, c := range []struct {
		text string
		v    Variant
		want string
	}{
		{base, Variant{}, "[γ = 2 γ = 3] [csiq gb82] [kodak] crop 0 patches 9000 [omp-l gvcsr] claims 1"},
		{base, Variant{Locate: without("csiq", "gb82", "kodak")}, "[γ = 2 γ = 3] [sample-train] [sample-test] crop 64 patches 5000 [omp-l gvcsr] claims 1"},
		{base, Variant{Locate: without("gb82")}, "[γ = 2 γ = 3] [csiq] [kodak] crop 0 patches 9000 [omp-l gvcsr] claims 1"},
		{base, Variant{Locate: without("kodak")}, "[γ = 2 γ = 3] [csiq gb82] [sample-test] crop 64 patches 9000 [omp-l gvcsr] claims 1"},
		{base, Variant{Locate: without("csiq", "gb82", "kodak"), Set: []string{"test=./a#b: c"}}, "[γ = 2 γ = 3] [sample-train] [./a#b: c] crop 0 patches 5000 [omp-l gvcsr] claims 1"},
		{base, Variant{Quick: true, Locate: without("csiq", "gb82")}, "[γ = 1] [sample-train] [kodak] crop 0 patches 1000 [omp-l gvcsr] claims 1"},
		{base, Variant{Quick: true, Set: []string{"patches=700", "train=[a, b]"}}, "[γ = 1] [a b] [kodak] crop 0 patches 700 [omp-l gvcsr] claims 1"},
		{base, Variant{Set: []string{"train=a, ./b", "test='c,d'", "only=gvcsr,omp-l"}}, "[γ = 2 γ = 3] [a ./b] [c,d] crop 0 patches 9000 [omp-l gvcsr] claims 1"},
		{base, Variant{Set: []string{"gamma=5", "methods.gvcsr=null"}}, "[γ = 5] [csiq gb82] [kodak] crop 0 patches 9000 [omp-l] claims 0"},
		{extends + "quick: {test: graf}", Variant{Quick: true, Locate: without("graf")}, "[γ = 1] [csiq gb82] [sample-test] crop 64 patches 1000 [omp-l gvcsr] claims 0"},
		{extends + "patch: 4\nmethods: {cosamp: {}, ormp: {params: {sparsity: 20}}}\nonly: gvcsr", Variant{}, "[γ = 2 γ = 3] [csiq gb82] [kodak] crop 0 patches 9000 [gvcsr] claims 0"},
		{extends + "only: gvcsr", Variant{}, "[γ = 2 γ = 3] [csiq gb82] [kodak] crop 0 patches 9000 [gvcsr] claims 0"},
		{extends + "panels: [{label: own, crop: 9}]", Variant{Quick: true}, "[own] [csiq gb82] [kodak] crop 9 patches 1000 [omp-l gvcsr] claims 0"},
		{"train: a\nmethods: {omp-e: {}}", Variant{Set: []string{"test=b"}}, "[γ = 4] [a] [b] crop 0 patches 40000 [omp-e] claims 0"},
		{"\ufefftrain: a\r\ntest: b\r\nmethods: {omp-e: {}}\r\n", Variant{}, "[γ = 4] [a] [b] crop 0 patches 40000 [omp-e] claims 0"},
	} {
		s := mustResolve(t, c.text, c.v)
		if got := summary(s); got != c.want {
			t.Errorf("%.30q with %v:\n got %s\nwant %s", c.text, c.v.Set, got, c.want)
		}
		d, err := Parse("again", s.YAML)
		if err == nil {
			s, err = d.Resolve(Variant{})
		}
		if err != nil || summary(s) != c.want {
			t.Errorf("%.30q with %v does not survive as YAML: %v", c.text, c.v.Set, err)
		}
	}
}

func TestSweepIsTheWholeGrid(t *testing.T) {
	var got []string
	for _, c := range mustResolve(t, base, Variant{}).Panels[0].Methods[1].Sweep.Candidates {
		got = append(got, fmt.Sprint(c.Setting, c.Edges))
	}
	want := []string{
		"alpha=10 beta_k=0 rho=1.1[alpha]", "alpha=10 beta_k=0.01 rho=1.1[alpha]",
		"alpha=100 beta_k=0 rho=1.1[]", "alpha=100 beta_k=0.01 rho=1.1[]",
		"alpha=1000 beta_k=0 rho=1.1[alpha]", "alpha=1000 beta_k=0.01 rho=1.1[alpha]",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestProgramKeepsItsFolderAndTakesParameters(t *testing.T) {
	s := mustResolve(t, `{train: a, test: b, methods: {mine: {program: {command: [./run, "-k={k}", "{dict}"], timeout: 90}, sweep: {k: [1, 2]}}}}`, Variant{})
	dir, _ := filepath.Abs(".")
	t.Chdir(t.TempDir())
	d, err := Parse("again", s.YAML)
	if err == nil {
		s, err = d.Resolve(Variant{})
	}
	if err != nil {
		t.Fatal(err)
	}
	if p := s.Panels[0].Methods[0].Sweep.Candidates[1].Program; !slices.Equal(p.Command, []string{"./run", "-k=2", "{dict}"}) || p.Dir != dir || p.Timeout.Seconds() != 90 {
		t.Errorf("got %+v", p)
	}
}

func TestAMethodsOwnLearnerBeatsTheSpecsFile(t *testing.T) {
	s := mustResolve(t, "{train: a, test: b, dictionary: {file: D.npy}, methods: {omp-l: {}, omp-e: {dictionary: {learner: odl}}}}", Variant{})
	if m := s.Panels[0].Methods; m[0].Dictionary.File == "" || m[1].Dictionary.File != "" {
		t.Errorf("the files are %q and %q", m[0].Dictionary.File, m[1].Dictionary.File)
	}
}

func TestPathsMayStartFromHome(t *testing.T) {
	t.Setenv("HOME", "/home/me")
	p := mustResolve(t, "{train: ~/a, test: b, dictionary: {file: ~/D.npy}, methods: {omp-l: {}}}", Variant{Locate: without()}).Panels[0]
	if p.Train[0] != "/home/me/a" || p.Methods[0].Dictionary.File != "/home/me/D.npy" {
		t.Errorf("got %q and %q", p.Train, p.Methods[0].Dictionary.File)
	}
}

func TestLayersThatChangeNothingGetANotice(t *testing.T) {
	const plain = "{train: a, test: b, methods: {omp-l: {}, omp-e: {}}}"
	for want, v := range map[string]Variant{
		"": {Set: []string{"methods.omp-e=null"}},
		"my: -set methods.ompe removes nothing, since the spec has no such key": {Set: []string{"methods.ompe=null"}},
		"my: the spec has no quick section, so -quick runs it at full size":     {Quick: true},
	} {
		if got := strings.Join(mustResolve(t, plain, v).Notices, "\n"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	const head = "train: a\ntest: b\n"
	const omp = head + "methods: {omp-l: {}}\n"
	for _, c := range []struct{ text, set, want string }{
		{"", "", "want a map"},
		{"train: a\nmethods: {omp-l: {}}", "", "needs test"},
		{head + "methods:\n  omp-k: {}", "", `my.yaml:4: unknown coder "omp-k"; did you mean`},
		{head + "methods:\n  omp-l:", "", "my.yaml:4: omp-l has no value"},
		{head + "methods: [omp-l]", "", "each under its name"},
		{head + "methods:\n  gvcsr: {sweep: {alpah: [1]}}", "", `did you mean "alpha"`},
		{head + "methods:\n  omp-l:\n    sweep:\n      sparsity:\n      - 1\n      - 2.7", "", "my.yaml:8:"},
		{head + "methods: {omp-l: {sweep: {sparsity: [2, 2]}}}", "", "holds sparsity=2 twice"},
		{head + "methods: {omp-l: {sweep: {sparsity: []}}}", "", "want 1 to 1000 values"},
		{head + "methods: {omp-l: {params: {sparsity: 65}}}", "", "a sparsity of 65 is above"},
		{head + "methods: {omp-l: {params: {sparsity: [1, 2]}}}", "", "go under sweep"},
		{head + "methods: {gvcsr: {params: {alpha: .nan}}}", "", "my.yaml:3:"},
		{head + "methods: {gvcsr: {params: {alpha: 1}, sweep: {alpha: [2]}}}", "", "both fixed and swept"},
		{head + "methods: {gvcsr: {sweep: {alpha: &g {from: 1, to: 9e9, count: 1000}, rho: *g, mu0: *g}}}", "", "tuning.budget"},
		{head + "methods: {x: {program: {command: [run]}, params: {k: 1}}}", "", "no {k}"},
		{omp + "dictionary: {learner: odl, coder: {name: omp-e}}", "", "my.yaml:4:"},
		{omp + "patches: 100", "", "my.yaml:4: more atoms (256) than training patches (100)"},
		{head + "methods:\n  cosamp: {sweep: {sparsity: [2, 22]}}", "", "my.yaml:4: cosamp: sparsity is 22"},
		{head + "patch: 4\nmethods: {spa: {}}", "", "allow at most 7"},
		{omp + "dictionary: {coder: {name: spa, params: {sparsity: 32}}}", "", "my.yaml:4: spa: sparsity is 32"},
		{omp + "patch: 3\ndictionary: {learner: ssgk}", "", "my.yaml:5: ssgk: atom_sparsity is 16"},
		{omp + "tuning: {steps: [1e-9, 8]}", "", "my.yaml:4: tuning.steps: step is 1e-09"},
		{omp + "gamma: 0.3", "", "want a whole number"},
		{omp + "repeats: 3", "", "kind curves has no use for repeats"},
		{omp + "panels: [{gamma: 2}, {gamma: 2}]", "", "two panels are named"},
		{omp + "panels: [{title: x}]", "", `unknown key "title" in a panel`},
		{omp + "anchor: omp-e", "", `my.yaml:4: anchor: no method is named "omp-e"`},
		{omp + "claims: [{text: t, method: ompl}]", "", `did you mean "omp-l"`},
		{omp + "quick:\n  patchs: 500", "", `my.yaml:5: unknown key "patchs"`},
		{omp + "tolerance: {bpp: 0.1}", "", "want a percentage"},
		{omp + "name: ../x", "", "cannot be the name of a file"},
		{omp + "seeds: [1, 2, 1]", "", "my.yaml:4: seeds: 1 is listed twice"},
		{omp + "variants: [{label: a}, {label: a}]", "", `two panels are named "a"`},
		{omp + "variants: [{label: a, entropy: hufman}]", "", `did you mean "huffman"`},
		{omp + "panels: [{gamma: 2}, {gamma: 3}]\nvariants: [{label: a, gamma: 5}]", "", "my.yaml:5: this variant changes gamma"},
		{omp + "figures: [{methods: ompl}]", "", `my.yaml:4: no method is named "ompl"`},
		{omp + "figures: [{panels: nowhere}]", "", `no panel is named "nowhere"`},
		{omp + "figures: [{name: a}, {name: A}]", "", "another figure already"},
		{omp + "figures: [{name: ../a}]", "", "cannot be the name of a file"},
		{omp + "figures: [{anchor: omp-e}]", "", "shows no method named"},
		{omp + "plots: rate-ssim", "", "needs `metrics: [ssim]`"},
		{omp + "metrics: ssim\nfigures: [{plot: rate-ms-ssim}]", "", "needs `metrics: [ms-ssim]`"},
		{head + "methods: {jpeg: {codec: jpeg, rates: 1}}", "", "with a codec has no use for rates"},
		{head + "methods: {omp-l: {settings: 1}}", "", "only a method with a codec can have settings"},
		{"{kind: sets, test: a, methods: {jpeg: {}}, seeds: [1, 2]}", "", "kind sets has no use for seeds"},
		{"{kind: sets, test: a, methods: {jpeg: {}}, plots: sparsity-distortion}", "", "kind sets has no use for sparsity-distortion"},
		{"extends: my.yaml", "", "extends itself"},
		{"extends: bse.yaml", "", `did you mean "base.yaml"`},
		{base, "gama=4", `-set gama: unknown key "gama" in the spec; did you mean "gamma"?`},
		{base, "gamma", "want KEY=VALUE"},
		{base, "only=gvscr", `did you mean "gvcsr"`},
		{base, "test=kodak", "dataset kodak is not in"},
	} {
		v := Variant{Locate: without("kodak")}
		if c.set != "" {
			v.Set = []string{c.set}
		}
		if _, err := resolve(t, c.text, v); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q with %q: got %v, want %q", strings.TrimPrefix(c.text, head), c.set, err, c.want)
		}
	}
}

func FuzzResolve(f *testing.F) {
	f.Add(base, "gamma=4")
	f.Add("{kind: sets, test: [a, b], methods: {jpeg: {settings: [5]}}}", "panels=[{}]")
	f.Add(studied, "seed=3")
	f.Add("{kind: timing, train: a, methods: {mod: {reference: 1}}}", "methods=null")
	f.Fuzz(func(t *testing.T, text, set string) {
		d, err := Parse("fuzz", text)
		if err != nil {
			return
		}
		if s, err := d.Resolve(Variant{Set: []string{set}, Locate: without("kodak")}); err == nil && len(s.Panels) == 0 {
			t.Error("a spec without panels was accepted")
		}
	})
}
