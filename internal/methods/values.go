package methods

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"gvcsr/sparse"
)

// Values is a method with checked values for some of its parameters.
// It never changes, so a sweep can branch from one with With.
type Values struct {
	method *Method
	given  map[string]string
}

// Values returns the method with no parameter given.
func (m *Method) Values() Values { return Values{method: m} }

// Method returns the row that v belongs to.
func (v Values) Method() *Method { return v.method }

// With returns a copy of v in which one parameter is set from text, or set anew.
func (v Values) With(name, text string) (Values, error) {
	p, err := v.method.Param(name)
	if err != nil {
		return v, err
	}
	if text, err = p.Parse(text); err != nil {
		return v, err
	}
	if v.Given(p.Excludes) {
		return v, fmt.Errorf("%s and %s exclude each other; give one", p.Excludes, name)
	}
	given := map[string]string{}
	maps.Copy(given, v.given)
	given[name] = text
	return Values{v.method, given}, nil
}

// Given reports whether the parameter was set, as opposed to left at its default.
func (v Values) Given(name string) bool {
	_, ok := v.given[name]
	return ok
}

// Text returns a parameter's value or default in canonical form, or "" if it has neither.
func (v Values) Text(name string) string {
	if text, ok := v.given[name]; ok {
		return text
	}
	p, _ := v.method.Param(name) // an unknown name has no default
	return p.Default
}

// Number returns a numeric parameter's value or default, or 0 if it has neither.
func (v Values) Number(name string) float64 {
	x, _ := strconv.ParseFloat(v.Text(name), 64)
	return x
}

// String lists the given values in the table's order, such as "alpha=30 beta_k=0.01".
func (v Values) String() string {
	var pairs []string
	for _, p := range v.method.Params() {
		if text, ok := v.given[p.Name]; ok {
			pairs = append(pairs, p.Name+"="+text)
		}
	}
	return strings.Join(pairs, " ")
}

// Key names the computation for a cache: the method, its version and every
// parameter, so that a changed default changes the key and a spelled-out one does not.
// A registered method is known by the executable that holds it.
func (v Values) Key() string {
	role := "coder"
	if v.method.learner != nil {
		role = "learner"
	} else if v.method.setCodec != nil {
		role = "codec"
	}
	parts := []string{role, v.method.Name, "v" + strconv.Itoa(v.method.Version)}
	if v.method.Origin == Added {
		parts = append(parts, "of", executableHash())
	}
	for _, p := range v.method.Params() {
		text, ok := v.given[p.Name]
		if !ok && !v.Given(p.Excludes) {
			text = p.Default
		}
		parts = append(parts, p.Name+"="+text)
	}
	return strings.Join(parts, " ")
}

// Coder builds the coder. It fails if values contradict each other.
func (v Values) Coder() (sparse.Coder, error) {
	b := v.bind(nil)
	if b.coder == nil {
		return nil, fmt.Errorf("%s is a learner, not a coder", v.method.Name)
	}
	if err := validate(b.coder); err != nil {
		return nil, err
	}
	return b.coder, nil
}

// Learner builds the learner. If stage is not nil it replaces OMP as the coding
// stage, which only a method that TakesCoder allows.
func (v Values) Learner(stage sparse.Coder) (sparse.Learner, error) {
	b := v.bind(stage)
	if b.learner == nil {
		return nil, fmt.Errorf("%s is a coder, not a learner", v.method.Name)
	}
	if stage != nil && !b.takesCoder {
		return nil, fmt.Errorf("%s has a coding stage of its own and takes no coder", v.method.Name)
	}
	if err := validate(b.learner); err != nil {
		return nil, err
	}
	return b.learner, nil
}

func (v Values) bind(stage sparse.Coder) *binder {
	b := &binder{given: v.given, stage: stage}
	switch m := v.method; {
	case m.coder != nil:
		b.coder = m.coder(b)
	case m.learner != nil:
		b.learner = m.learner(b)
	default:
		b.setCodec = m.setCodec(b)
	}
	return b
}

func validate(built any) error {
	if m, ok := built.(interface{ Validate() error }); ok {
		return m.Validate()
	}
	return nil
}
