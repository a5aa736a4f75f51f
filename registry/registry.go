// Package registry is the one table of coders, learners and set codecs. It names them, describes
// their parameters, and builds them from the text that a spec or a flag gives.
//
// To add a program's own methods, register them first, and then call command.Main or experiments.Open.
// docs/tasks/go.md is the guide. The built-in ones are registered in coders.go and learners.go.
//
// A method is registered as a function that declares its parameters and returns the
// method with their values. That function is called often, also from several goroutines
// at once, so it should be cheap and keep no state.
//
// A program's own method works on copies of its inputs, and its results are checked.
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
	"gvcsr/plots"
	"gvcsr/sparse"
)

// Info names a method. All but the Name is optional.
type Info struct {
	// Name is what specs and flags call it: a small letter, then up to 39 small letters, digits or hyphens.
	Name string
	// Version goes into the manifest. The cache knows a built-in method by it, so raise it when
	// the results of one change. A program's own method is known by the hash of the running executable.
	Version int
	// Title and Citation are lines for "gvcsr list".
	Title, Citation string
	// Label names the method in legends and tables.
	Label string
	// Look is how its curves are drawn.
	Look plots.Look
}

// AddCoder registers a coder. If it is a sparse.Quantiser, runs use its own step.
// If it has a method Validate() error, that is asked before any work starts.
func AddCoder(info Info, build func(*Params) sparse.Coder) error {
	return addCoder(Added, info, build)
}

// AddLearner registers a learner. It gets the parameter seed without declaring it, and
// must draw its random numbers from that. Validate is asked as for a coder.
func AddLearner(info Info, build func(p *Params, seed uint64) sparse.Learner) error {
	if build == nil {
		return addLearner(Added, info, nil)
	}
	return addLearner(Added, info, func(p *Params) sparse.Learner {
		var seed uint64
		p.set.Seed(&seed)
		return build(p, seed)
	})
}

// AddSetCodec registers a codec for specs of kind sets. It trades rate for quality by one
// setting, whose defaults serve a spec that lists none. Validate is asked as for a coder.
// If it is a ColourSetCodec, it runs in colour too.
func AddSetCodec(info Info, setting codecs.Setting, defaults []float64, build func(*Params) SetCodec) error {
	m := &Method{
		Info: info, Origin: Added, Setting: setting, Defaults: slices.Clone(defaults),
		role: setCodecRole, setCodec: build,
	}
	if err := m.checkSetCodec(); err != nil {
		return m.refusal(err)
	}
	return add(m, build)
}

func addCoder(origin Origin, info Info, build func(*Params) sparse.Coder) error {
	return add(&Method{Info: info, Origin: origin, role: coderRole, coder: build}, build)
}

func addLearner(origin Origin, info Info, build func(*Params) sparse.Learner) error {
	return add(&Method{Info: info, Origin: origin, role: learnerRole, learner: build}, build)
}

// add checks a row, notes what its function does at the defaults, and puts it in the table.
func add[T any](m *Method, build func(*Params) T) error {
	if err := m.check(); err != nil {
		return m.refusal(err)
	}
	if build == nil {
		return m.refusal(errors.New("its function is nil"))
	}
	p := new(Params)
	method, err := call(build, p)
	if err != nil {
		return m.refusal(err)
	}
	if p.takesCoder && m.role != learnerRole {
		return m.refusal(errors.New("only a learner has a coding stage"))
	}
	m.params, m.takesCoder = p.set.Declared, p.takesCoder
	_, m.quantises = any(method).(sparse.Quantiser)
	_, m.colour = any(method).(ColourSetCodec)
	m.Title, m.Label = cmp.Or(m.Title, m.Name), cmp.Or(m.Label, m.Name)
	if program, ok := debug.ReadBuildInfo(); ok {
		m.Citation = cmp.Or(m.Citation, program.Main.Path)
	}
	if err := insert(m); err != nil {
		return m.refusal(err)
	}
	return nil
}

// methodName sets no length, since a counted repeat is slow to compile at every start.
var methodName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

func (info Info) check() error {
	if len(info.Name) > 40 || !methodName.MatchString(info.Name) {
		return errors.New("a name is a small letter, then up to 39 small letters, digits or hyphens")
	}
	if strings.ContainsAny(info.Title+info.Citation+info.Label, "\t\r\n") {
		return errors.New("its Title, Citation and Label must each be one line")
	}
	return info.Look.Validate()
}

func (m *Method) checkSetCodec() error {
	if strings.HasPrefix(m.Name, "set-") {
		return errors.New(`names that start with "set-" are kept for gvcsr's own codecs`)
	}
	if anchor, err := codecs.Find(m.Name, codecs.All()); err == nil {
		return taken(anchor.Info().Title)
	}
	if !paramName.MatchString(m.Setting.Name) || len(m.Defaults) == 0 {
		return errors.New("its setting needs a name such as step, and at least one default")
	}
	info := codecs.Info{Name: "a default", Setting: m.Setting}
	for _, value := range m.Defaults {
		if err := info.Check(value); err != nil {
			return err
		}
	}
	return nil
}

func (m *Method) refusal(err error) error {
	return fmt.Errorf("cannot register the %s %q: %w", m.role, m.Name, err)
}
