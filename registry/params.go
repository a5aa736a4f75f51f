package registry

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gvcsr/internal/methods"
	"gvcsr/sparse"
)

// Params is what a method declares its parameters on. Each declaration takes a name,
// a default and a line of help, and returns the value that the spec or the flag gave,
// already checked, or else the default.
//
// A name is a small letter, then small letters, digits or underscores. One called sparsity
// is taken to count atoms, and one called iterations to count a learner's rounds.
type Params struct {
	binder methods.Binder
	staged bool
	err    error // the first wrong declaration
}

// A Range is the interval that a number must lie in.
type Range struct{ limits methods.Limits }

// AtLeast is the range from lo upwards.
func AtLeast(lo float64) Range { return Between(lo, math.Inf(1)) }

// Above is AtLeast without lo itself.
func Above(lo float64) Range { return Range{methods.Limits{Lo: lo, Hi: math.Inf(1), Open: true}} }

// Between is the range from lo to hi, with both ends.
func Between(lo, hi float64) Range { return Range{methods.Limits{Lo: lo, Hi: hi}} }

// Number declares a finite number.
func (p *Params) Number(name string, value float64, r Range, help string) float64 {
	text := p.declare(methods.Param{Name: name, Help: help, Kind: methods.Real, Limits: r.limits}, strconv.FormatFloat(value, 'g', -1, 64))
	value, _ = strconv.ParseFloat(text, 64)
	return value
}

// Count declares a whole number.
func (p *Params) Count(name string, value int, r Range, help string) int {
	value, _ = strconv.Atoi(p.declare(methods.Param{Name: name, Help: help, Kind: methods.Count, Limits: r.limits}, strconv.Itoa(value)))
	return value
}

// Switch declares a parameter that is true or false.
func (p *Params) Switch(name string, value bool, help string) bool {
	return p.declare(methods.Param{Name: name, Help: help, Kind: methods.Switch}, strconv.FormatBool(value)) == "true"
}

// CodingStage declares that any coder can serve a learner. It returns the one that
// a spec's dictionary.coder or train's -coder names, or else the given one.
func (p *Params) CodingStage(value sparse.Coder) sparse.Coder {
	p.staged = true
	if stage := p.binder.CodingStage(); stage != nil {
		return stage
	}
	return value
}

var paramName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

func (p *Params) declare(param methods.Param, value string) string {
	var err error
	param.Default, err = param.Parse(value)
	switch {
	case !paramName.MatchString(param.Name):
		err = fmt.Errorf("its parameter %q needs a name of small letters, digits and underscores", param.Name)
	case slices.ContainsFunc(p.binder.Declared(), func(other methods.Param) bool { return other.Name == param.Name }):
		err = fmt.Errorf("it already has a parameter %s", param.Name)
	case err != nil:
		err = fmt.Errorf("the default of %w", err)
	default:
		return p.binder.Declare(param)
	}
	p.err = cmp.Or(p.err, err)
	return value
}
