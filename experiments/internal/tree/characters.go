package tree

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// A lookalike is a kind of character that word processors, web pages and input methods put in place of YAML's own.
type lookalike struct {
	is          func(rune) bool
	name, meant string
}

func among(set string) func(rune) bool {
	return func(r rune) bool { return strings.ContainsRune(set, r) }
}

func invisible(r rune) bool { return r > unicode.MaxASCII && unicode.In(r, unicode.Zs, unicode.Cf) }

func isBlank(r rune) bool { return r == ' ' || invisible(r) }

var lookalikes = []lookalike{
	{among("\u00a0\u2007\u202f"), "a no-break space", " "},
	{func(r rune) bool { return r != ' ' && unicode.Is(unicode.Zs, r) }, "a typographic space", " "},
	{func(r rune) bool { return unicode.Is(unicode.Cf, r) }, "a zero-width character", ""},
	{among("“”„«»"), "a curly quote", `"`},
	{among("‘’‚"), "a curly quote", "'"},
	{among("‐‑–—−"), "a typographic dash", "-"},
	{among("："), "a full-width colon", ": "},
	{among("，"), "a full-width comma", ","},
}

// describe names the first character of the kind in text, and the cure; it returns "" if there is none.
func (l lookalike) describe(text string) string {
	for _, r := range text {
		if !l.is(r) {
			continue
		}
		cure := "type " + strings.TrimSpace(l.meant) + " in its place"
		switch l.meant {
		case "":
			cure = "delete it"
		case " ":
			cure = "type a plain space in its place"
		}
		return fmt.Sprintf("%s (%U); %s", l.name, r, cure)
	}
	return ""
}

// firstLookalike describes a lookalike in text, or returns "".
func firstLookalike(text string) string {
	for _, l := range lookalikes {
		if found := l.describe(text); found != "" {
			return found
		}
	}
	return ""
}

// gluedKey finds a key whose value follows the colon at once, so that YAML takes both for one word.
var gluedKey = regexp.MustCompile(`((?:^[\s-]*|[{,]\s*)[\pL_<][\w.<-]*:)([^\s\\/:]|/[^/])`)

// runOnKey is a key that has swallowed the start of its value, up to a colon inside that.
var runOnKey = regexp.MustCompile(`^[\w-]+(:| +)([\[{][^\]}]*|"[^"]*)$`)

const gluedCause = "a colon needs a space after it"

// slip ends an error about a word with a slip of typing that the word shows, or returns "".
func slip(word string) string {
	if found := firstLookalike(word); found != "" {
		return "; it holds " + found
	}
	if gluedKey.MatchString(word) {
		return "; " + gluedCause
	}
	return ""
}
