package results

import (
	"regexp"
	"slices"
	"strings"

	"gvcsr/internal/display"
)

// The lengths of a layout, in ems.
const (
	leastGap   = 0.8
	widestGap  = 3.0
	shortText  = 7  // a cell up to this wide stays on one line
	proseWidth = 20 // a first column that is wider reads better as a line above each row
)

// A latexColumn is a column on its way to the page.
type latexColumn struct {
	heading string
	plain   []string // its cells as they came
	cells   []piece
	right   bool    // its alignment
	signs   float64 // the room for those that hang out of it

	underHeading string
	under        []piece // the intervals of its values, if they stand on a second line
}

// A layout is one part of a table, with its columns in their places.
type layout struct {
	rows    int
	columns []latexColumn
	groups  []latexColumn // their values head the runs of rows that share them
	above   []latexColumn // each of their cells has a line of its own above its row,
	below   []latexColumn // or below it
	stacked bool
}

func (s Typesetting) layoutOf(t Table) layout {
	grid := t.grid(display.Printable)
	l := layout{rows: len(t.Rows)}
	known := map[string]piece{} // a long table repeats most of its cells
	for j, heading := range grid[0] {
		c := latexColumn{heading: heading, right: t.Numeric(j)}
		for i, row := range grid[1:] {
			cell, isKnown := known[row[j]]
			if !isKnown {
				cell = s.latexCell(row[j])
				known[row[j]] = cell
			}
			accent := t.Accents[TableCell{i, j}]
			if accent.Best {
				const bolder = 1.16
				cell = piece{`{\bfseries\boldmath ` + cell.source + `}`, bolder * cell.width, bolder * cell.word}
			}
			// Signs hang out of the column, so that the digits stay aligned. Raised, they would be too small for print.
			if accent.Signs != "" {
				cell.source += `\rlap{` + display.LaTeX(accent.Signs) + `}`
				c.signs = max(c.signs, display.LaTeXWidth(accent.Signs))
			}
			c.plain, c.cells = append(c.plain, row[j]), append(c.cells, cell)
		}
		l.columns = append(l.columns, c)
	}
	return l
}

// natural returns the width of the column if only its heading wraps.
func (c latexColumn) natural() float64 {
	width := latexText(c.heading + " " + c.underHeading).word
	for _, cell := range slices.Concat(c.cells, c.under) {
		width = max(width, cell.width)
	}
	return width
}

// least returns the width down to which the column wraps well.
func (c latexColumn) least() float64 {
	width := latexText(c.heading + " " + c.underHeading).word
	for _, cell := range slices.Concat(c.cells, c.under) {
		width = max(width, cell.word, min(cell.width, shortText), min(cell.width/6, longestWord))
	}
	return width
}

func total(columns []latexColumn, width func(latexColumn) float64) float64 {
	sum := -leastGap
	for _, c := range columns {
		sum += width(c) + c.signs + leastGap
	}
	return sum
}

// arrange fits a table into a width. It takes these steps, as far as it must:
//
//  1. Headings wrap.
//  2. A first column that repeats itself becomes a heading for each run of rows.
//  3. Intervals move under their values; with stack they do so in any case.
//  4. Text wraps.
//  5. Long text leaves its column for a line of its own.
//
// What is then still too wide is split by [layout.blocks].
func arrange(l layout, width float64, stack bool) layout {
	fits := func(measure func(latexColumn) float64) bool { return total(l.columns, measure) <= width }
	for !fits(latexColumn.natural) && len(l.columns) > 2 && l.columns[0].repeats() {
		l.groups, l.columns = append(l.groups, l.columns[0]), l.columns[1:]
	}
	if stack || !fits(latexColumn.natural) {
		l.stackIntervals()
	}
	if !fits(latexColumn.least) && len(l.columns) > 1 && l.columns[0].natural() > proseWidth {
		l.above, l.columns = l.columns[:1], l.columns[1:]
	}
	for j := len(l.columns) - 1; j > 0 && !fits(latexColumn.least); j-- {
		c, rest := l.columns[j], slices.Concat(l.columns[:j], l.columns[j+1:])
		suffices := c.natural() > longestWord && total(rest, latexColumn.least) <= width
		if c.under == nil && (suffices || c.natural() > proseWidth) {
			l.below, l.columns = slices.Insert(l.below, 0, c), rest
		}
	}
	return l
}

func (c latexColumn) repeats() bool {
	runs := len(slices.Compact(slices.Clone(c.plain)))
	return runs > 0 && 2*runs <= len(c.plain) && !slices.Contains(c.plain, "")
}

var intervalCell = regexp.MustCompile(`^(\[[^\[\]]{1,24}\])?$`)

func (l *layout) stackIntervals() {
	var kept []latexColumn
	for _, c := range l.columns {
		last := len(kept) - 1
		isOther := func(cell string) bool { return !intervalCell.MatchString(cell) }
		if last < 0 || !kept[last].right || kept[last].under != nil || slices.ContainsFunc(c.plain, isOther) ||
			strings.Join(c.plain, "") == "" {
			kept = append(kept, c)
			continue
		}
		kept[last].under, kept[last].underHeading = c.cells, "["+c.heading+"]"
		l.stacked = true
	}
	l.columns = kept
}

// blocks deals the columns out so that each block fits. The first column leads every block.
func (l layout) blocks(width float64) []layout {
	if len(l.columns) < 2 {
		return []layout{l}
	}
	var all []layout
	for _, c := range l.columns[1:] {
		last := len(all) - 1
		if last < 0 || total(append(slices.Clip(all[last].columns), c), latexColumn.least) > width {
			all = append(all, layout{rows: l.rows, groups: l.groups, above: l.above, columns: l.columns[:1:1]})
			last++
		}
		all[last].columns = append(all[last].columns, c)
	}
	all[len(all)-1].below = l.below
	return all
}

// widths shares the room out. What the cells leave goes to the headings that it spares a line.
func (l layout) widths(room float64) []float64 {
	spare := room - total(l.columns, latexColumn.least)
	wanted := total(l.columns, latexColumn.natural) - total(l.columns, latexColumn.least)
	share := 1.0
	if wanted > max(0, spare) {
		share = max(0, spare) / wanted
	}
	spare -= share * wanted
	widths := make([]float64, len(l.columns))
	for j, c := range l.columns {
		widths[j] = c.natural() - (1-share)*(c.natural()-c.least())
		if more := display.LaTeXWidth(c.heading) - widths[j]; more > 0 && more <= spare {
			widths[j], spare = display.LaTeXWidth(c.heading), spare-more
		}
	}
	return widths
}
