// Package plots draws results as SVG, PNG and PDF: line figures, and sheets of
// images and of atoms. It computes no result.
//
// Start with [Figure]. look.go says how each method looks, and style.go what a user may change.
// arrange.go finds room for the panels and the legend, panel.go draws one pair of axes,
// and layout.go stacks the parts of a page.
package plots

import (
	"strings"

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
	Grouped bool     // whether the legend says whose each method is, as in a replication
	Style   Style
}

// Save writes the figure into dir as Name.svg, Name.png and Name.pdf.
func (f Figure) Save(dir string) error { return save(f, dir, f.Name) }

// SVG returns the figure as an svg element. Like PNG and PDF, it fails if the Style cannot be met.
func (f Figure) SVG() ([]byte, error) { return rendering(f.render).as((*drawing.Drawing).SVG) }

// PNG returns the figure as a picture that states its size in print.
func (f Figure) PNG() ([]byte, error) {
	return rendering(f.spelled().render).as((*drawing.Drawing).PNG)
}

// PDF returns the figure as one page with its fonts.
func (f Figure) PDF() ([]byte, error) {
	return rendering(f.spelled().render).as((*drawing.Drawing).PDF)
}

// Narrow returns the figure for a narrow screen: in one column, and without its sizes for print.
func (f Figure) Narrow() Figure {
	f.Columns = 1
	f.Style.Width, f.Style.Height, f.Style.Font, f.Style.Legend = 0, 0, 0, ""
	return f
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
	Names []string       // if set, the axis has a tick at 1, 2 and so on for each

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

// An Origin says whose method a series shows. The legend of a Grouped figure is in this order.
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
