package results

import (
	"fmt"
	"slices"
	"strings"

	"gvcsr/internal/display"
)

// A tabular is a block of columns as LaTeX.
type tabular struct {
	room     float64   // the width that it may take, in ems
	widths   []float64 // of its columns
	wraps    []bool
	preamble string
	title    passage // above its first rule
	header   passage
	rows     []tabularRow
	foot     passage // below its last rule
}

// A passage is some rows of a tabular, with about the number of lines that they take.
type passage struct {
	source string
	lines  int
}

func (p *passage) add(more passage) { p.source, p.lines = p.source+more.source, p.lines+more.lines }

type tabularRow struct {
	group, body passage
	spaced      bool // it has lines of prose, and so needs room above it
}

// tabulars lays out all parts of the table. If one stacks its intervals all do, so that they read alike.
func (t Table) tabulars() []tabular {
	parts := t.Parts()
	var layouts []layout
	stack := false
	for i, part := range parts {
		layouts = append(layouts, t.layoutOf(part))
		stack = stack || arrange(layouts[i], t.ems(), false).stacked
	}
	var all []tabular
	for i, part := range parts {
		for _, block := range arrange(layouts[i], t.ems(), stack).blocks(t.ems()) {
			set := block.set(t.ems())
			if len(parts) > 1 && part.Title != "" {
				set.title = set.titleOf(t.withNames(part.Title))
			}
			all = append(all, set)
		}
	}
	return all
}

func (l layout) set(room float64) tabular {
	t := tabular{room: room, widths: l.widths(room)}
	for j, c := range l.columns {
		t.wraps = append(t.wraps, t.widths[j] < c.natural())
	}
	t.preamble = t.preambleOf(l.columns)
	t.header = t.headerOf(l.columns)
	for i := range l.rows {
		t.rows = append(t.rows, t.rowOf(l, i))
	}
	return t
}

// preambleOf gives the columns that wrap whatever the others leave of the document's own line.
func (t tabular) preambleOf(columns []latexColumn) string {
	if len(columns) == 0 {
		return "l"
	}
	var fixed, wrapping float64
	for j, c := range columns {
		fixed += c.signs
		if t.wraps[j] {
			wrapping += t.widths[j]
		} else {
			fixed += t.widths[j]
		}
	}
	gaps := float64(len(columns) - 1)
	gap := max(leastGap, min(widestGap, (t.room-fixed-wrapping)/max(1, gaps)))
	preamble := "@{}"
	for j, c := range columns {
		switch {
		case t.wraps[j]:
			share := t.widths[j]/wrapping - 0.001 // so that the rounded shares stay below 1
			preamble += fmt.Sprintf(`p{%.3f\dimexpr\linewidth-%.1fem\relax}`, share, fixed+gaps*gap+0.3)
		case c.right:
			preamble += "r"
		default:
			preamble += "l"
		}
		if j == len(columns)-1 {
			gap = 0
		}
		preamble += fmt.Sprintf(`@{\hspace{%.2fem}}`, gap+c.signs)
	}
	return strings.ReplaceAll(preamble, `@{\hspace{0.00em}}`, "@{}")
}

// line sets a cell in each column.
func (t tabular) line(cells []piece) passage {
	sources, lines, end := make([]string, len(cells)), 1, ` \\`
	for j, cell := range cells {
		sources[j] = cell.source
		if t.wraps[j] {
			sources[j], end = `\raggedright `+cell.source, ` \tabularnewline` // \raggedright redefines \\
			lines = max(lines, cell.lines(t.widths[j]))
		}
	}
	return passage{strings.Join(sources, " & ") + end + "\n", lines}
}

// span sets text across all columns.
func (t tabular) span(text piece) passage {
	format := `\multicolumn{%d}{@{}l@{}}{%s} \\`
	if text.width > 0.9*t.room {
		format = `\multicolumn{%d}{@{}p{\linewidth}@{}}{\raggedright %s} \\`
	}
	return passage{fmt.Sprintf(format, max(1, len(t.widths)), text.source) + "\n", text.lines(t.room)}
}

// titleOf sets the title of a part. It takes all the room, so that the parts of a table are equally wide.
func (t tabular) titleOf(text piece) passage {
	width := fmt.Sprintf("%.1fem", 0.99*t.room)
	if slices.Contains(t.wraps, true) {
		width = `\linewidth`
	}
	const format = `\multicolumn{%d}{@{}p{%s}@{}}{\raggedright %s} \\` + "\n"
	return passage{fmt.Sprintf(format, max(1, len(t.widths)), width, text.source), text.lines(t.room)}
}

// headerOf breaks the headings into lines, which end together.
func (t tabular) headerOf(columns []latexColumn) (header passage) {
	lines, height := make([][]string, len(columns)), 1
	for j, c := range columns {
		lines[j] = append(wrapEms(c.heading, t.widths[j]), wrapEms(c.underHeading, t.widths[j])...)
		height = max(height, len(lines[j]))
	}
	for k := range height {
		cells := make([]piece, len(columns))
		for j := range cells {
			if own := k - height + len(lines[j]); own >= 0 {
				cells[j] = latexText(lines[j][own])
			}
		}
		header.add(t.line(cells))
	}
	return header
}

func wrapEms(text string, width float64) (lines []string) {
	fits := func(line string) bool { return display.LaTeXWidth(line) <= width+0.01 }
	if words, unit, found := strings.Cut(text, " ["); found && !fits(text) {
		return append(wrapEms(words, width), wrapEms("["+unit, width)...)
	}
	for _, word := range strings.Fields(text) {
		parts, joint := []string{word}, " "
		if !fits(word) && display.LaTeXWidth(word) > longestWord {
			parts = display.Letters(word)
		}
		for _, part := range parts {
			if last := len(lines) - 1; last >= 0 && fits(lines[last]+joint+part) {
				lines[last] += joint + part
			} else {
				lines = append(lines, part)
			}
			joint = ""
		}
	}
	return lines
}

func (t tabular) rowOf(l layout, i int) tabularRow {
	row := tabularRow{spaced: len(l.above)+len(l.below) > 0}
	var group piece
	for k, c := range l.groups {
		if k > 0 {
			group = joined(group, latexText(","), "")
		}
		if c.right { // a number alone would not say what it counts
			group = joined(group, latexText(c.heading), " ")
		}
		group = joined(group, c.cells[i], " ")
	}
	if group.source != "" {
		row.group = t.span(piece{source: `\itshape ` + group.source, width: 1.05 * group.width})
	}
	for _, c := range l.above {
		row.body.add(t.span(c.cells[i]))
	}
	row.body.add(t.cellsOf(l.columns, i))
	for _, c := range l.below {
		if c.plain[i] != "" {
			row.body.add(t.span(joined(latexText(c.heading+":"), c.cells[i], " ")))
		}
	}
	return row
}

// cellsOf sets row i of the columns. Intervals take a second row or, beside text that wraps, join their values' cells.
func (t tabular) cellsOf(columns []latexColumn, i int) passage {
	cells, under := make([]piece, len(columns)), make([]piece, len(columns))
	for j, c := range columns {
		cells[j] = c.cells[i]
		if c.under != nil {
			under[j] = c.under[i]
		}
	}
	first := t.line(cells)
	if !slices.ContainsFunc(under, func(p piece) bool { return p.source != "" }) {
		return first
	}
	if first.lines == 1 {
		first.add(t.line(under))
		return first
	}
	for j, interval := range under {
		if interval.source != "" {
			const pair = `\begin{tabular}[t]{@{}r@{}}%s \\ %s\end{tabular}`
			cells[j].source = fmt.Sprintf(pair, cells[j].source, interval.source)
		}
	}
	return t.line(cells)
}

func joined(a, b piece, space string) piece {
	if a.source == "" {
		return b
	}
	return piece{source: a.source + space + b.source, width: a.width + display.LaTeXWidth(space) + b.width}
}

// opensGroup reports whether row i stands under its group's heading.
func (t tabular) opensGroup(i int) bool {
	return t.rows[i].group.lines > 0 && (i == 0 || t.rows[i].group != t.rows[i-1].group)
}

func (t tabular) source() string {
	var out strings.Builder
	out.WriteString(`\begin{tabular}{` + t.preamble + "}\n" + t.title.source)
	out.WriteString("\\toprule\n" + t.header.source + "\\midrule\n")
	for i, row := range t.rows {
		if i > 0 && (row.spaced || t.opensGroup(i)) {
			out.WriteString("\\addlinespace\n")
		}
		if t.opensGroup(i) {
			out.WriteString(row.group.source)
		}
		out.WriteString(row.body.source)
	}
	out.WriteString("\\bottomrule\n" + t.foot.source + `\end{tabular}`)
	return out.String()
}

func joinTabulars(tabulars []tabular) string {
	var sources []string
	for _, t := range tabulars {
		sources = append(sources, t.source())
	}
	return strings.Join(sources, "\n\\par\\medskip\n")
}

// paginate deals the rows out to floats that each fit a page. The last has the notes too.
// A tabular or a group is split only if it is too long for a page of its own.
func paginate(tabulars []tabular, noteLines int) [][]tabular {
	pages, used := [][]tabular{nil}, 0
	for n, whole := range tabulars {
		rules := whole.title.lines + whole.header.lines + 2
		heights := whole.heights()
		if n == len(tabulars)-1 && len(heights) > 0 {
			heights[len(heights)-1] += noteLines
		}
		first := 0
		for i := range heights {
			needed := whole.keptTogether(heights, i, pageLines-rules)
			if used+rules+sum(heights[first:i])+needed <= pageLines || (used == 0 && i == first) {
				continue
			}
			if i > first {
				part := whole
				part.rows = whole.rows[first:i]
				pages[len(pages)-1] = append(pages[len(pages)-1], part)
			}
			pages, used, first = append(pages, nil), 0, i
		}
		whole.rows = whole.rows[first:]
		pages[len(pages)-1] = append(pages[len(pages)-1], whole)
		used += rules + sum(heights[first:])
	}
	return pages
}

// heights returns the lines of each row, with its heading and the room above it.
func (t tabular) heights() []int {
	heights := make([]int, len(t.rows))
	for i, row := range t.rows {
		heights[i] = row.body.lines
		if t.opensGroup(i) {
			heights[i] += row.group.lines + 1
		} else if row.spaced {
			heights[i] += i % 2 // half a line
		}
	}
	return heights
}

// keptTogether returns the lines that row i needs on its page: those of the whole tabular
// or group that it opens if that is not over the limit, and else its own.
func (t tabular) keptTogether(heights []int, i, limit int) int {
	if i == 0 && sum(heights) <= limit {
		return sum(heights)
	}
	if !t.opensGroup(i) {
		return heights[i]
	}
	end := i + 1
	for end < len(heights) && !t.opensGroup(end) {
		end++
	}
	if lines := sum(heights[i:end]); lines <= limit {
		return lines
	}
	return heights[i]
}

func sum(numbers []int) (all int) {
	for _, n := range numbers {
		all += n
	}
	return all
}
