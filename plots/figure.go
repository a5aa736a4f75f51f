// Package plots draws results as SVG, PNG and PDF: line figures, and sheets of
// images and of atoms. It computes no result.
//
// Start with [Figure]. style.go says how each method looks, panel.go draws one
// pair of axes, and layout.go stacks the parts of a page.
package plots

import (
	"fmt"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg/draw"

	"gvcsr/plots/internal/drawing"
	"gvcsr/results"
)

// A Figure is a grid of panels with one legend.
type Figure struct {
	Name    string // base name of its files
	Title   string
	Panels  []Panel
	Columns int      // of the grid; 0 lets the number of panels decide
	Mark    string   // a warning about the data, shown in a band on top
	Notes   []string // footnotes
}

// Save writes the figure into dir as Name.svg, Name.png and Name.pdf.
func (f Figure) Save(dir string) error {
	return save(filepath.Join(dir, f.Name), f.render(), f.spelled().render())
}

// SVG returns the figure as an svg element.
func (f Figure) SVG() ([]byte, error) { return f.render().SVG() }

const (
	maxColumns = 4 // keeps panels wide enough for their tick labels
	manyPanels = 9 // more than these are drawn small, to fit one page
)

func (f Figure) columns() int {
	columns, n := f.Columns, len(f.Panels)
	switch {
	case columns > 0:
	case n > manyPanels:
		columns = maxColumns
	case n == 3 || n > 6:
		columns = 3
	default:
		columns = 2
	}
	return max(1, min(columns, n, maxColumns))
}

func (f Figure) render() *drawing.Drawing {
	columns, n, page := f.columns(), len(f.Panels), fullWidth
	if columns == 1 {
		page = singleWidth
	}
	width := cellWidth(page, columns)
	height := 0.5*width + 92
	list, panels := entriesOf(f.Panels), fitted(f.Panels)
	small := n > manyPanels && columns == maxColumns
	if small {
		height = 0.82 * width
	} else if n > 2*columns && columns > 1 {
		height = min(height, 190) // so that three rows fit a page
	}
	key := columnLegend(list, width, height)
	inGrid := n%columns != 0 && key.height > 0
	cells := n
	if inGrid {
		cells++
	}
	body := grid(cells, columns, width, height, func(c draw.Canvas, i int) {
		if i == n {
			key.draw(c)
			return
		}
		panel := panels[i]
		if n > 1 && n <= 26 && !small {
			panel.Title = fmt.Sprintf("(%c) %s", 'a'+i, panel.Title)
		}
		panel.draw(c, list, small)
	})
	if small {
		axes := paragraph(drawing.Text(8, false), axesCaption(panels), page-2*pageMargin, 5)
		body = append([]band{axes}, body...)
	}
	if !inGrid {
		body = append(body, legend(list, page-2*pageMargin))
	}
	return compose(page, f.Title, f.Mark, body, f.Footnotes())
}

// axesCaption stands for the labels of the axes, for which small panels have no room.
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

// gaps returns a footnote for each thing that is not shown, with the panels that lack it.
func (f Figure) gaps() []string {
	var notes []string
	places := map[string][]string{}
	for _, panel := range f.Panels {
		for _, gap := range panel.gaps() {
			if places[gap] == nil {
				notes = append(notes, gap)
			}
			places[gap] = append(places[gap], panel.Title)
		}
	}
	for i, gap := range notes {
		notes[i] = strings.TrimSuffix(gap, ".")
		if len(places[gap]) < len(f.Panels) {
			notes[i] += ", in " + strings.Join(places[gap], "; ")
		}
		notes[i] += "."
	}
	return notes
}

// A Panel is one pair of axes.
type Panel struct {
	Title   string
	X, Y    Axis
	Series  []Series
	Missing []string // curves that should be here and are not, each with the reason
}

// An Axis has a label, which should give the unit.
type Axis struct {
	Label string
	Log   bool
	Range *results.Range // nil fits the data, of all panels if they are alike

	counts bool // all values are whole numbers, so ticks should be too
}

// AxisOf returns an axis with the usual label of a quantity.
func AxisOf(q results.Quantity) Axis {
	switch q {
	case results.BPP:
		return Axis{Label: "Rate (bits per pixel)"}
	case results.PSNR, results.UnquantisedPSNR:
		return Axis{Label: "PSNR (dB)"}
	case results.Nonzeros, results.UnquantisedNonzeros:
		return Axis{Label: "Nonzero coefficients per patch"}
	case results.Step:
		return Axis{Label: "Quantiser step (grey levels)"}
	case results.Seconds:
		return Axis{Label: "Time per image (s)", Log: true}
	default:
		return Axis{Label: string(q)}
	}
}

// A Series is a curve in a panel.
type Series struct {
	// Name gives a series without a Look the same one in every figure, as far as that is free.
	Name   string
	Label  string // in the legend; empty for Name
	Look   Look   // kept unless an earlier series of the figure has its marker
	Origin Origin
	Shape  Shape
	Points []results.Point // those that the axes cannot show are counted in a footnote
	Spread []results.Range // if set, a range of Y for each point, drawn as a bar
}

// An Origin says whose method a series shows. The legend is grouped by it.
type Origin int

// The origins.
const (
	Unstated  Origin = iota // shown as Other
	Paper                   // proposed in the paper, or compared with there
	Control                 // a baseline that the paper lacks
	Project                 // this project's own
	Other                   // a user's method or an imported curve
	Reference               // a standard codec among sparse coders
)

// A Shape says how the points of a series are drawn.
type Shape int

// The shapes.
const (
	Markers Shape = iota // a line with markers, thinned out if there are many points
	Bound                // a dashed line without markers
	Scatter              // markers alone, each with its point's label
)
