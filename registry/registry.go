// Package registry adds a program's own coders, learners and set codecs to those that
// specs and commands can name. Register them first, and then call command.Main or
// experiments.Open. docs/library.md is the guide.
//
// A method is registered as a function that declares its parameters and returns the
// method with their values. That function is called often, also from several goroutines
// at once, so it should be cheap and keep no state.
//
// A registered method works on copies of its inputs, and its results are checked.
// A wrong one, or a panic on the calling goroutine, becomes an error that names it.
package registry

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/internal/methods"
	"gvcsr/sparse"
)

// Info names a method.
type Info struct {
	// Name is what specs and flags call it: a small letter, then up to 39 small letters, digits or hyphens.
	Name string
	// Version is an optional number for the manifest. The cache does not depend on your raising it:
	// it knows a registered method by the hash of the running executable.
	Version int
	// Title and Citation are optional lines for "gvcsr list".
	Title, Citation string
}

// AddCoder registers a coder. If it is a sparse.Quantiser, runs use its own step.
// If it has a method Validate() error, that is asked before any work starts.
func AddCoder(info Info, build func(*Params) sparse.Coder) error {
	r, err := newRecipe("coder", info, build)
	if err != nil {
		return err
	}
	return r.refuse(methods.AddCoder(r.row, func(b methods.Binder) sparse.Coder { return guardCoder(r.bind(b)) }))
}

// AddLearner registers a learner. It gets the parameter seed without declaring it, and
// must draw its random numbers from that. Validate is asked as for a coder.
func AddLearner(info Info, build func(p *Params, seed uint64) sparse.Learner) error {
	var seeded func(*Params) sparse.Learner
	if build != nil {
		seeded = func(p *Params) sparse.Learner { return build(p, p.binder.Seed()) }
	}
	r, err := newRecipe("learner", info, seeded)
	if err != nil {
		return err
	}
	return r.refuse(methods.AddLearner(r.row, func(b methods.Binder) sparse.Learner { return guardedLearner{r.bind(b)} }))
}

// AddSetCodec registers a codec for specs of kind sets. It trades rate for quality by one
// setting, whose defaults serve a spec that lists none. Validate is asked as for a coder.
func AddSetCodec(info Info, setting codecs.Setting, defaults []float64, build func(*Params) SetCodec) error {
	r, err := newRecipe("set codec", info, build)
	if err != nil {
		return err
	}
	if !paramName.MatchString(setting.Name) || len(defaults) == 0 {
		return r.refuse(errors.New("its setting needs a name such as step, and at least one default"))
	}
	for _, value := range defaults {
		if err := (codecs.Anchor{Name: "a default", Setting: setting}).Check(value); err != nil {
			return r.refuse(err)
		}
	}
	r.row.Setting, r.row.Defaults = setting, slices.Clone(defaults)
	return r.refuse(methods.AddSetCodec(r.row, func(b methods.Binder) methods.SetCodec {
		// The decoder is built apart, so that it knows only the parameters and the bytes.
		return guardedSetCodec{bound: r.bind(b), decoder: r.bind(b.Again())}
	}))
}

var methodName = regexp.MustCompile(`^[a-z][a-z0-9-]{0,39}$`)

// A recipe is a method's function, with what that did at its defaults.
type recipe[T any] struct {
	role      string
	row       methods.Method
	build     func(*Params) T
	params    []methods.Param
	quantises bool
}

func newRecipe[T any](role string, info Info, build func(*Params) T) (*recipe[T], error) {
	r := &recipe[T]{role: role, build: build, row: methods.Method{
		Name: info.Name, Label: info.Name, Title: cmp.Or(info.Title, info.Name), Origin: methods.Added, Version: info.Version,
	}}
	if program, ok := debug.ReadBuildInfo(); ok {
		r.row.Citation = program.Main.Path
	}
	r.row.Citation = cmp.Or(info.Citation, r.row.Citation)
	switch {
	case !methodName.MatchString(info.Name):
		return nil, r.refuse(errors.New("a name is a small letter, then up to 39 small letters, digits or hyphens"))
	case strings.ContainsAny(info.Title+info.Citation, "\t\r\n"):
		return nil, r.refuse(errors.New("its Title and Citation must each be one line"))
	case build == nil:
		return nil, r.refuse(errors.New("its function is nil"))
	}
	b := methods.Detached()
	method, err := r.call(&Params{binder: b})
	r.params = b.Declared()
	_, r.quantises = any(method).(sparse.Quantiser)
	return r, r.refuse(err)
}

// refuse passes nil through.
func (r *recipe[T]) refuse(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot register the %s %q: %w", r.role, r.row.Name, err)
}

func (r *recipe[T]) call(p *Params) (method T, err error) {
	defer catch(&err)
	method = r.build(p)
	switch {
	case p.err != nil:
		return method, p.err
	case p.staged && r.role != "learner":
		return method, errors.New("only a learner has a coding stage")
	case any(method) == nil:
		return method, errors.New("its function returned nil")
	}
	if v, ok := any(method).(interface{ Validate() error }); ok {
		err = v.Validate()
	}
	return method, err
}

// bind builds the method with the values that b holds.
func (r *recipe[T]) bind(b methods.Binder) bound[T] {
	method, err := r.call(&Params{binder: b})
	if _, quantises := any(method).(sparse.Quantiser); err == nil && (quantises != r.quantises || !slices.Equal(b.Declared(), r.params)) {
		// Cache keys and tuning go by what the function did at its defaults.
		err = errors.New("its function must declare the same parameters, and return a sparse.Quantiser or not, whatever their values")
	}
	return bound[T]{name: r.role + " " + r.row.Name, method: method, invalid: err}
}
