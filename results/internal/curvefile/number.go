package curvefile

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const digits = "0123456789"

// looksNumeric reports whether a cell starts as a number does.
func looksNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, `'=" +-−.,`)
	return cell != "" && '0' <= cell[0] && cell[0] <= '9'
}

// parsePlain reads a number that has a decimal point or comma, and no other punctuation.
func parsePlain(text string) (float64, bool) {
	word := strings.TrimLeft(text, "+-")
	infinite := strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
	if !infinite && (word == "" || strings.Trim(word, digits+".,eE+-") != "" || strings.HasSuffix(word, ",")) {
		return 0, false
	}
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil
}

func isNumber(cell string) bool {
	_, ok := parsePlain(cell)
	return ok
}

// canonical spells 22, 22.0 and 22,0 alike.
func canonical(cell string) string {
	value, ok := parsePlain(cell)
	if !ok || math.Abs(value) >= 1<<53 {
		return cell
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

var (
	decoration = strings.NewReplacer("−", "-", "∞", "inf", "’", "'", "\u00a0", " ", "\u202f", " ", "\xa0", " ")
	// grouped matches the numbers whose thousands cannot be mistaken. Its group is the fraction.
	grouped = regexp.MustCompile(`^[1-9]\d{0,2}(?:` +
		`(?:[, ']\d{3})+(\.\d+)|(?:[. ']\d{3})+(,\d+)|(?:[ ']\d{3})+|(?:,\d{3}){2,}|(?:\.\d{3}){2,})$`)
	separators = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

// A numberReader reads the numbers of one file, which has one decimal mark.
type numberReader struct {
	mark    string // "." or ","; empty until a number shows it
	witness string // that number
}

// read takes a lone point or comma for the decimal mark. If large is set, the number may be in the
// thousands. Then one such as 3,000 is left open, for settle to read once the mark is known.
func (n *numberReader) read(column, cell string, large bool) (value float64, open bool, err error) {
	if cell == "" {
		return 0, false, fmt.Errorf("%s is empty", column)
	}
	text := cell
	value, ok := parsePlain(text)
	if !ok {
		text = strings.Trim(decoration.Replace(cell), `'=" `)
		if match := grouped.FindStringSubmatch(text); match != nil {
			fraction := match[1] + match[2]
			text = separators.Replace(strings.TrimSuffix(text, fraction)) + fraction
			large = false
		}
		value, ok = parsePlain(text)
	}
	if !ok {
		return 0, false, fmt.Errorf("%s is %.60q, which is not a number", column, cell)
	}
	at := strings.IndexAny(text, ".,")
	switch {
	case at < 0:
	case large && 1 <= value && value < 1000 && len(text) == at+4 && strings.Trim(text[at+1:], digits) == "":
		return value, true, nil
	case n.mark == "":
		n.mark, n.witness = text[at:at+1], cell
	case n.mark != text[at:at+1]:
		return 0, false, fmt.Errorf("%s is %q, but an earlier number is %q; use one decimal mark",
			column, cell, n.witness)
	}
	return value, false, nil
}

// settle returns the value of a number that read left open.
func (n *numberReader) settle(column, cell string, asDecimal float64) (float64, error) {
	if n.mark == "" {
		mark := "point"
		if strings.Contains(cell, ",") {
			mark = "comma"
		}
		return 0, fmt.Errorf("%s is %q, and no other number shows whether its %s marks thousands or decimals; "+
			"write %.0f or %.4f", column, cell, mark, 1000*asDecimal, asDecimal)
	}
	if strings.Contains(cell, n.mark) {
		return asDecimal, nil
	}
	return math.Round(1000 * asDecimal), nil
}
