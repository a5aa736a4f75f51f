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

// How many differences are listed on a terminal and in Markdown, which CI
// services cap in size. The JUnit file lists them all.
const (
	textRows     = 40
	markdownRows = 500
)

func (c Comparison) summary() string {
	within := fmt.Sprintf("%g dB and %g%% bpp", c.tolerance.PSNR, 100*c.tolerance.BPP)
	if c.failure != "" {
		cause, _, _ := strings.Cut(c.failure, "\n")
		return fmt.Sprintf("%s: check FAILED: %s", c.experiment, cause)
	}
	if c.Passed() {
		return fmt.Sprintf("%s: check passed: the same data, and all %d points within %s", c.experiment, c.points, within)
	}
	text := fmt.Sprintf("%s: check FAILED: differences beyond %s among %d points: %d", c.experiment, within, c.points, c.differences())
	if len(c.inputs) > 0 {
		text += fmt.Sprintf("; differences in the data: %d", len(c.inputs))
	}
	return text
}

// tables returns those of the two tables that have rows, each cut to limit.
func (c Comparison) tables(limit int) []results.Table {
	inputs := results.Table{Header: []string{"Other data"}}
	for _, change := range c.inputs {
		inputs.Rows = append(inputs.Rows, []string{change})
	}
	points := results.Table{Header: []string{"Panel", "Method", "Setting", "Image", "Quantity", "Old", "New", "Change"}}
	for _, curve := range c.curves {
		for _, d := range curve.differences {
			points.Rows = append(points.Rows, []string{curve.panel, curve.method, d.point, d.image, string(d.quantity), d.old, d.now, d.change})
		}
	}
	var tables []results.Table
	for _, t := range []results.Table{inputs, points} {
		if more := len(t.Rows) - limit; more > 0 {
			t.Rows, t.Notes = t.Rows[:limit], []string{fmt.Sprintf("And %d more, which check.xml lists.", more)}
		}
		if len(t.Rows) > 0 {
			tables = append(tables, t)
		}
	}
	return tables
}

// Text returns the outcome for a terminal. That is too narrow for the table of
// points, so each point stands as a heading, over its differences.
func (c Comparison) Text() string {
	var out strings.Builder
	line := func(indent, text string) {
		for _, part := range display.Wrap(display.Printable(text), display.Width()-len(indent)) {
			out.WriteString(indent + part + "\n")
		}
	}
	for _, t := range c.tables(textRows) {
		if len(t.Header) == 1 {
			out.WriteString(t.Text())
			continue
		}
		last := ""
		for _, row := range t.Rows {
			if point := spaced(" / ", row[:4]...); point != last {
				line("", point)
				last = point
			}
			line("    ", spaced(" ", row[4], spaced(" → ", row[5], row[6]), "("+row[7]+")"))
		}
		for _, note := range t.Notes {
			line("", note)
		}
	}
	return out.String() + c.summary() + "\n" // on one line, for those who search a log
}

// spaced joins the parts that are not empty.
func spaced(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

// Markdown returns the outcome for a job summary or a pull request.
func (c Comparison) Markdown() string {
	parts := []string{"**" + display.Markdown(c.summary()) + "**\n"}
	for _, line := range slices.Concat(strings.Split(c.failure, "\n")[1:], c.Marks) {
		parts = append(parts, display.Markdown(strings.TrimSpace(line))+"\n")
	}
	for _, t := range c.tables(markdownRows) {
		parts = append(parts, t.Markdown())
	}
	return strings.Join(parts, "\n")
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

// JUnit returns JUnit XML with a suite for each comparison, and in it a case for the data and for each curve.
func JUnit(comparisons ...Comparison) []byte {
	var all junitSuites
	for _, c := range comparisons {
		suite := junitSuite{Name: c.experiment, Marks: strings.Join(c.Marks, "\n")}
		if c.failure != "" {
			suite.add("run", strings.Split(c.failure, "\n"))
		} else {
			suite.add("data", c.inputs)
		}
		for _, curve := range c.curves {
			var failures []string
			for _, d := range curve.differences {
				failures = append(failures, d.String())
			}
			suite.add(strings.TrimPrefix(curve.panel+" / "+curve.method, " / "), failures)
		}
		all.Suites = append(all.Suites, suite)
		all.Tests += suite.Tests
		all.Failures += suite.Failures
	}
	text, _ := xml.MarshalIndent(all, "", "  ") // these types always marshal
	return []byte(xml.Header + string(text) + "\n")
}

func (d difference) String() string {
	place := strings.TrimSpace(d.point + " " + d.image)
	if d.quantity == "" {
		return place + ": " + d.change
	}
	return fmt.Sprintf("%s: %s was %s, is %s (%s)", place, d.quantity, d.old, d.now, d.change)
}
