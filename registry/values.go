package registry

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// Values is a method with checked values for some of its parameters.
// It never changes, so a sweep can branch from one with With.
type Values struct {
	method *Method
	given  map[string]string
	fitted map[string]string // defaults that FitTo has changed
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
	text, err = p.Parse(text)
	if err != nil {
		return v, err
	}
	if v.Given(p.Excludes) {
		return v, fmt.Errorf("%s and %s exclude each other; give one", p.Excludes, name)
	}
	given := map[string]string{}
	maps.Copy(given, v.given)
	given[name] = text
	v.given = given
	return v, nil
}

// Given reports whether the parameter was set, as opposed to left at its default.
func (v Values) Given(name string) bool {
	_, ok := v.given[name]
	return ok
}

// Text returns a parameter's value or default in canonical form, or "" if it has neither.
func (v Values) Text(name string) string {
	for _, p := range v.method.params {
		if p.Name == name && !v.Given(p.Excludes) {
			return cmp.Or(v.given[name], v.fitted[name], p.Default)
		}
	}
	return ""
}

// Number returns a numeric parameter's value or default, or 0 if it has neither.
func (v Values) Number(name string) float64 {
	x, _ := strconv.ParseFloat(v.Text(name), 64)
	return x
}

// String lists the given values in the table's order, such as "alpha=30 beta_k=0.01".
func (v Values) String() string {
	var pairs []string
	for _, p := range v.method.params {
		if text, ok := v.given[p.Name]; ok {
			pairs = append(pairs, p.Name+"="+text)
		}
	}
	return strings.Join(pairs, " ")
}

// Key names the computation for a cache: the method, its version and every
// parameter, so that a changed default changes the key and a spelled-out one does not.
// A program's own method is known by the executable that holds it.
func (v Values) Key() string {
	parts := []string{string(v.method.role), v.method.Name, "v" + strconv.Itoa(v.method.Version)}
	if v.method.Origin == Added {
		parts = append(parts, "of", executableHash())
	}
	for _, p := range v.method.params {
		parts = append(parts, p.Name+"="+v.Text(p.Name))
	}
	return strings.Join(parts, " ")
}

// Scaled lists the parameters that are in the signals' units. Nothing else in a built-in
// method depends on the signals' scale. Of a program's own methods nothing is known.
func (v Values) Scaled() []Param {
	p := v.params(nil)
	switch {
	case v.method.Origin == Added:
	case v.method.role == coderRole:
		v.method.coder(p)
	default:
		v.method.learner(p)
	}
	return slices.DeleteFunc(p.set.Declared, func(p Param) bool { return p.Power == 0 })
}

// params returns what gives these values to the method's function.
func (v Values) params(stage sparse.Coder) *Params {
	values := map[string]string{}
	maps.Copy(values, v.fitted)
	maps.Copy(values, v.given)
	return &Params{set: param.Set{Given: values}, stage: stage}
}
