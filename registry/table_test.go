package registry

import (
	"reflect"
	"strconv"
	"strings"
	"testing"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/internal/param"
	"gvcsr/solvers"
)

func set(t *testing.T, m *Method, pairs ...string) (Values, error) {
	t.Helper()
	v := m.Values()
	for _, pair := range pairs {
		name, text, _ := strings.Cut(pair, "=")
		var err error
		if v, err = v.With(name, text); err != nil {
			return v, err
		}
	}
	return v, nil
}

func gvcsr(t *testing.T, pairs ...string) (Values, error) {
	t.Helper()
	m, err := Coder("gvcsr")
	if err != nil {
		t.Fatal(err)
	}
	return set(t, m, pairs...)
}

func TestValuesReachTheirFields(t *testing.T) {
	want := solvers.NewADMM(30, 0)
	want.Beta, want.Rho, want.Refit, want.MaxIterations = 1e-6, 1.02, true, 1000
	v, _ := gvcsr(t, "refit=True", "alpha=3e1", "beta=0.000001", "rho=1.020", "max_iterations=1e3")
	if got, err := v.Coder(); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	if want := "alpha=30 beta=1e-06 rho=1.02 max_iterations=1000 refit=true"; v.String() != want {
		t.Errorf("got %q; want %q", v, want)
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	for pairs, want := range map[string]string{
		"max_iterations=2.7":   "want a whole number ≥ 1",
		"max_iterations=1e300": "want a whole number",
		"alpha=NaN":            "want a number > 0",
		"alpha=.nan":           "want a number",
		"alpha=Inf":            "want a number",
		"alpha=0":              "want a number > 0",
		"alpha=":               "want a number",
		"beta_k=0,01":          "want a number",
		"refit=2":              "true or false",
		"alhpa=1":              `did you mean "alpha"`,
		"beta=1 beta_k=0":      "exclude each other",
		"beta_k=1 beta=0":      "exclude each other",
	} {
		if _, err := gvcsr(t, strings.Fields(pairs)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %q", pairs, err, want)
		}
	}
	if _, err := Learner("k-svd"); err == nil || !strings.Contains(err.Error(), `did you mean "ksvd"`) {
		t.Errorf("got %v; want a suggestion", err)
	}
}

func TestKeyIgnoresSpellingOnly(t *testing.T) {
	key := func(pairs ...string) string {
		v, _ := gvcsr(t, pairs...)
		return v.Key()
	}
	if key("alpha=30") != key("rho=1.20", "alpha=3e1") {
		t.Error("spelling out a default changed the key")
	}
	if key("beta=0") == key() || key("beta=0.01") == key("beta_k=0.01") {
		t.Error("different computations share a key")
	}
}

func TestCodingStage(t *testing.T) {
	stage := coders.OMPE{Error: 100}
	ksvd, _ := Learner("ksvd")
	if l, err := ksvd.Values().Learner(stage); err != nil || l.(learners.KSVD).Coder != stage {
		t.Errorf("got %+v, %v; want K-SVD with the coder", l, err)
	}
	odl, _ := Learner("odl")
	if _, err := odl.Values().Learner(stage); err == nil {
		t.Error("ODL took a coder that it would ignore")
	}
}

// another returns a value near a parameter's default, but not equal to it.
func another(p Param) string {
	if p.Kind == param.Switch {
		return strconv.FormatBool(p.Default != "true")
	}
	x, _ := strconv.ParseFloat(p.Default, 64)
	if p.Kind == param.Count {
		return param.Format(x + 1)
	}
	return param.Format(x*0.99 + 1e-9)
}

func TestEveryRowBuildsAndEveryParameterActs(t *testing.T) {
	build := func(v Values) any {
		var built any
		built, err := v.Coder()
		if v.method.role == learnerRole {
			built, err = v.Learner(nil)
		}
		if err != nil {
			t.Errorf("%s: %v", v.Key(), err)
		}
		return built
	}
	keys := map[string]bool{}
	for _, m := range builtIn(append(Coders(), Learners()...)) {
		if m.Label == "" || m.Title == "" || m.Citation == "" || m.Origin == "" || m.Version < 1 {
			t.Errorf("the row of %s is incomplete", m.Name)
		}
		for _, p := range m.Params() {
			if text, err := p.Parse(p.Default); p.Default != "" && (err != nil || text != p.Default) {
				t.Errorf("%s: the default of %s parses as %q, %v", m.Name, p.Name, text, err)
			}
			v, err := set(t, m, p.Name+"="+another(p))
			if err != nil || reflect.DeepEqual(build(v), build(m.Values())) || keys[v.Key()] {
				t.Errorf("%s: setting %s changes nothing (error %v)", m.Name, p.Name, err)
			}
			keys[v.Key()] = true
		}
	}
}
