package tree

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"sort"
	"strings"

	"gopkg.in/yaml.v3"
)

// The YAML library names the line on which the enclosing block began, or none. So the line at
// fault is found by experiment: first where parsing fails, and then which small repair cures it.

// maxTrialBytes bounds the text that one diagnosis parses, and so its time.
const maxTrialBytes = 8 * MaxBytes

// A diagnosis works on the lines of a text that does not parse. They count from 0.
type diagnosis struct {
	lines []string
	spent int // bytes parsed so far

	// Parsing fails at the line last, in a value that begins on the line first.
	first, last int
}

// diagnose returns the line, counted from 1, and the cause of a syntax error.
func diagnose(text string) (line int, cause string) {
	d := &diagnosis{lines: strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n")}
	complaint := d.parse(d.lines)
	d.last = sort.Search(len(d.lines)-1, func(i int) bool { return d.parse(d.lines[:i+1]) == complaint })
	for d.first = d.last; d.first > 0 && d.affordable() && d.parse(d.lines[:d.first]) != ""; {
		d.first--
	}
	// A false space ends the indent, which may well make sense until far below.
	for i, line := range d.lines[:d.last+1] {
		if blanks := line[:len(line)-len(strings.TrimLeftFunc(line, isBlank))]; strings.ContainsFunc(blanks, invisible) {
			return i + 1, "this line holds " + firstLookalike(blanks)
		}
	}
	if d.first == d.last && strings.HasPrefix(strings.TrimLeft(d.lines[d.last], " "), "\t") {
		return d.last + 1, "this line is indented with a tab; use spaces"
	}
	if strings.HasPrefix(d.lines[d.last], "```") {
		return d.last + 1, "this line is a Markdown fence; delete it"
	}
	// Best is a repair that cures the whole text. But there may be further faults below.
	repairs := slices.Concat(d.punctuation(), d.indentation())
	for _, end := range []int{len(d.lines), d.last + 1} {
		for _, r := range repairs {
			lines := slices.Clone(d.lines)
			if lines[r.line] = r.text; d.affordable() && d.parse(lines[:end]) == "" {
				return r.line + 1, r.cause
			}
		}
	}
	cause = libraryLine.ReplaceAllString(complaint, "")
	if strings.Contains(cause, "cannot start any token") {
		cause += " (indent with spaces, not tabs, and quote text that starts with %, @ or `)"
	}
	if d.first < d.last && d.affordable() {
		cause += fmt.Sprintf(", in the value that begins on line %d", d.first+1)
	}
	return d.last + 1, cause
}

var libraryLine = regexp.MustCompile(`^yaml: (line \d+: )?`)

func (d *diagnosis) affordable() bool { return d.spent < maxTrialBytes }

// parse returns the library's complaint, or "" if it has none.
func (d *diagnosis) parse(lines []string) string {
	// The blank line keeps the complaint the same wherever the text is cut:
	// of a block that begins on the first line, the library names the end.
	text := "\n" + strings.Join(lines, "\n") + "\n"
	d.spent += len(text)
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		if err := decoder.Decode(new(yaml.Node)); errors.Is(err, io.EOF) {
			return ""
		} else if err != nil {
			return err.Error()
		}
	}
}

// A repair is a new text for one line, with what was wrong if it works.
type repair struct {
	line        int
	text, cause string
}

// above returns the nearest line above i that is neither blank nor a comment, or -1.
func (d *diagnosis) above(i int) int {
	for i--; i >= 0; i-- {
		if text := strings.Trim(d.lines[i], " \t"); text != "" && text[0] != '#' {
			break
		}
	}
	return i
}

// punctuations are the repairs by pattern, the most telling first.
var punctuations = []struct {
	pattern     *regexp.Regexp
	with, cause string
}{
	{gluedKey, "$1 $2", gluedCause},
	{regexp.MustCompile(`^( *)-([^\s-])`), "$1- $2", "the dash of a list's item needs a space after it"},
	{regexp.MustCompile(`^([ -]*[\w.-]*\w)( *[=;] *| +|$)([^:]*$|[\[{"'].*)`), "$1: $3", "the key lacks its colon"},
	{regexp.MustCompile(`([\[{].*[^\s,:\[{])( +[\w-]+: | *[\[{])`), "$1,$2", "a comma is missing"},
	{regexp.MustCompile(`^([^:]*[^\s,:]|[ -]*[\[{].*[^\s,]) *$`), "$1,", "a comma is missing"},
	{regexp.MustCompile(`^([ -]*[\w.-]+: +)[^\s"'\[{&].*:( .*|$)`), "${1}x", `a second colon starts a key; put the text in quotes, or the key on a line of its own`},
	{regexp.MustCompile(`^([ -]*[\w.-]+: +)("[^"]*\\[^"]*")`), "${1}x", `a backslash between double quotes starts an escape; use single quotes`},
	{regexp.MustCompile(`^([ -]*[\w.-]+: +)(".*".*"|'.*'.*') *$`), "${1}x", `a quote inside the text ends it; put the text in the other kind of quotes`},
}

var trailingComment = regexp.MustCompile(`\s+#.*`)

// punctuation lists the repairs of single characters. A line that has lost its
// colon reads as the start of a text, so the fault may show only on the next.
func (d *diagnosis) punctuation() (repairs []repair) {
	suspects := slices.Compact([]int{d.first, d.last, d.above(d.last), d.above(d.first)})
	try := func(change func(line string) (text, cause string)) {
		for _, i := range suspects {
			if i < 0 {
				continue
			}
			if text, cause := change(d.lines[i]); text != d.lines[i] {
				repairs = append(repairs, repair{i, text, cause})
			}
		}
	}
	for _, l := range lookalikes {
		try(func(line string) (string, string) { return l.replace(line), "this line holds " + l.describe(line) })
	}
	for _, quote := range []string{`"`, "'"} {
		try(func(line string) (string, string) {
			if strings.Count(line, quote)%2 == 0 {
				return line, ""
			}
			start, end := strings.LastIndex(line, quote), len(line)
			if i := strings.IndexAny(line[start:], ",]}"); i >= 0 && strings.ContainsAny(line[:start], "[{") {
				end = start + i
			}
			return line[:end] + quote + line[end:], "a " + quote + " on this line is not closed"
		})
	}
	for _, pair := range []string{"[]", "{}"} {
		opening, closing := pair[:1], pair[1:]
		for _, end := range []int{d.first, d.last, d.above(d.last)} {
			value := strings.Join(d.lines[d.first:max(end+1, d.first)], "\n")
			if strings.Count(value, opening) <= strings.Count(value, closing) {
				continue
			}
			// The bracket belongs at the line's end, or before one of the other kind.
			line := trailingComment.ReplaceAllString(d.lines[end], "")
			for _, at := range []int{len(line), strings.LastIndexAny(line, "]}"), strings.IndexAny(line, "]}")} {
				if at >= 0 {
					repairs = append(repairs, repair{end, line[:at] + closing + line[at:], fmt.Sprintf("a %s opened on line %d lacks its %s", opening, d.first+1, closing)})
				}
			}
		}
	}
	for _, p := range punctuations {
		try(func(line string) (string, string) { return p.pattern.ReplaceAllString(line, p.with), p.cause })
	}
	return repairs
}

func indent(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

// indentation lists the repairs that align the failing line with a block that is open
// there, or the start of such a block with it. The rarer depth is the likelier slip.
func (d *diagnosis) indentation() (repairs []repair) {
	if d.first != d.last {
		return nil
	}
	align := func(line, with, by int) {
		if from, to := indent(d.lines[line]), indent(d.lines[with])+by; from != to && to >= 0 {
			cause := fmt.Sprintf("the indent of this line, %d, does not fit that of line %d, which is %d", from, with+1, indent(d.lines[with]))
			repairs = append(repairs, repair{line, strings.Repeat(" ", to) + d.lines[line][from:], cause})
		}
	}
	var open []int
	for i := d.above(d.last); i >= 0 && len(open) < MaxDepth; i = d.above(i) {
		if len(open) == 0 || indent(d.lines[i]) < indent(d.lines[open[len(open)-1]]) {
			open = append(open, i)
		}
	}
	// The keys of a list's item stand two deeper than its dash.
	isItem := func(i int) bool { return strings.HasPrefix(d.lines[i][indent(d.lines[i]):], "- ") }
	for _, i := range open {
		if align(d.last, i, 0); isItem(i) {
			align(d.last, i, 2)
		}
	}
	for _, i := range open {
		if align(i, d.last, 0); isItem(i) {
			align(i, d.last, -2)
		}
	}
	uses := map[int]int{}
	for i := d.above(len(d.lines)); i >= 0; i = d.above(i) {
		uses[indent(d.lines[i])]++
	}
	slices.SortStableFunc(repairs, func(a, b repair) int {
		x, y := indent(d.lines[a.line]), indent(d.lines[b.line])
		return cmp.Or(y%2-x%2, min(uses[x], 2)-min(uses[y], 2))
	})
	return repairs
}
