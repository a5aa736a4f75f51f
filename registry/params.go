package registry

import (
	"fmt"
	"regexp"

	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// Params is what a method declares its parameters on. Each declaration takes a name,
// a default and a line of help, and returns the value that the spec or the flag gave,
// already checked, or else the default.
//
// A name is a small letter, then small letters, digits or underscores. One called sparsity
// is taken to count atoms, and one called iterations to count a learner's rounds.
type Params struct {
	set        param.Set
	stage      sparse.Coder // a learner's coding stage, if the user chose one
	takesCoder bool
}

// A Param describes a parameter that was declared.
type Param = param.Param

// A Range is the interval that a number must lie in.
type Range = param.Range

// AtLeast is the range from lo upwards.
func AtLeast(lo float64) Range { return param.AtLeast(lo) }

// Above is AtLeast without lo itself.
func Above(lo float64) Range { return param.Above(lo) }

// Between is the range from lo to hi, with both ends.
func Between(lo, hi float64) Range { return param.Between(lo, hi) }

// Number declares a finite number.
func (p *Params) Number(name string, value float64, r Range, help string) float64 {
	p.set.Number(&value, name, r, help)
	return value
}

// Count declares a whole number.
func (p *Params) Count(name string, value int, r Range, help string) int {
	p.set.Count(&value, name, r, help)
	return value
}

// Switch declares a parameter that is true or false.
func (p *Params) Switch(name string, value bool, help string) bool {
	p.set.Switch(&value, name, help)
	return value
}

// CodingStage declares that any coder can serve a learner. It returns the one that
// a spec's dictionary.coder or train's -coder names, or else the given one.
func (p *Params) CodingStage(value sparse.Coder) sparse.Coder {
	p.takesCoder = true
	if p.stage != nil {
		return p.stage
	}
	return value
}

var paramName = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// check reports the first wrong declaration.
func (p *Params) check() error {
	seen := map[string]bool{}
	for _, declared := range p.set.Declared {
		if !paramName.MatchString(declared.Name) {
			return fmt.Errorf("its parameter %q needs a name of small letters, digits and underscores", declared.Name)
		}
		if seen[declared.Name] {
			return fmt.Errorf("it already has a parameter %s", declared.Name)
		}
		seen[declared.Name] = true
	}
	if err := p.set.Err(); err != nil {
		return fmt.Errorf("the default of %w", err)
	}
	return nil
}
