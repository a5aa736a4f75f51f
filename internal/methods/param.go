package methods

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Kind is the type of a parameter.
type Kind string

// The kinds of parameters.
const (
	Count  Kind = "count"  // a whole number
	Real   Kind = "number" // a finite number
	Switch Kind = "switch" // true or false
)

// maxCount keeps every whole number exact as a float64.
const maxCount = 1<<53 - 1

// A Param describes one parameter of a method.
type Param struct {
	Name, Help string
	Kind       Kind
	Default    string // in canonical form; empty if there is none
	Excludes   string // a parameter that cannot be given beside this one
	Limits     Limits // of a number

}

// Limits is the interval that a number must lie in.
type Limits struct {
	Lo, Hi float64
	Open   bool // Lo itself is outside
}

func atLeast(lo float64) Limits     { return Limits{Lo: lo, Hi: math.Inf(1)} }
func above(lo float64) Limits       { return Limits{Lo: lo, Hi: math.Inf(1), Open: true} }
func between(lo, hi float64) Limits { return Limits{Lo: lo, Hi: hi} }

func (l Limits) contain(x float64) bool {
	return x <= l.Hi && (x > l.Lo || x == l.Lo && !l.Open)
}

func (l Limits) String() string {
	lower := "≥ "
	if l.Open {
		lower = "> "
	}
	if math.IsInf(l.Hi, 1) {
		return lower + formatNumber(l.Lo)
	}
	return lower + formatNumber(l.Lo) + " and ≤ " + formatNumber(l.Hi)
}

// Accepts describes the values that the parameter takes, such as "a whole number ≥ 1".
func (p Param) Accepts() string {
	switch p.Kind {
	case Count:
		return "a whole number " + p.Limits.String()
	case Real:
		return "a number " + p.Limits.String()
	default:
		return "true or false"
	}
}

// Parse checks a value and returns its canonical form, in which 0.010 and 1e-2 are both 0.01.
func (p Param) Parse(text string) (string, error) {
	text = strings.TrimSpace(text)
	switch word := strings.ToLower(text); p.Kind {
	case Count, Real:
		x, err := strconv.ParseFloat(text, 64)
		whole := x == math.Trunc(x) && x <= maxCount
		if err == nil && !math.IsInf(x, 0) && p.Limits.contain(x) && (p.Kind == Real || whole) {
			return formatNumber(x), nil
		}
	case Switch:
		if word == "true" || word == "false" {
			return word, nil
		}
	}
	return "", fmt.Errorf("%s is %q; want %s", p.Name, text, p.Accepts())
}

func formatNumber(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) <= maxCount {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
