// Package methods is the one table of coders and learners: it names them, describes
// their parameters, and builds them from the text that a spec or a flag gives.
//
// Start with the rows in coders.go. A row is a function that declares parameters on a
// binder and returns the method; Values calls it with the values that the user gave.
package methods

import (
	"fmt"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/internal/display"
	"gvcsr/sparse"
)

// Origin says how a method relates to the paper.
type Origin string

// The origins of methods.
const (
	Paper    Origin = "paper"    // the paper's own algorithm
	Baseline Origin = "baseline" // what the paper compares with
	Control  Origin = "control"  // a known method that the paper leaves out
	Ours     Origin = "ours"     // this project's
	Added    Origin = "added"    // another program's, through package registry
)

// A Method is a row of the table.
type Method struct {
	Name     string // as specs and flags spell it
	Label    string // as a legend spells it
	Title    string // the full name
	Citation string
	Origin   Origin

	// Version is part of every cache key. Raise it when the method's results change.
	Version int

	// A set codec has one setting that trades rate for quality.
	Setting  codecs.Setting
	Defaults []float64

	// Exactly one of these is set. It declares the parameters on b and returns the method.
	coder    func(b *binder) sparse.Coder
	learner  func(b *binder) sparse.Learner
	setCodec func(b *binder) SetCodec
}

// Coders returns the coders in the table's order.
func Coders() []*Method { return rows(&coderTable) }

// Learners returns the learners in the table's order.
func Learners() []*Method { return rows(&learnerTable) }

// Coder returns the coder of that name, or an error that suggests one.
func Coder(name string) (*Method, error) { return find(Coders(), "coder", name) }

// Learner returns the learner of that name, or an error that suggests one.
func Learner(name string) (*Method, error) { return find(Learners(), "learner", name) }

func find(table []*Method, role, name string) (*Method, error) {
	var names []string
	for _, m := range table {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return nil, unknown(role, name, names)
}

func unknown(what, name string, known []string) error {
	hint := display.Hint(name, known)
	if hint == "" {
		hint = "; the choices are " + strings.Join(known, ", ")
	}
	return fmt.Errorf("unknown %s %q%s", what, name, hint)
}

// Params returns the method's parameters.
func (m *Method) Params() []Param { return m.Values().bind(nil).params }

// Param returns the parameter of that name, or an error that suggests one.
func (m *Method) Param(name string) (Param, error) {
	var names []string
	for _, p := range m.Params() {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	if names == nil {
		return Param{}, fmt.Errorf("%s has no parameters, so none called %q", m.Name, name)
	}
	return Param{}, unknown(m.Name+" parameter", name, names)
}

// TakesCoder reports whether m is a learner whose coding stage can be any coder.
func (m *Method) TakesCoder() bool { return m.Values().bind(nil).takesCoder }

// Quantises reports whether m is a coder that sets the quantiser's step itself.
func (m *Method) Quantises() bool {
	_, ok := m.Values().bind(nil).coder.(sparse.Quantiser)
	return ok
}
