package registry

import (
	"errors"
	"fmt"
	"slices"

	"gvcsr/sparse"
)

// Coder builds the coder. It fails if values contradict each other.
func (v Values) Coder() (sparse.Coder, error) {
	if v.method.role != coderRole {
		return nil, fmt.Errorf("%s is not a coder", v.method.Name)
	}
	coder, err := bind(v, v.method.coder, nil)
	if err != nil || v.method.Origin != Added {
		return coder.method, err
	}
	return guardCoder(coder)
}

// Learner builds the learner. If stage is not nil it replaces OMP as the coding
// stage, which only a method that TakesCoder allows.
func (v Values) Learner(stage sparse.Coder) (sparse.Learner, error) {
	if v.method.role != learnerRole {
		return nil, fmt.Errorf("%s is not a learner", v.method.Name)
	}
	if stage != nil && !v.method.takesCoder {
		return nil, fmt.Errorf("%s has a coding stage of its own and takes no coder", v.method.Name)
	}
	learner, err := bind(v, v.method.learner, stage)
	if err != nil || v.method.Origin != Added {
		return learner.method, err
	}
	return guardedLearner{learner}, nil
}

// bind calls a method's function with the values of v.
func bind[T any](v Values, build func(*Params) T, stage sparse.Coder) (bound[T], error) {
	m, p := v.method, v.params(stage)
	name := fmt.Sprint(m.role, " ", m.Name)
	method, err := call(build, p)
	if err != nil {
		return bound[T]{}, fmt.Errorf("%s: %w", name, err)
	}
	// Cache keys and tuning go by what the function did at its defaults.
	_, quantises := any(method).(sparse.Quantiser)
	same := func(a, b Param) bool {
		a.Power = b.Power // which may depend on another parameter
		return a == b
	}
	if quantises != m.quantises || !slices.EqualFunc(p.set.Declared, m.params, same) {
		return bound[T]{}, fmt.Errorf("%s: its function must always declare the same parameters, "+
			"and their values must not decide whether it returns a sparse.Quantiser", name)
	}
	return bound[T]{name: name, method: method}, nil
}

// call runs a method's function, and checks its declarations and its result.
func call[T any](build func(*Params) T, p *Params) (method T, err error) {
	defer catch(&err)
	method = build(p)
	if err := p.check(); err != nil {
		return method, err
	}
	if any(method) == nil {
		return method, errors.New("its function returned nil")
	}
	if v, ok := any(method).(interface{ Validate() error }); ok {
		return method, v.Validate()
	}
	return method, nil
}
