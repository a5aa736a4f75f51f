package tree

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const sound = `title: "Rates: low and high"
train: sample-train
# a comment
crop: 64
description: >-
  Two lines of
  plain text.
methods:
  omp-l:
    label: 'L'
    sweep: {sparsity: [1, 2, 4]}  # few
    params: {refit: true}

  omp-e:
    sweep:
      error: [900, 3000]
      step: 8
    label: "E"
claims:
  - text: one
    against: [omp-l]
  - text: two
    margin: 3
gamma: 2`

// Each slip is made on every line that it fits, and the error must name or show that line.
func TestASlipIsShown(t *testing.T) {
	for _, c := range []struct{ name, pattern, with, cause string }{
		{"one space less", `^ ( *[\w-]+:| *- )`, "$1", ""},
		{"one space more", `^( *[\w-]+:| *- )`, " $1", ""},
		{"tab", `^ +([\w-]+:|- )`, "\t$1", "tab"},
		{"no-break indent", `^  ( *[\w-]+:| *- )`, "\u00a0\u00a0$1", "no-break space (U+00A0)"},
		{"no-break after colon", `^([ \w-]+): `, "$1:\u00a0", "no-break space (U+00A0)"},
		{"zero width in indent", `^ ( +[\w-]+:)`, " \u200b$1", "zero-width character (U+200B)"},
		{"no space", `^([ \w-]+): `, "$1:", ""},
		{"no space in braces", `(\{\w+): `, "$1:", ""},
		{"no colon", `^( *[\w-]+): `, "$1 ", ""},
		{"open list", `\]`, "", ""},
		{"open map", `\}`, "", ""},
		{"open quote", `["']$`, "", ""},
		{"curly quote", `"$`, "”", "curly quote"},
		{"curly quotes", `"(.*: .*)"`, "“$1”", "curly quote"},
	} {
		pattern, tried := regexp.MustCompile(c.pattern), 0
		for i, line := range strings.Split(sound, "\n") {
			lines := strings.Split(sound, "\n")
			if lines[i] = pattern.ReplaceAllString(line, c.with); lines[i] == line {
				continue
			}
			// These leave valid YAML down to a later line, which is all that the library can know.
			if strings.HasPrefix(lines[i], `title: "Rates`) || line == "  omp-l:" {
				continue
			}
			tried++
			_, err := Parse(Place{Source: "f", Line: 1}, []byte(strings.Join(lines, "\n")))
			if err == nil && slices.Contains([]string{"one space less", "one space more"}, c.name) {
				continue // still YAML, as when a block's first key moves left of its children
			}
			place := regexp.MustCompile(fmt.Sprintf(`^f:%d: |\n *%[1]d \| `, i+1))
			if err == nil || !place.MatchString(err.Error()) || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("%s, line %d, %q: got %v", c.name, i+1, lines[i], err)
			}
		}
		if tried == 0 {
			t.Errorf("%s fits no line", c.name)
		}
	}
}

func TestOtherSyntaxErrors(t *testing.T) {
	for text, want := range map[string]string{
		"```yaml\na: 1\n```":                      "1 | ```yaml",
		"a: 1\nb: *c\nd: 2":                       "2 | b: *c",
		"a: 1\nb: x\x01\nd: 2":                    "f:2: not valid YAML: control characters",
		"a: 1\nb: caf\xe9 noir\nd: 2":             "f:2: not valid YAML: invalid trailing UTF-8",
		"a: 1\nb: [\n  1,\n  2\nc: 3":             "2 | b: [",
		"a: [\n  {x: 1},\n  {x: 2}\n  {x: 3},\n]": "3 |   {x: 2}",
		"a: 1\ntitle: Figure 5: rates\nb: 2":      "f:2: not valid YAML: mapping values are not allowed",
		"a: 1\ntest: \"C:\\data\\kodak\"\nb: 2":   "f:2: not valid YAML: found unknown escape",
		"a:\n  - x: 1\n  – x: 2\n    y: 3":        "3 |   – x: 2   <- holds a typographic dash",
		"a: 1\nb：2\nc: 3":                         "holds a full-width colon",
		"a: 1\nb: {alpha: 0,5}":                   `f:2: "5" has no colon and no value`,
		"a: 1\nb: \u00a0[1, 2]":                   "f:2: the value starts with a no-break space",
		"a: 1\n\u00a0\nb: 2":                      "holds a no-break space",
	} {
		_, err := Parse(Place{Source: "f", Line: 1}, []byte(text))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestInvisibleCharactersAroundAValueAreDropped(t *testing.T) {
	got := parse(t, "f", "a\u200b: [1,\u00a02\u200b]\nb: x\u00a0y\u00a0\nc: \"\u00a0\"\nd: {e: , f: null}")
	if want := parse(t, "f", "a: [1, 2]\nb: \"x\\_y\"\nc: \"\\_\"\nd:\n  e:\n  f: null"); !Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
