package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var (
	figure     = regexp.MustCompile(`^['=" ]*[+\-−]?[.,]?\d`)
	decoration = strings.NewReplacer("−", "-", "∞", "inf")
	// A point or a comma only counts as a thousands separator where the decimal mark follows, or where there are two.
	grouped      = regexp.MustCompile(`^[1-9]\d{0,2}(?:((?:[, '’\x{a0}\x{202f}]\d{3})+)\.|((?:[. '’\x{a0}\x{202f}]\d{3})+),)\d+$`)
	groupedWhole = regexp.MustCompile(`^[1-9]\d{0,2}(([ '’\x{a0}\x{202f}]\d{3})+|(,\d{3}){2,}|(\.\d{3}){2,})$`)
	plain        = regexp.MustCompile(`(?i)^[+-]?((\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?|inf|infinity)$`)
)

// LooksNumeric reports whether a cell starts as a number does.
func LooksNumeric(cell string) bool { return figure.MatchString(cell) }

// IsNumber reports whether a cell is a number and no more.
func IsNumber(cell string) bool { return plain.MatchString(cell) }

// Numbers reads the numbers of one file. They may have a decimal point or
// a decimal comma, but not both, since one might then separate thousands.
type Numbers struct {
	decimal string // the first number that showed a decimal mark
}

// Read returns the value of a cell. The column's name is for errors.
func (n *Numbers) Read(column, text string) (float64, error) {
	if text == "" {
		return 0, fmt.Errorf("%s is empty", column)
	}
	digits := strings.Trim(decoration.Replace(text), "'=\" \u00a0\u202f")
	ungrouped := func(whole string) string {
		return strings.Join(strings.FieldsFunc(whole, func(r rune) bool { return !unicode.IsDigit(r) }), "")
	}
	if grouped.MatchString(digits) {
		mark := strings.LastIndexAny(digits, ".,")
		digits = ungrouped(digits[:mark]) + digits[mark:]
	} else if groupedWhole.MatchString(digits) {
		digits = ungrouped(digits)
	}
	value, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || !IsNumber(digits) {
		return 0, fmt.Errorf("%s is %q, which is not a number", column, text)
	}
	if strings.ContainsAny(digits, ".,") {
		n.decimal = cmp.Or(n.decimal, digits)
		if strings.Contains(n.decimal, ",") != strings.Contains(digits, ",") {
			return 0, fmt.Errorf("%s is %q, but an earlier number is %q; use one decimal mark and no thousands separator", column, text, n.decimal)
		}
	}
	return value, nil
}
