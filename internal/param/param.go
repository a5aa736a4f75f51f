// Package param is how a method declares its parameters: once, with their names, ranges and help.
// The same declaration lists them, fills them from a user's text, and checks the fields that a caller has set.
// Start at Set.
package param

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Kind is the type of a parameter.
type Kind int

// The kinds of parameters.
const (
	Count  Kind = iota // a whole number
	Number             // a finite number
	Switch             // true or false
	Word               // one of its Choices
	Words              // a list of its Choices
)

const (
	// maxCount keeps every whole number exact as a float64.
	maxCount = 1<<53 - 1
	// maxNumber keeps products of a few parameters finite.
	maxNumber = 1e100
)

// A Param describes one parameter of a method.
type Param struct {
	Name, Help string
	Kind       Kind
	Default    string // in canonical form; empty if there is none
	Excludes   string // a parameter that cannot be given beside this one
	Range      Range  // of a number
	Choices    string // of a Word or Words, with spaces between them

	// Power is above 0 for a parameter in the signals' units:
	// signals c times as large need it c^Power times as large.
	Power float64
}

// A Range is the interval that a number must lie in.
type Range struct {
	lo, hi float64
	open   bool // lo itself is outside
}

// AtLeast is the range from lo upwards.
func AtLeast(lo float64) Range { return Range{lo: lo, hi: math.Inf(1)} }

// Above is AtLeast without lo itself.
func Above(lo float64) Range { return Range{lo: lo, hi: math.Inf(1), open: true} }

// Between is the range from lo to hi, with both ends.
func Between(lo, hi float64) Range { return Range{lo: lo, hi: hi} }

// Bounds returns the ends of the range, and whether lo itself is outside.
func (r Range) Bounds() (lo, hi float64, open bool) { return r.lo, r.hi, r.open }

func (r Range) contains(x float64) bool { return x <= r.hi && (x > r.lo || x == r.lo && !r.open) }

func (r Range) String() string {
	lower := "≥ " + Format(r.lo)
	if r.open {
		lower = "> " + Format(r.lo)
	}
	if math.IsInf(r.hi, 1) {
		return lower
	}
	return lower + " and ≤ " + Format(r.hi)
}

// IsCount reports whether the parameter takes only whole numbers.
func (p Param) IsCount() bool { return p.Kind == Count }

// Accepts describes the values that the parameter takes, such as "a whole number ≥ 1".
func (p Param) Accepts() string {
	switch p.Kind {
	case Count:
		return "a whole number " + p.Range.String()
	case Number:
		return "a number " + p.Range.String()
	case Word:
		return "one of " + strings.ReplaceAll(p.Choices, " ", ", ")
	case Words:
		return "a list of any of " + strings.ReplaceAll(p.Choices, " ", ", ")
	default:
		return "true or false"
	}
}

// Parse checks a value and returns its canonical form, in which 0.010 and 1e-2 are both 0.01.
func (p Param) Parse(text string) (string, error) {
	text = strings.TrimSpace(text)
	if p.Kind == Switch {
		word := strings.ToLower(text)
		if word != "true" && word != "false" {
			return "", fmt.Errorf("%s is %q; want %s", p.Name, text, p.Accepts())
		}
		return word, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		x = math.NaN()
	}
	if want := p.unmet(x); want != "" {
		return "", fmt.Errorf("%s is %q; want %s", p.Name, text, want)
	}
	return Format(x), nil
}

// unmet says what x should be, or nothing if the parameter takes it.
func (p Param) unmet(x float64) string {
	largest := maxNumber
	if p.Kind == Count {
		largest = maxCount
	}
	switch {
	case !p.Range.contains(x), p.Kind == Count && x != math.Trunc(x):
		return p.Accepts()
	case math.Abs(x) > largest:
		return p.Accepts() + ", within ±" + Format(largest)
	}
	return ""
}

// Format gives a number its canonical form.
func Format(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) <= maxCount {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// Step requires a quantiser step that a bitstream can hold. A coder alone takes a wider range.
func Step(v float64) error {
	const least, most = 1e-6, 1e12
	if v >= least && v <= most { // false for NaN
		return nil
	}
	return fmt.Errorf("step is %v; want %v to %v", v, least, most)
}
