// Package sheet reads a table of text as people, scripts and spreadsheets save it.
// Parse finds its header and separator, and Numbers reads its cells.
package sheet

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"gvcsr/internal/fileio"
)

const (
	// maxTitleLines is how far into a file its header is looked for.
	maxTitleLines = 100
	maxColumns    = 1000

	separators = ",;\t|& "
)

// A Table is a header and the rows below it, without those that are empty or only rules.
type Table struct {
	Header []string
	Line   int // of the header
	Rows   []Row
}

// A Row has at most as many cells as the header. They are trimmed.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns the text in a column, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Filled returns the columns that hold more than a dash.
func (r Row) Filled() (columns []int) {
	for i, cell := range r.Cells {
		if strings.Trim(cell, "-:=+ ") != "" {
			columns = append(columns, i)
		}
	}
	return columns
}

// A NoHeaderError tells that no line was accepted as the header.
type NoHeaderError struct {
	Likeliest Row // the line above the first numbers; its Line is 0 if there is none
}

func (*NoHeaderError) Error() string { return "found no header row" }

var (
	comment = regexp.MustCompile(`(?m)^#[# \t].*|^#$`) // but not a spreadsheet's #N/A
	latex   = regexp.MustCompile(`(?m)\\\\.*|^\s*\\(hline|\w*rule|cline|end).*`)
)

// Parse reads the table whose header isHeader accepts.
func Parse(text string, isHeader func(cells []string) bool) (*Table, error) {
	lines := strings.SplitN(text, "\n", maxTitleLines+1)
	top := lines[:min(len(lines), maxTitleLines)]
	for _, separator := range separators {
		header := findHeader(top, separator, isHeader)
		if header.Line == 0 {
			continue
		}
		if len(header.Cells) > maxColumns {
			return nil, fmt.Errorf("line %d: more columns than the limit of %d", header.Line, maxColumns)
		}
		// Blank lines stand for the titles, so that lines keep their numbers.
		body := strings.Repeat("\n", header.Line) + strings.Join(lines[header.Line:], "\n")
		t := &Table{Header: header.Cells, Line: header.Line}
		return t, t.read(comment.ReplaceAllString(body, ""), separator)
	}
	return nil, &NoHeaderError{likeliestHeader(top)}
}

// findHeader takes the last candidate above the first numbers, since a title
// such as "PSNR against bpp" has the same words. A comment serves only for want of another.
func findHeader(lines []string, separator rune, isHeader func([]string) bool) (header Row) {
	commented := true
	for i, line := range lines {
		bare := strings.TrimLeft(line, "#% ")
		switch cells, isComment := split(bare, separator), strings.ContainsAny(line[:len(line)-len(bare)], "#%"); {
		case isHeader(cells) && (commented || !isComment):
			if strings.HasPrefix(line, "#"+string(separator)) && separator != ' ' {
				cells[0] = "#" // a column of row numbers
			}
			header, commented = Row{i + 1, cells}, isComment
		case header.Line > 0 && !isComment && figures(cells) > 1:
			return header
		}
	}
	return header
}

func likeliestHeader(lines []string) (header Row) {
	above := 0
	for i, line := range lines {
		for _, separator := range separators {
			if cells := split(line, separator); figures(cells) > 1 {
				if above == 0 {
					return Row{}
				}
				if names := split(strings.TrimLeft(lines[above-1], "#% "), separator); len(names) > 1 && len(names) > len(header.Cells) {
					header = Row{above, names}
				}
			}
		}
		if header.Line > 0 {
			break
		}
		if strings.ContainsFunc(line, unicode.IsLetter) {
			above = i + 1
		}
	}
	return header
}

func figures(cells []string) (n int) {
	for _, cell := range cells {
		if LooksNumeric(cell) {
			n++
		}
	}
	return n
}

func newReader(text string, separator rune) *csv.Reader {
	switch separator {
	case ' ':
		text = strings.NewReplacer("\t", " ", "\u00a0", " ").Replace(text)
	case '&':
		text = latex.ReplaceAllString(text, "")
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return reader
}

// split returns the cells of one line, or nil if it is not CSV.
func split(line string, separator rune) []string {
	cells, err := newReader(line, separator).Read()
	if err != nil {
		return nil
	}
	return tidy(cells, separator)
}

// tidy trims the cells. Where spaces separate them, a unit in brackets belongs to the cell before it.
func tidy(cells []string, separator rune) (tidied []string) {
	for _, cell := range cells {
		cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		switch {
		case separator == ' ' && cell == "":
		case separator == ' ' && len(tidied) > 0 && strings.ContainsAny(cell[:1], "(["):
			tidied[len(tidied)-1] += " " + cell
		default:
			tidied = append(tidied, cell)
		}
	}
	return tidied
}

func (t *Table) read(body string, separator rune) error {
	reader := newReader(body, separator)
	return fileio.EachRow(reader, func(cells []string) error {
		line, _ := reader.FieldPos(0)
		row, width := Row{line, tidy(cells, separator)}, len(t.Header)
		filled := row.Filled()
		switch {
		case len(filled) == 0:
			return nil
		case separator == ' ' && len(row.Cells) != width && figures(row.Cells) < 2:
			row.Cells = []string{strings.Join(row.Cells, " ")} // a remark
		case separator == ' ' && len(row.Cells) != width:
			return fmt.Errorf("%d cells under a header of %d; where names hold spaces or cells are empty, separate the cells by commas or tabs", len(row.Cells), width)
		case slices.Max(filled) >= width:
			return fmt.Errorf("%d cells under a header of %d; if the numbers have decimal commas, separate the cells by semicolons", len(row.Cells), width)
		}
		row.Cells = row.Cells[:min(len(row.Cells), width)]
		t.Rows = append(t.Rows, row)
		return nil
	})
}
