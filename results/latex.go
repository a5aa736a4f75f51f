package results

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"gvcsr/internal/display"
)

// What fits on a page, roughly, in characters and lines.
const (
	latexCell = 50 // a column with a longer cell wraps
	latexLine = 75
	latexPage = 36
)

// LaTeX returns a table environment that needs the booktabs package alone; or
// several, if the rows would not fit on a page. With graphicx loaded, a wide
// table shrinks to the width of the line.
func (t Table) LaTeX() string { return t.eachPart(Table.latex) }

func (t Table) latex() string {
	grid := t.accented(latexText, latexAccent)
	pages, used := [][][]string{nil}, 0
	for i, row := range t.Rows {
		lines := 1
		for _, cell := range row {
			lines = max(lines, (utf8.RuneCountInString(cell)+latexCell-1)/latexCell)
		}
		if used > 0 && used+lines > latexPage {
			pages, used = append(pages, nil), 0
		}
		pages[len(pages)-1], used = append(pages[len(pages)-1], grid[1+i]), used+lines
	}
	var out strings.Builder
	for i, rows := range pages {
		part := t
		if len(pages) > 1 {
			part.Title = fmt.Sprintf("%s (%d of %d)", t.Title, i+1, len(pages))
		}
		if i < len(pages)-1 {
			part.Notes = nil
		}
		out.WriteString(part.latexFloat(slices.Concat(grid[:1], rows)))
	}
	return out.String()
}

// latexFloat sets a header and rows that are already escaped.
func (t Table) latexFloat(grid [][]string) string {
	var lines []string
	if caption := strings.Trim(t.Title+". "+t.Mark, ". "); caption != "" {
		lines = append(lines, latexCaption(caption+"."))
	}
	columns, width := t.latexColumns()
	tabular := []string{`\begin{tabular}{` + columns + `}`, `\toprule`}
	for i, row := range grid {
		tabular = append(tabular, strings.Join(row, " & ")+` \\`)
		if i == 0 {
			tabular = append(tabular, `\midrule`)
		}
	}
	tabular = append(tabular, `\bottomrule`, `\end{tabular}`)
	if width > latexLine {
		const shrink = `\providecommand{\resizebox}[3]{#3}\resizebox{\linewidth}{!}{%`
		tabular = slices.Concat([]string{shrink}, tabular, []string{"}"})
	}
	lines = append(lines, tabular...)
	for _, note := range t.Notes {
		lines = append(lines, `\par{\footnotesize `+display.LaTeX(note)+`\par}`)
	}
	body := strings.Join(lines, "\n")
	opening := append([]string{`\begin{table}`, `\centering\small`}, display.LaTeXMacros(body)...)
	return strings.Join(append(opening, body, `\end{table}`, ""), "\n")
}

// latexCaption keeps the table's own macros out of the list of tables, where they are not defined.
func latexCaption(text string) string {
	full, listed := display.LaTeX(text), display.PlainLaTeX(text)
	if full == listed {
		return `\caption{` + full + `}`
	}
	return `\caption[{` + listed + `}]{` + full + `}`
}

// latexColumns returns the tabular's preamble, and its width in characters.
func (t Table) latexColumns() (preamble string, width int) {
	grid := t.grid(display.Printable)
	columns := aligned(t, len(grid[0]), "l", "r")
	for j := range columns {
		longest := 0
		for _, row := range grid {
			longest = max(longest, utf8.RuneCountInString(row[j]))
		}
		if longest > latexCell {
			columns[j] = "p{25em}"
		}
		width += min(longest, latexCell) + 3
	}
	return strings.Join(columns, ""), width
}

func latexText(cell string) string {
	if rest, ok := strings.CutPrefix(cell, "-"); ok && numberCell.MatchString(cell) {
		return "$-$" + display.LaTeX(rest)
	}
	return display.LaTeX(cell)
}

// latexAccent lets signs hang out of the column, so that the digits stay aligned.
func latexAccent(cell string, _ int, a Accent) string {
	if a.Best {
		cell = `{\bfseries\boldmath ` + cell + `}`
	}
	if a.Signs != "" {
		cell += `\rlap{\textsuperscript{` + display.LaTeX(a.Signs) + `}}`
	}
	return cell
}
