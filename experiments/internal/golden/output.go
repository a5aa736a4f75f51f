package golden

import (
	"encoding/xml"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
	"gvcsr/results"
)

// A limit says how many differences are listed, of each curve and in all. The JUnit file lists every one.
type limit struct{ perCurve, inAll int }

var (
	textLimit     = limit{perCurve: 3, inAll: 12}
	markdownLimit = limit{perCurve: 10, inAll: 60}
)

func (c Comparison) outcome() string {
	within := fmt.Sprintf("%g dB and %g%% bpp", c.tolerance.PSNR, 100*c.tolerance.BPP)
	if c.failure != "" {
		cause, _, _ := strings.Cut(c.failure, "\n")
		return fmt.Sprintf("%s: check FAILED: %s", c.experiment, cause)
	}
	if c.Passed() {
		const format = "%s: check passed: the same data, and all %d points within %s"
		return fmt.Sprintf(format, c.experiment, c.points, within)
	}
	const format = "%s: check FAILED: differences beyond %s among %d points: %d"
	text := fmt.Sprintf(format, c.experiment, within, c.points, c.differences())
	if len(c.inputs) > 0 {
		text += fmt.Sprintf("; differences in the data: %d", len(c.inputs))
	}
	return text
}

// A list is a heading with the items under it.
type list struct {
	heading string
	items   []string
}

// lists returns the first differences in the data and in each curve, and a sentence on the rest.
func (c Comparison) lists(most limit) (lists []list, rest string) {
	room, left := most.inAll, 0
	add := func(heading string, items []string) {
		n := min(len(items), most.perCurve, room)
		if n > 0 {
			lists = append(lists, list{heading, items[:n]})
		}
		room, left = room-n, left+len(items)-n
	}
	add("the data", c.inputs)
	for _, curve := range c.curves {
		add(curve.String(), curve.lines())
	}
	if left > 0 {
		rest = fmt.Sprintf("And %d more, which check.xml lists.", left)
	}
	return lists, rest
}

func (c checked) lines() (lines []string) {
	for _, d := range c.differences {
		lines = append(lines, d.String())
	}
	return lines
}

// Text returns the outcome for a terminal.
func (c Comparison) Text() string {
	text := c.summary.Text(display.Width())
	lists, rest := c.lists(textLimit)
	if len(lists) > 0 {
		text += "\n"
	}
	for _, l := range lists {
		text += wrapped("", "In "+l.heading+":", display.Width())
		for _, item := range l.items {
			text += wrapped("    ", item, display.Width())
		}
	}
	return text + wrapped("", rest, display.Width()) + c.outcome() + "\n" // on one line, for those who search a log
}

// wrapped returns a paragraph for a terminal, or nothing if the text is empty.
func wrapped(indent, text string, width int) string {
	if text == "" {
		return ""
	}
	return indent + strings.Join(display.Wrap(display.Printable(text), width-len(indent)), "\n"+indent) + "\n"
}

// Markdown returns the outcome for a job summary or a pull request.
func (c Comparison) Markdown() string {
	parts := []string{"**" + display.Markdown(c.outcome()) + "**\n", c.summary.Markdown()}
	for _, line := range slices.Concat(strings.Split(c.failure, "\n")[1:], c.Marks) {
		parts = append(parts, display.Markdown(strings.TrimSpace(line))+"\n")
	}
	lists, rest := c.lists(markdownLimit)
	table := results.Table{Header: []string{"In", "Difference"}}
	for _, l := range lists {
		for _, item := range l.items {
			table.Rows = append(table.Rows, []string{l.heading, item})
		}
	}
	if rest != "" {
		table.Notes = []string{rest}
	}
	if len(table.Rows) > 0 {
		parts = append(parts, table.Markdown())
	}
	return display.Joined("\n", parts...)
}

// The files that Save writes.
const (
	MarkdownFile = "check.md"
	JUnitFile    = "check.xml"
)

// Save writes the outcome into dir as check.md and check.xml.
func (c Comparison) Save(dir string) error {
	if err := fileio.Write(filepath.Join(dir, MarkdownFile), []byte(c.Markdown())); err != nil {
		return err
	}
	return fileio.Write(filepath.Join(dir, JUnitFile), JUnit(c))
}

type junitSuites struct {
	XMLName  xml.Name     `xml:"testsuites"`
	Tests    int          `xml:"tests,attr"`
	Failures int          `xml:"failures,attr"`
	Suites   []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Cases    []junitCase `xml:"testcase"`
	Marks    string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitFailure `xml:"failure"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

func (s *junitSuite) add(name string, failures []string) {
	test := junitCase{Name: name, Class: s.Name}
	if len(failures) > 0 {
		test.Failure = &junitFailure{failures[0], strings.Join(failures, "\n")}
		s.Failures++
	}
	s.Cases = append(s.Cases, test)
	s.Tests++
}

// junitWidth is that of the summary's table, whatever terminal the check ran in.
const junitWidth = 160

// JUnit returns JUnit XML with a case for the data and one for each curve. If any fails, the summary comes first.
func JUnit(c Comparison) []byte {
	suite := junitSuite{Name: c.experiment, Marks: strings.Join(c.Marks, "\n")}
	if c.failure != "" {
		suite.add("run", strings.Split(c.failure, "\n"))
	} else {
		if !c.Passed() {
			summary := strings.TrimPrefix(c.summary.Text(junitWidth), wrapped("", c.summary.headline, junitWidth))
			suite.add("summary", []string{c.summary.headline, summary})
		}
		suite.add("data", c.inputs)
	}
	for _, curve := range c.curves {
		failures := curve.lines()
		if len(failures) > 0 {
			failures = append(c.summary.sentences(curve.curveID), failures...)
		}
		suite.add(curve.String(), failures)
	}
	all := junitSuites{Tests: suite.Tests, Failures: suite.Failures, Suites: []junitSuite{suite}}
	text, _ := xml.MarshalIndent(all, "", "  ") // these types always marshal
	return []byte(xml.Header + string(text) + "\n")
}
