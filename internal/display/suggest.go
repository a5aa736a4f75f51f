package display

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// maxWord keeps the quadratic edit distance away from pasted junk.
const maxWord = 256

// Closest returns the name nearest to word, if one is near enough to be a slip
// of the hand. Case, hyphens and underscores are ignored; the first of equals wins.
func Closest(word string, names []string) (name string, ok bool) {
	folded := fold(word)
	if folded == "" || len(folded) > maxWord {
		return "", false
	}
	best := 2*max(1, (utf8.RuneCountInString(folded)+1)/3) + 1 // a slip in every third letter
	for _, candidate := range names {
		if c := cost(folded, fold(candidate)); c < best {
			best, name, ok = c, candidate, true
		}
	}
	return name, ok
}

// Hint returns `; did you mean "name"?` to end an error message with, or ""
// if no name is near.
func Hint(word string, names []string) string {
	if name, ok := Closest(word, names); ok {
		return fmt.Sprintf("; did you mean %q?", name)
	}
	return ""
}

// cost counts half edits, so that two swapped letters beat one wrong letter.
func cost(word, name string) int {
	edits := levenshtein.ComputeDistance(word, name)
	switch {
	case edits == 2 && swapped(word, name):
		return 1
	case edits > 1 && len(word) >= 3 && strings.HasPrefix(name, word):
		return 2 // an abbreviation
	case edits >= utf8.RuneCountInString(word):
		return 2 * maxWord // nothing in common
	}
	return 2 * edits
}

// swapped reports whether exchanging two neighbouring letters of a gives b.
func swapped(a, b string) bool {
	for i := 1; i < len(a); i++ {
		if a[:i-1]+a[i:i+1]+a[i-1:i]+a[i+1:] == b {
			return true
		}
	}
	return false
}

var separators = strings.NewReplacer("-", "", "_", "", " ", "")

func fold(s string) string { return separators.Replace(strings.ToLower(s)) }
