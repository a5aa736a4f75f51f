package registry

import (
	"fmt"
	"slices"
	"strings"
	"sync"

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
	Added    Origin = "added"    // another program's
)

type role string

const (
	coderRole    role = "coder"
	learnerRole  role = "learner"
	setCodecRole role = "set codec"
)

// A Method is a row of the table. It must not be changed.
type Method struct {
	Info
	Origin Origin

	// A set codec has one setting that trades rate for quality.
	Setting  codecs.Setting
	Defaults []float64

	// The function for the method's role is set.
	role     role
	coder    func(*Params) sparse.Coder
	learner  func(*Params) sparse.Learner
	setCodec func(*Params) SetCodec

	// What that function did at its defaults.
	params                        []Param
	takesCoder, quantises, colour bool
}

// table only grows.
var table struct {
	sync.RWMutex
	rows []*Method
}

func insert(m *Method) error {
	table.Lock()
	defer table.Unlock()
	for _, other := range table.rows {
		if other.role == m.role && other.Name == m.Name {
			return taken(other.Title)
		}
	}
	table.rows = append(table.rows, m)
	return nil
}

func taken(by string) error { return fmt.Errorf("the name is taken by %q; choose another", by) }

func rows(r role) []*Method {
	table.RLock()
	defer table.RUnlock()
	return slices.DeleteFunc(slices.Clone(table.rows), func(m *Method) bool { return m.role != r })
}

// Coders returns the coders in the table's order.
func Coders() []*Method { return rows(coderRole) }

// Learners returns the learners in the table's order.
func Learners() []*Method { return rows(learnerRole) }

// SetCodecs returns the set codecs that a program has added. The built-in ones have no row here.
func SetCodecs() []*Method { return rows(setCodecRole) }

// Coder returns the coder of that name, or an error that suggests one.
func Coder(name string) (*Method, error) { return find(coderRole, name) }

// Learner returns the learner of that name, or an error that suggests one.
func Learner(name string) (*Method, error) { return find(learnerRole, name) }

func find(r role, name string) (*Method, error) {
	var names []string
	for _, m := range rows(r) {
		if m.Name == name {
			return m, nil
		}
		names = append(names, m.Name)
	}
	return nil, unknown(string(r), name, names)
}

func unknown(what, name string, known []string) error {
	hint := display.Hint(name, known)
	if hint == "" {
		hint = "; the choices are " + strings.Join(known, ", ")
	}
	return fmt.Errorf("unknown %s %q%s", what, name, hint)
}

// Params returns the method's parameters.
func (m *Method) Params() []Param { return slices.Clone(m.params) }

// Param returns the parameter of that name, or an error that suggests one.
func (m *Method) Param(name string) (Param, error) {
	var names []string
	for _, p := range m.params {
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
func (m *Method) TakesCoder() bool { return m.takesCoder }

// Quantises reports whether m is a coder that sets the quantiser's step itself.
func (m *Method) Quantises() bool { return m.quantises }
