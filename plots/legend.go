package plots

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/internal/report/drawing"
)

var headings = [...]string{
	Paper:   "In the paper",
	Control: "Added controls",
	Project: "Ours, not the paper’s",
	Other:   "Other",
}

// legend returns the entries below the panels, where they cannot hide a curve,
// in rows by origin.
func legend(list entries, width vg.Length) []band {
	const rowHeight, sample, spacing = 11.5, 18, 10
	plain, bold := drawing.Text(8, false), drawing.Text(8, true)
	plain.YAlign, bold.YAlign = draw.YCenter, draw.YCenter
	var indent vg.Length
	if slices.ContainsFunc(list, func(e entry) bool { return e.origin == Project || e.origin == Control }) {
		for _, e := range list {
			indent = max(indent, bold.Width(headings[e.origin])+spacing)
		}
	}
	type placed struct {
		entry
		x vg.Length
	}
	var rows [][]placed
	var x vg.Length
	if indent > 0 {
		list = slices.SortedStableFunc(slices.Values(list), func(a, b entry) int { return int(a.origin - b.origin) })
	}
	for i, e := range list {
		e.label = shorten(plain, e.label, width-indent-sample-3)
		size := sample + 3 + plain.Width(e.label)
		if i == 0 || x+size > width || (indent > 0 && e.origin != list[i-1].origin) {
			rows, x = append(rows, nil), indent
		}
		rows[len(rows)-1] = append(rows[len(rows)-1], placed{e, x})
		x += size + spacing
	}
	var shift vg.Length
	if indent == 0 && len(rows) == 1 {
		shift = (width - x + spacing) / 2
	}
	return []band{{vg.Length(len(rows))*rowHeight + 4, func(c draw.Canvas) {
		for i, row := range rows {
			y := c.Max.Y - (vg.Length(i)+0.5)*rowHeight
			if indent > 0 && (i == 0 || rows[i-1][0].origin != row[0].origin) {
				c.FillText(bold, vg.Point{X: c.Min.X, Y: y + 0.8}, headings[row[0].origin])
			}
			for _, e := range row {
				start := c.Min.X + shift + e.x
				if e.shape != Scatter {
					c.StrokeLine2(e.line(), start, y, start+sample, y)
				}
				if e.shape != Bound {
					e.mark(c, []vg.Point{{X: start + sample/2, Y: y}})
				}
				c.FillText(plain, vg.Point{X: start + sample + 3, Y: y + 0.8}, e.label)
			}
		}
	}}}
}
