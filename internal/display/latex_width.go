package display

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// LaTeXWidth returns about the most that [LaTeX] of text takes, in ems. The widths are those of
// Computer Modern, rounded up; Times and the other usual faces are narrower.
func LaTeXWidth(text string) (ems float64) {
	for _, r := range norm.NFC.String(text) {
		ems += runeWidth(r)
	}
	return ems
}

func runeWidth(r rune) float64 {
	among := func(runes string) bool { return strings.ContainsRune(runes, r) }
	switch {
	case among("il.,:;!'[]|"):
		return 0.28
	case among("fj-") || unicode.IsSpace(r) || unicode.IsControl(r):
		return 0.34
	case among("rst()I"):
		return 0.4
	case among("cez†‡§"):
		return 0.45
	case among("0123456789ago/*$?{}\\–^~"):
		return 0.5
	case among("m%#"):
		return 0.84
	case among("MW"):
		return 1.03
	case r >= 'a' && r <= 'z' && r != 'w':
		return 0.56
	case r <= unicode.MaxASCII || among("−±×≤≥≈≠"):
		return 0.79
	case strings.HasPrefix(latexRune(r, true), unicodeMacro):
		return 5.6 // its code point
	case unicode.IsLower(r) && !unicode.Is(unicode.Cyrillic, r):
		return 0.78
	}
	return 1.2
}

var (
	styleCommand = regexp.MustCompile(`\\(text|math|emph|operatorname|bm|boldsymbol|hat|tilde|bar)[a-z]*|[{}$^_]`)
	otherCommand = regexp.MustCompile(`\\[A-Za-z]+`)
)

// SourceWidth guesses the width of a short piece of LaTeX, in ems, with room for bold type and for formulas' spaces.
func SourceWidth(source string) float64 {
	return 1.2 * LaTeXWidth(otherCommand.ReplaceAllString(styleCommand.ReplaceAllString(source, ""), "N"))
}

// Letters splits a word into its letters, each with its accents.
func Letters(word string) []string { return strings.Split(norm.NFC.String(word), "") }

// CheckLaTeX finds the slips by which a piece of LaTeX would break the table around it.
func CheckLaTeX(source string) error {
	depth, dollars, escaped := 0, 0, false
	for _, r := range source {
		switch {
		case escaped && r == '\\':
			return errors.New(`\\ would end the table's row; in YAML, single quotes or none keep a \ as it is`)
		case escaped:
		case r == '{':
			depth++
		case r == '}':
			depth--
		case r == '$':
			dollars++
		case r == '%', r == '&', r == '#':
			return fmt.Errorf(`%c has a meaning of its own in LaTeX; write \%[1]c`, r)
		case unicode.IsControl(r):
			return errors.New(`it holds a control character; in YAML, single quotes or none keep a \ as it is`)
		}
		if depth < 0 {
			break
		}
		escaped = r == '\\' && !escaped
	}
	switch {
	case depth != 0:
		return errors.New("its braces do not pair up")
	case dollars%2 != 0:
		return errors.New("its $ signs do not pair up")
	case escaped:
		return errors.New(`it ends in \`)
	}
	return nil
}
