package results

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
)

// A Table is text in rows and columns. Cells are plain text; each format escapes them.
type Table struct {
	Name   string // base name of its files
	Title  string
	Header []string
	Rows   [][]string
	Mark   string   // a warning about the data, shown with the title
	Notes  []string // footnotes

	Accents map[TableCell]Accent
	// Printed, if set, is the same data laid out for people. Every format but CSV shows
	// these tables in place of this one, each under its Mark and the last above its Notes.
	Printed []Table

	Typesetting
}

// A TableCell is a place in a table's Rows, counted from 0.
type TableCell struct{ Row, Column int }

// An Accent sets a cell off from the others. CSV has none.
type Accent struct {
	Best  bool   // shown in bold, or on a terminal by an asterisk
	Signs string // that refer to footnotes, such as "†"
}

// Parts returns the tables that a reader sees: those of Printed, or else t itself.
func (t Table) Parts() []Table {
	if len(t.Printed) == 0 {
		return []Table{t}
	}
	parts := slices.Clone(t.Printed)
	for i := range parts {
		parts[i].Mark = t.Mark // a part may be copied into a paper alone
	}
	last := &parts[len(parts)-1]
	last.Notes = slices.Concat(last.Notes, t.Notes)
	return parts
}

// eachPart writes the parts in one format, a blank line apart.
func (t Table) eachPart(format func(Table) string) string {
	var texts []string
	for _, part := range t.Parts() {
		texts = append(texts, format(part))
	}
	return strings.Join(texts, "\n")
}

// Save writes the table into dir as Name.md, Name.csv, Name.tex and Name-tabular.tex.
func (t Table) Save(dir string) error {
	base := filepath.Join(dir, t.Name)
	if err := fileio.Write(base+".md", []byte(t.Markdown())); err != nil {
		return err
	}
	if err := fileio.Write(base+".csv", []byte(t.CSV())); err != nil {
		return err
	}
	if err := fileio.Write(base+".tex", []byte(t.LaTeX())); err != nil {
		return err
	}
	return fileio.Write(base+TabularSuffix+".tex", []byte(t.Tabular()))
}

// TabularSuffix ends the name of the file that holds a table's [Table.Tabular].
const TabularSuffix = "-tabular"

var numberCell = regexp.MustCompile(`^[+-]?(\d+\.?\d*(e[+-]?\d+)?|inf)%?$`)

// Numeric reports whether a column holds figures, which read best aligned right.
func (t Table) Numeric(column int) bool {
	found := false
	for _, row := range t.Rows {
		if column >= len(row) || slices.Contains([]string{"", "n/a", "–"}, row[column]) {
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

// Markdown returns the table in GitHub's Markdown.
func (t Table) Markdown() string { return t.eachPart(Table.markdown) }

func (t Table) markdown() string {
	var out strings.Builder
	if t.Title != "" {
		out.WriteString("**" + display.Markdown(t.Title) + "**\n\n")
	}
	if t.Mark != "" {
		out.WriteString("> " + display.Markdown(t.Mark) + "\n\n")
	}
	grid := t.grid(display.Markdown)
	rule := slices.Repeat([]string{"---"}, len(grid[0]))
	for j := range rule {
		if t.Numeric(j) {
			rule[j] = "---:"
		}
		for i, row := range grid[1:] {
			accent := t.Accents[TableCell{i, j}]
			if accent.Best {
				row[j] = "**" + row[j] + "**"
			}
			row[j] += display.Markdown(accent.Signs)
		}
	}
	for _, row := range slices.Insert(grid, 1, rule) {
		out.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	for _, note := range t.Notes {
		out.WriteString("\n" + display.Markdown(note) + "\n")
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
		return fileio.GuardCell(cell)
	})
	if t.Mark != "" {
		grid[0] = append(grid[0], "Mark")
		for i := 1; i < len(grid); i++ {
			grid[i] = append(grid[i], fileio.GuardCell(t.Mark))
		}
	}
	return string(fileio.FormatCSV(grid))
}
