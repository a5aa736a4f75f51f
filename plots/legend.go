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

// The lengths in a legend, in sizes of the font.
const (
	sampleWidth vg.Length = 2.6
	labelIndent vg.Length = 3
	entryGap    vg.Length = 1
	rowGap      vg.Length = 0.12
)

// A legend lists the looks of a figure's series.
type legend struct {
	entries
	headed bool // the entries are in groups by origin, each with its heading
}

func (f Figure) legend() legend {
	list := entriesOf(f.Panels)
	for i := range list {
		f.Style.Pens[list[i].name].applyTo(&list[i])
	}
	isAdded := func(e entry) bool { return e.origin != Paper && e.origin != Other }
	if !f.Grouped || !slices.ContainsFunc(list, isAdded) {
		return legend{entries: list}
	}
	slices.SortStableFunc(list, func(a, b entry) int { return int(a.origin - b.origin) })
	return legend{list, true}
}

// rows deals the entries out. Each group starts a row, and a long entry has one to itself.
func (l legend) rows(columns int, isLong func(entry) bool) (rows []entries) {
	var before entry
	for i, e := range l.entries {
		isFull := i == 0 || len(rows[len(rows)-1]) == columns || isLong(before)
		if isFull || isLong(e) || (l.headed && e.origin != before.origin) {
			rows = append(rows, nil)
		}
		before = e
		rows[len(rows)-1] = append(rows[len(rows)-1], e)
	}
	return rows
}

// A box is a band that is only as wide as it needs to be.
type box struct {
	band
	width vg.Length
}

// centred returns a band with the box in its middle.
func (b box) centred() band {
	return band{b.height, func(c draw.Canvas) {
		c.Min.X, c.Max.Y = c.Center().X-b.width/2, c.Center().Y+b.height/2
		b.draw(c)
	}}
}

// wide returns the legend in the fewest rows that the width allows. Headings stand
// before their groups where that leaves most of the width, and else above them.
func (l legend) wide(font, width vg.Length) box {
	var indent vg.Length
	for _, e := range l.entries {
		if l.headed {
			indent = max(indent, drawing.Text(font, true).Width(headings[e.origin])+entryGap*font)
		}
	}
	if indent > width/4 {
		indent = 0
	}
	best := l.inColumns(1, font, width, indent)
	for columns := 2; columns <= min(len(l.entries), int(width/(labelIndent*font))); columns++ {
		b := l.inColumns(columns, font, width, indent)
		if b.width <= width && b.height < best.height {
			best = b
		}
	}
	return best
}

// tall returns the entries one below the other.
func (l legend) tall(font, width vg.Length) box { return l.inColumns(1, font, width, 0) }

// inColumns wraps the labels that are longer than the width. Without an indent, headings get rows of their own.
func (l legend) inColumns(columns int, font, width, indent vg.Length) box {
	plain, bold := drawing.Text(font, false), drawing.Text(font, true)
	label := func(e entry) []string { return wrap(plain, e.label, width-indent-labelIndent*font) }
	size := func(e entry) vg.Length { return labelIndent*font + widest(plain, label(e)) }
	isLong := func(e entry) bool { return 2*size(e)+entryGap*font > width-indent }
	rows := l.rows(columns, isLong)
	widths := make([]vg.Length, columns)
	var b box
	for _, row := range rows {
		for j, e := range row {
			b.width = max(b.width, indent+size(e))
			if !isLong(e) {
				widths[j] = max(widths[j], size(e)+entryGap*font)
			}
		}
	}
	across := indent - entryGap*font
	for _, column := range widths {
		across += column
	}
	b.width = max(b.width, across)

	var bands []band
	for i, row := range rows {
		var heading band
		if l.headed && (i == 0 || row[0].origin != rows[i-1][0].origin) {
			heading = paragraph(bold, headings[row[0].origin], width)
			b.width = max(b.width, widest(bold, wrap(bold, headings[row[0].origin], width)))
		}
		if indent == 0 {
			bands, heading = append(bands, heading.spaced(rowGap*font, 0)), band{}
		}
		lines := 1
		for _, e := range row {
			lines = max(lines, len(label(e)))
		}
		bands = append(bands, band{linesHeight(plain, lines) + rowGap*font, func(c draw.Canvas) {
			stack(heading).draw(c)
			c.Min.X += indent
			for j, e := range row {
				e.draw(c, plain, label(e))
				c.Min.X += widths[j]
			}
		}})
	}
	b.band = stack(bands...)
	return b
}

func widest(style text.Style, lines []string) (width vg.Length) {
	for _, line := range lines {
		width = max(width, style.Width(line))
	}
	return width
}

// draw puts the entry's sample at the top left of c, and the lines of its label after it.
func (e entry) draw(c draw.Canvas, style text.Style, label []string) {
	font := style.Font.Size
	y := c.Max.Y - linesHeight(style, 1)/2
	if e.shape != Scatter {
		c.StrokeLine2(e.line(), c.Min.X, y, c.Min.X+sampleWidth*font, y)
	}
	if e.isMarked() {
		e.mark(c, []vg.Point{{X: c.Min.X + sampleWidth*font/2, Y: y}}, min(1, font/usualFont))
	}
	for i, line := range label {
		at := vg.Point{X: c.Min.X + labelIndent*font, Y: c.Max.Y - linesHeight(style, i+1) + rise(style)}
		c.FillText(style, at, line)
	}
}

// inCorner draws the box on white in a corner of a panel's frame.
func (b box) inCorner(c draw.Canvas, corner Place) {
	size := vg.Point{X: b.width + 2*cornerPadding, Y: b.height + 2*cornerPadding}
	c = draw.Crop(c, 1, -1, 1, -1)
	if corner == TopRight || corner == BottomRight {
		c.Min.X = c.Max.X - size.X
	}
	if corner == TopLeft || corner == TopRight {
		c.Min.Y = c.Max.Y - size.Y
	}
	c.Max = c.Min.Add(size)
	c.SetColor(White)
	c.Fill(c.Path())
	b.draw(draw.Crop(c, cornerPadding, 0, 0, -cornerPadding))
}

const cornerPadding vg.Length = 2.5
