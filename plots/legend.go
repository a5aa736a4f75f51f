package plots

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/plots/internal/drawing"
)

var headings = [...]string{
	Paper:     "In the paper",
	Control:   "Added controls",
	Project:   "Ours, not the paper’s",
	Other:     "Other",
	Reference: "Standard codecs",
}

const rowHeight, sampleWidth = 11.5, 24

// grouped returns the entries by origin, and whether the origins are worth naming.
func (list entries) grouped() (entries, bool) {
	if !slices.ContainsFunc(list, func(e entry) bool { return e.origin != Paper && e.origin != Other }) {
		return list, false
	}
	return slices.SortedStableFunc(slices.Values(list), func(a, b entry) int { return int(a.origin - b.origin) }), true
}

func legendText(bold bool) text.Style {
	style := drawing.Text(8, bold)
	style.YAlign = draw.YCenter
	return style
}

// draw puts the entry's sample at a point, and its label after it.
func (e entry) draw(c draw.Canvas, x, y vg.Length) {
	if e.shape != Scatter {
		c.StrokeLine2(e.line(), x, y, x+sampleWidth, y)
	}
	if e.shape != Bound {
		e.mark(c, []vg.Point{{X: x + sampleWidth/2, Y: y}}, 1)
	}
	c.FillText(legendText(false), vg.Point{X: x + sampleWidth + 3, Y: y + 0.8}, e.label)
}

// columnLegend returns the entries one below the other, for a free cell of the grid.
// It has no height if they do not fit.
func columnLegend(list entries, width, height vg.Length) band {
	const indent = 30 // about that of the frame above
	list, headed := list.grouped()
	var rows []entry // a heading is a row with a label alone
	for i, e := range list {
		if headed && (i == 0 || e.origin != list[i-1].origin) {
			rows = append(rows, entry{label: headings[e.origin]})
		}
		rows = append(rows, e)
		if indent+sampleWidth+3+legendText(false).Width(e.label) > width {
			return band{}
		}
	}
	step := min(rowHeight, height/vg.Length(max(1, len(rows))))
	if step < 9.5 {
		return band{}
	}
	return band{step * vg.Length(len(rows)), func(c draw.Canvas) {
		for i, e := range rows {
			if y := c.Center().Y + step*(vg.Length(len(rows)-1)/2-vg.Length(i)); e.origin == Unstated {
				c.FillText(legendText(true), vg.Point{X: c.Min.X + indent, Y: y + 0.8}, e.label)
			} else {
				e.draw(c, c.Min.X+indent, y)
			}
		}
	}}
}

// legend returns the entries below the panels, where they cannot hide a curve,
// in rows by origin.
func legend(list entries, width vg.Length) band {
	const spacing = 10
	plain, bold := legendText(false), legendText(true)
	list, headed := list.grouped()
	var indent vg.Length
	for _, e := range list {
		if headed {
			indent = max(indent, bold.Width(headings[e.origin])+spacing)
		}
	}
	type placed struct {
		entry
		x vg.Length
	}
	var rows [][]placed
	var x vg.Length
	for i, e := range list {
		e.label = shorten(plain, e.label, width-indent-sampleWidth-3)
		size := sampleWidth + 3 + plain.Width(e.label)
		if i == 0 || x+size > width || (headed && e.origin != list[i-1].origin) {
			rows, x = append(rows, nil), indent
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], placed{e, x})
		x += size + spacing
	}
	var shift vg.Length
	if !headed && len(rows) == 1 {
		shift = (width - x + spacing) / 2
	}
	return band{vg.Length(len(rows))*rowHeight + 4, func(c draw.Canvas) {
		for i, row := range rows {
			y := c.Max.Y - (vg.Length(i)+0.5)*rowHeight
			if headed && (i == 0 || rows[i-1][0].origin != row[0].origin) {
				c.FillText(bold, vg.Point{X: c.Min.X, Y: y + 0.8}, headings[row[0].origin])
			}
			for _, e := range row {
				e.draw(c, c.Min.X+shift+e.x, y)
			}
		}
	}}
}
