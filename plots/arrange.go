package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/plots/internal/drawing"
)

const (
	maxColumns = 4 // unless a stated height needs more
	manyPanels = 9 // more than these are drawn small, to fit one page
)

// The lengths of a panel, in sizes of the font.
const (
	leastFrameWidth  vg.Length = 6
	leastFrameHeight vg.Length = 4
	goodCellWidth    vg.Length = 13 // the least for which a figure takes a further column by itself
	roomyCellWidth   vg.Length = 20 // narrower panels share the labels of their axes
)

// An arrangement is a figure on its page, with its panels in a grid.
type arrangement struct {
	page
	words   frame
	panels  []Panel // with their ranges and letters
	legend  legend
	columns int

	above, below band // of the grid: a legend, or what the axes are
	beside       box  // a legend to the right of the grid
	inGrid       box  // a legend in a free cell
	inPanel      box  // a legend in a corner of the first panel
	corner       Place

	sharedX, sharedY string // labels that stand once for all panels
	cell             vg.Point
	margins          margins
}

func (f Figure) render() (*drawing.Drawing, error) {
	a, err := f.arranged()
	if err != nil {
		return nil, err
	}
	return a.compose(a.words, stack(a.above, a.body(), a.below)), nil
}

// Check reports why the figure cannot be drawn in its Style, if it cannot.
func (f Figure) Check() error {
	_, err := f.spelled().arranged()
	return err
}

// arranged chooses the number of columns: the usual one if the height is free,
// and else that which gives the largest panels.
func (f Figure) arranged() (*arrangement, error) {
	var err error
	f.Panels, err = f.Style.ranged(f.Panels)
	if err != nil {
		return nil, err
	}
	best := f.inColumns(f.columns())
	if f.Style.Height > 0 && f.Columns == 0 {
		for columns := 1; columns <= min(len(f.Panels), 2*maxColumns); columns++ {
			a := f.inColumns(columns)
			if a.merit() > best.merit() {
				best = a
			}
		}
	}
	if !f.Style.isSized() && f.Style.Legend == "" && f.Columns <= maxColumns {
		return best, nil // its height grows with its words
	}
	return best, best.check()
}

func (f Figure) columns() int {
	n := len(f.Panels)
	if f.Columns > 0 {
		return max(1, min(f.Columns, n))
	}
	columns := 2
	if n > manyPanels {
		columns = maxColumns
	} else if n == 3 || n > 6 {
		columns = 3
	}
	p := f.Style.page(fullWidth)
	if f.Style.Legend == Beside {
		p.width -= f.legend().tall(p.font, p.besideWidth()).width
	}
	return max(1, min(columns, n, int(p.inner()/(goodCellWidth*p.font))))
}

// besideWidth is the most that a legend may take beside the panels.
func (p page) besideWidth() vg.Length { return 0.4 * p.inner() }

func (f Figure) inColumns(columns int) *arrangement {
	a := &arrangement{page: f.Style.page(fullWidth), panels: fitted(f.Panels), legend: f.legend(), columns: columns}
	a.words = f.Style.frame(f.Title, f.Mark, f.gaps(), f.Notes)
	if columns == 1 && f.Style.Legend != Beside {
		a.page = f.Style.page(singleWidth)
	}
	n := len(a.panels)
	small := n > manyPanels && columns >= maxColumns
	if small && !f.Style.isSized() {
		a.font = 7
	}
	if f.Style.Legend == Beside {
		a.beside = a.legend.tall(a.font, a.besideWidth())
	}
	a.shareLabels(small)
	if n > 1 && n <= 26 && !small {
		for i := range a.panels {
			a.panels[i].Title = fmt.Sprintf("(%c) %s", 'a'+i, a.panels[i].Title)
		}
	}
	a.placeLegend(f.Style.Legend)
	a.size(small)
	if f.Style.Legend.isCorner() {
		a.corner, a.inPanel = f.Style.Legend, a.legend.tall(a.font, a.frameSize().X-3*cornerPadding)
	}
	if f.Style.Legend == "" && n%columns != 0 {
		a.tryFreeCell(small)
	}
	return a
}

// shareLabels takes from narrow panels the labels that they have in common.
// Small ones have no room for the others either, which a caption then gives.
func (a *arrangement) shareLabels(small bool) {
	if len(a.panels) < 2 || divide(a.gridWidth(), a.columns, a.gutter().X) >= roomyCellWidth*a.font {
		return
	}
	first := a.panels[0]
	sameX := !slices.ContainsFunc(a.panels, func(p Panel) bool { return p.X.Label != first.X.Label })
	sameY := !slices.ContainsFunc(a.panels, func(p Panel) bool { return p.Y.Label != first.Y.Label })
	captioned := small && (!sameX || !sameY)
	if captioned {
		a.above = paragraph(a.text(), axesCaption(a.panels), a.inner()).spaced(0, 5)
	}
	if sameX && !captioned {
		a.sharedX = first.X.Label
	}
	if sameY && !captioned {
		a.sharedY = first.Y.Label
	}
	for i := range a.panels {
		if sameX || captioned {
			a.panels[i].X.Label = ""
		}
		if sameY || captioned {
			a.panels[i].Y.Label = ""
		}
	}
}

func axesCaption(panels []Panel) string {
	var kinds []string
	titles := map[string][]string{}
	for _, p := range panels {
		kind := p.Y.Label + " against " + p.X.Label
		if titles[kind] == nil {
			kinds = append(kinds, kind)
		}
		titles[kind] = append(titles[kind], p.Title)
	}
	caption := "Each panel: " + kinds[0] + "."
	for _, kind := range kinds[1:] {
		caption += " But in " + strings.Join(titles[kind], "; ") + ": " + kind + "."
	}
	return caption
}

func (a *arrangement) placeLegend(place Place) {
	across := a.legend.wide(a.font, a.inner()).centred()
	if place == Above {
		a.above = stack(across.spaced(0, a.font/2), a.above)
	}
	if place == Below || place == "" {
		a.below = across.spaced(a.font/2, 0)
	}
}

// tryFreeCell moves the legend into the grid if it fits there without wrapping.
func (a *arrangement) tryFreeCell(small bool) {
	key := a.legend.tall(a.font, a.inner())
	if key.width <= a.cell.X && key.height <= a.cell.Y {
		a.inGrid, a.below = key, band{}
		a.size(small)
	}
}

func (a *arrangement) text() text.Style { return drawing.Text(a.font, false) }

func (a *arrangement) gutter() vg.Point { return vg.Point{X: 0.6 * a.font, Y: 0.7 * a.font} }

func (a *arrangement) rows() int { return max(1, (len(a.panels)+a.columns-1)/a.columns) }

func (a *arrangement) gridWidth() vg.Length {
	if a.beside.height == 0 {
		return a.inner()
	}
	return a.inner() - a.beside.width - a.font
}

// sharedLabels returns the lines of the labels that stand below the grid and to its left.
func (a *arrangement) sharedLabels() (x, y []string) {
	return wrap(a.text(), a.sharedX, a.gridWidth()), wrap(a.text(), a.sharedY, a.gridHeight())
}

func (a *arrangement) gridHeight() vg.Length {
	return vg.Length(a.rows())*(a.cell.Y+a.gutter().Y) - a.gutter().Y
}

// aroundGrid returns the height of all but the grid.
func (a *arrangement) aroundGrid() vg.Length {
	x, _ := a.sharedLabels()
	around := stack(a.head(a.words), a.above, a.below, a.foot(a.words))
	return around.height + linesHeight(a.text(), len(x)) + 2*a.margin
}

// size sets the cells and their margins. The room for upright labels and ticks depends on the height,
// and the height on how the other words wrap in the width that is left, so a first round estimates both.
func (a *arrangement) size(small bool) {
	a.cell.Y = roomyCellWidth * a.font
	for range 2 {
		_, y := a.sharedLabels()
		a.cell.X = divide(a.gridWidth()-linesHeight(a.text(), len(y)), a.columns, a.gutter().X)
		a.margins = marginsOf(a.panels, a.font, a.cell)
		if a.height > 0 {
			a.cell.Y = divide(a.height-a.aroundGrid(), a.rows(), a.gutter().Y)
		} else {
			a.cell.Y = a.usualFrameHeight(small) + a.margins.top + a.margins.bottom
			a.cell.Y = max(a.cell.Y, divide(a.beside.height, a.rows(), a.gutter().Y))
		}
	}
	_, y := a.sharedLabels()
	a.cell.X = divide(a.gridWidth()-linesHeight(a.text(), len(y)), a.columns, a.gutter().X)
	a.margins = marginsOf(a.panels, a.font, a.cell)
}

func (a *arrangement) usualFrameHeight(small bool) vg.Length {
	width := a.frameSize().X
	height := min(width, 0.45*width+50)
	if small {
		height = 0.65 * width
	} else if a.rows() > 2 && a.columns > 1 {
		height = min(0.8*width, 150) // so that three rows fit a page
	}
	return max(height, (leastFrameHeight+1)*a.font)
}

func (a *arrangement) frameSize() vg.Point {
	m := a.margins
	return a.cell.Sub(vg.Point{X: m.left + m.right, Y: m.top + m.bottom})
}

// merit is the height of the largest frame of a good shape within a panel's, and 0 if the figure does not fit.
func (a *arrangement) merit() vg.Length {
	if a.check() != nil {
		return 0
	}
	return min(a.frameSize().X/1.2, a.frameSize().Y)
}

// check says what keeps the panels from having room.
func (a *arrangement) check() error {
	frame := a.frameSize()
	if least := leastFrameWidth * a.font; frame.X < least {
		const fault = "a width of %s leaves each of %d columns of panels %s, and text of %g pt needs %s; " +
			"give it more width, a smaller font, fewer columns or the legend below"
		return fmt.Errorf(fault, inches(a.width), a.columns, inches(max(0, frame.X)), a.font, inches(least))
	}
	lacking := max(vg.Length(a.rows())*(leastFrameHeight*a.font-frame.Y), a.beside.height-a.gridHeight())
	if lacking > 0.01 {
		const fault = "a height of %s is too little for text of %g pt: the legend takes %s, and the title, warning " +
			"and footer %s; give it a height of %s or more, or a smaller font, or leave some of those out"
		legend := cmp.Or(a.beside.height, a.above.height+a.below.height)
		words := a.head(a.words).height + a.foot(a.words).height
		return fmt.Errorf(fault, inches(a.height), a.font, inches(legend), inches(words), inches(a.height+lacking+0.4))
	}
	if a.inPanel.height+3*cornerPadding > frame.Y {
		const fault = "the legend is %s high and does not fit into a panel of %s; put it below, above or to the right"
		return fmt.Errorf(fault, inches(a.inPanel.height), inches(frame.Y))
	}
	return nil
}

// body is the grid with its shared labels, and the legend if that stands within or beside it.
func (a *arrangement) body() band {
	n := len(a.panels)
	cells := n
	if a.inGrid.height > 0 {
		cells++
	}
	panels := grid(cells, a.columns, a.cell, a.gutter(), func(c draw.Canvas, i int) {
		if i == n {
			a.inGrid.centred().draw(c)
			return
		}
		a.drawPanel(c, i)
	})
	x, y := a.sharedLabels()
	return band{a.gridHeight() + linesHeight(a.text(), len(x)), func(c draw.Canvas) {
		whole := c
		c.Max.X, c.Min.Y = c.Min.X+a.gridWidth(), c.Max.Y-a.gridHeight()
		frames := a.margins.within(draw.Crop(c, linesHeight(a.text(), len(y)), 0, 0, 0))
		centreUpright(c, a.text(), frames.Center().Y, y)
		centre(draw.Crop(c, 0, 0, 0, -c.Size().Y), a.text(), frames.Center().X, x)
		panels.draw(draw.Crop(c, linesHeight(a.text(), len(y)), 0, 0, 0))

		c.Min.X, c.Max.X = whole.Max.X-a.beside.width, whole.Max.X
		if a.beside.height > 0 {
			a.beside.centred().draw(c)
		}
	}}
}
