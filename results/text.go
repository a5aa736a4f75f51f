package results

import (
	"strings"

	"gvcsr/internal/display"
)

const (
	columnGap = 2
	shortCell = 14 // a cell of up to this many columns stays on one line
	longWord  = 24 // a longer word may be cut
)

// Text returns the table for the terminal on standard output, or for one that is
// $COLUMNS wide. Without either it is at most 100 columns wide.
func (t Table) Text() string { return t.TextWithin(display.Width()) }

// TextWithin returns the table in lines of at most width columns. Long cells wrap. If that
// is not enough, the columns continue in further blocks, each led by the first column.
func (t Table) TextWithin(width int) string {
	return t.eachPart(func(part Table) string { return part.text(width) })
}

func (t Table) text(width int) string {
	var out strings.Builder
	paragraphs := func(texts ...string) {
		for _, text := range texts {
			if text != "" {
				out.WriteString(strings.Join(display.Wrap(display.Printable(text), width), "\n") + "\n")
			}
		}
	}
	paragraphs(t.Title, t.Mark)
	for i, block := range blocks(t.textColumns(), width) {
		if i > 0 {
			out.WriteString("\n")
		}
		out.WriteString(render(narrowed(block, width)))
	}
	for _, a := range t.Accents {
		if a.Best {
			paragraphs("* The best.")
			break
		}
	}
	paragraphs(t.Notes...)
	return out.String()
}

// A textColumn is a column on its way to the terminal.
type textColumn struct {
	cells        []string // the header first
	signs        []string // beside each cell, all of one width
	right        bool     // its alignment
	width, least int      // of the cells: as they stand, and as far as they wrap well
}

func (c textColumn) margin() int { return display.Columns(c.signs[0]) + columnGap }

func (t Table) textColumns() []textColumn {
	grid := t.grid(display.Printable)
	columns := make([]textColumn, len(grid[0]))
	for j := range columns {
		c, room := textColumn{right: t.Numeric(j), width: 1, least: 1}, 0
		for i, row := range grid {
			a := t.Accents[TableCell{i - 1, j}]
			if a.Best {
				a.Signs = "*" + a.Signs
			}
			c.cells, c.signs = append(c.cells, row[j]), append(c.signs, display.Printable(a.Signs))
			size := display.Columns(row[j])
			c.width, room = max(c.width, size), max(room, display.Columns(a.Signs))
			words := strings.Fields(row[j])
			if i > 0 {
				c.least = max(c.least, min(size, shortCell))
			} else if size > shortCell/2 {
				words = strings.Fields(strings.ReplaceAll(row[j], "-", "- "))
			}
			for _, word := range words {
				c.least = max(c.least, min(display.Columns(word), longWord))
			}
		}
		for i, signs := range c.signs {
			c.signs[i] += strings.Repeat(" ", max(0, room-display.Columns(signs)))
		}
		columns[j] = c
	}
	return columns
}

// blocks deals the columns out so that each block fits once its cells have wrapped.
func blocks(columns []textColumn, width int) [][]textColumn {
	var all [][]textColumn
	used := 0
	for j, c := range columns {
		if j == 0 || (used+c.least+c.margin() > width+columnGap && len(all[len(all)-1]) > 1) {
			all, used = append(all, []textColumn{columns[0]}), columns[0].least+columns[0].margin()
		}
		if j > 0 {
			all[len(all)-1], used = append(all[len(all)-1], c), used+c.least+c.margin()
		}
	}
	return all
}

// narrowed takes room from the widest columns until the block fits: first what only
// their headers need, then what wraps well, and at last whatever it takes.
func narrowed(block []textColumn, width int) []textColumn {
	excess := -width - columnGap
	for _, c := range block {
		excess += c.width + c.margin()
	}
	for _, floor := range []func(textColumn) int{
		func(c textColumn) int {
			widest := c.least
			for _, cell := range c.cells[1:] {
				widest = max(widest, display.Columns(cell))
			}
			return widest
		},
		func(c textColumn) int { return c.least },
		func(textColumn) int { return 2 },
	} {
		floors := make([]int, len(block))
		for j, c := range block {
			floors[j] = floor(c)
		}
		for ; excess > 0; excess-- {
			widest := -1
			for j, c := range block {
				if c.width > floors[j] && (widest < 0 || c.width > block[widest].width) {
					widest = j
				}
			}
			if widest < 0 {
				break
			}
			block[widest].width--
		}
	}
	return block
}

// render rules a block as a paper does: above and below, and under the header.
// It is not left to tablewriter, which in a narrow terminal cuts headers short and breaks numbers.
func render(block []textColumn) string {
	width := -columnGap
	for _, c := range block {
		width += c.width + c.margin()
	}
	rule := strings.Repeat("─", width) + "\n"
	var out strings.Builder
	for i := range block[0].cells {
		if i < 2 {
			out.WriteString(rule)
		}
		wrapped, height := make([][]string, len(block)), 0
		for j, c := range block {
			wrapped[j] = display.Wrap(c.cells[i], c.width)
			height = max(height, len(wrapped[j]))
		}
		for k := range height {
			var line strings.Builder
			for j, c := range block {
				text, signs := "", c.signs[0]
				if k < len(wrapped[j]) {
					text = wrapped[j][k]
				}
				if k == 0 {
					signs = c.signs[i]
				}
				pad := strings.Repeat(" ", max(0, c.width-display.Columns(text)))
				if c.right {
					text, pad = pad+text, ""
				}
				line.WriteString(text + signs + pad + strings.Repeat(" ", columnGap))
			}
			out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
		}
	}
	return out.String() + rule
}
