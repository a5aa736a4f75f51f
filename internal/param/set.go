package param

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// A Set ties parameters to the fields of a method, as a flag.FlagSet does. Each declaration records a
// parameter, with the field's value as its default, and then stores the value that was given, if any.
type Set struct {
	Given    map[string]string // by name, as Param.Parse returned them
	Declared []Param

	checking bool // only the fields' values are wanted
	err      error
}

// Check reports the first field that lies outside the range that declare gives it.
func Check(declare func(*Set)) error {
	s := Set{checking: true}
	declare(&s)
	return s.err
}

// Err reports the first default that lies outside its range.
func (s *Set) Err() error { return s.err }

// Number declares a finite number.
func (s *Set) Number(field *float64, name string, r Range, help string) {
	*field = s.declare(Param{Name: name, Help: help, Kind: Number, Range: r}, *field)
}

// Count declares a whole number.
func (s *Set) Count(field *int, name string, r Range, help string) {
	*field = int(s.declare(Param{Name: name, Help: help, Kind: Count, Range: r}, float64(*field)))
}

func (s *Set) declare(p Param, value float64) float64 {
	if want := p.unmet(value); want != "" {
		s.err = cmp.Or(s.err, fmt.Errorf("%s is %s; want %s", p.Name, Format(value), want))
	}
	if s.checking {
		return value
	}
	p.Default = Format(value)
	s.Declared = append(s.Declared, p)
	if text, ok := s.Given[p.Name]; ok {
		value, _ = strconv.ParseFloat(text, 64) // Parse has checked it
	}
	return value
}

// Switch declares a parameter that is true or false.
func (s *Set) Switch(field *bool, name, help string) {
	if s.checking {
		return
	}
	s.Declared = append(s.Declared, Param{Name: name, Help: help, Kind: Switch, Default: strconv.FormatBool(*field)})
	if text, ok := s.Given[name]; ok {
		*field = text == "true"
	}
}

// InUnits gives a declared parameter its Power.
func (s *Set) InUnits(name string, power float64) {
	if !s.checking {
		s.find(name).Power = power
	}
}

// Replaces makes one declared parameter another way to give the usual one, so that
// it has no default and the two exclude each other. It reports whether it was given.
func (s *Set) Replaces(name, usual string) bool {
	if s.checking {
		return false
	}
	s.find(usual).Excludes = name
	s.find(name).Excludes = usual
	s.find(name).Default = ""
	_, given := s.Given[name]
	return given
}

func (s *Set) find(name string) *Param {
	return &s.Declared[slices.IndexFunc(s.Declared, func(p Param) bool { return p.Name == name })]
}
