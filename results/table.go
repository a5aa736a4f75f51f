package results

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/internal/fileio/csvtext"
	"gvcsr/internal/text/markup"
)

// A Table is text in rows and columns. Cells are plain text; each format escapes them.
type Table struct {
	Name   string // base name of its files
	Title  string
	Header []string
	Rows   [][]string
	Mark   string   // a warning about the data, shown with the title
	Notes  []string // footnotes
}

// Save writes the table into dir as Name.md, Name.csv and Name.tex.
func (t Table) Save(dir string) error {
	base := filepath.Join(dir, t.Name)
	if err := atomicfile.Write(base+".md", []byte(t.Markdown())); err != nil {
		return err
	}
	if err := atomicfile.Write(base+".csv", []byte(t.CSV())); err != nil {
		return err
	}
	return atomicfile.Write(base+".tex", []byte(t.LaTeX()))
}

var numberCell = regexp.MustCompile(`^[+-]?(\d+\.?\d*(e[+-]?\d+)?|inf)%?$`)

// Numeric reports whether a column holds figures, which read best aligned right.
func (t Table) Numeric(column int) bool {
	found := false
	for _, row := range t.Rows {
		if column >= len(row) || row[column] == "" || row[column] == "n/a" {
			continue
		}
		if !numberCell.MatchString(row[column]) {
			return false
		}
		found = true
	}
	return found
}

// grid returns the header and the rows, all of one length, with each cell escaped.
func (t Table) grid(escape func(string) string) [][]string {
	grid := slices.Concat([][]string{t.Header}, t.Rows)
	width := 0
	for _, row := range grid {
		width = max(width, len(row))
	}
	for i, row := range grid {
		grid[i] = make([]string, width)
		for j, cell := range row {
			grid[i][j] = escape(cell)
		}
	}
	return grid
}

// aligned returns left or right for each of n columns.
func aligned[T any](t Table, n int, left, right T) []T {
	sides := make([]T, n)
	for j := range sides {
		sides[j] = left
		if t.Numeric(j) {
			sides[j] = right
		}
	}
	return sides
}

// printable keeps a label from moving the terminal's cursor.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Text returns the table for a terminal.
func (t Table) Text() string {
	var out strings.Builder
	for _, line := range []string{t.Title, t.Mark} {
		if line != "" {
			out.WriteString(printable(line) + "\n")
		}
	}
	grid := t.grid(printable)
	cellWidth := max(46, 140/max(1, len(grid[0])))
	sides := tw.CellAlignment{PerColumn: aligned(t, len(grid[0]), tw.AlignLeft, tw.AlignRight)}
	writer := tablewriter.NewTable(&out,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(sides), tablewriter.WithRowAlignmentConfig(sides),
		tablewriter.WithRowAutoWrap(tw.WrapNormal), tablewriter.WithRowMaxWidth(cellWidth))
	writer.Header(grid[0])
	_ = writer.Bulk(grid[1:]) // rows of strings into a buffer cannot fail
	_ = writer.Render()
	for _, note := range t.Notes {
		out.WriteString(printable(note) + "\n")
	}
	return out.String()
}

// Markdown returns the table in GitHub's Markdown.
func (t Table) Markdown() string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString("**" + markup.Markdown(t.Title) + "**\n\n")
	}
	if t.Mark != "" {
		out.WriteString("> " + markup.Markdown(t.Mark) + "\n\n")
	}
	grid := t.grid(markup.Markdown)
	for _, row := range slices.Insert(grid, 1, aligned(t, len(grid[0]), "---", "---:")) {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	for _, note := range t.Notes {
		out.WriteString("\n" + markup.Markdown(note) + "\n")
	}
	return out.String()
}

// CSV returns the header and the rows. A Mark becomes a last column, so that
// the file stays rectangular.
func (t Table) CSV() string {
	grid := t.grid(func(cell string) string {
		if numberCell.MatchString(cell) {
			return strings.TrimPrefix(cell, "+")
		}
		return csvtext.Guard(cell)
	})
	if t.Mark != "" {
		grid[0] = append(grid[0], "Mark")
		for i := 1; i < len(grid); i++ {
			grid[i] = append(grid[i], csvtext.Guard(t.Mark))
		}
	}
	return string(csvtext.Format(grid))
}
