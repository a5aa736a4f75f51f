// Package plots draws results: line figures as SVG, PNG and PDF, sheets of
// images and of atoms, and the HTML report. It computes no result.
package plots

import "gvcsr/results"

// A Figure is a grid of panels with one legend.
type Figure struct {
	Name    string // base name of its files
	Title   string
	Panels  []Panel
	Columns int      // of the grid; 0 lets the number of panels decide
	Mark    string   // a warning about the data, shown in a band on top
	Notes   []string // footnotes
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
	Range *results.Range // nil fits the data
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
	// Name chooses the colour and the marker: that of the method of this name,
	// or else one that no other series of the figure has.
	Name   string
	Label  string // in the legend; empty for the method's usual label, or else Name
	Origin Origin
	Shape  Shape
	Points []results.Point // those that the axes cannot show are counted in a footnote
}

// An Origin says whose method a series shows. The legend is grouped by it.
type Origin int

// The origins.
const (
	ByName  Origin = iota // that of the method that Name names, or begins with; else Other
	Paper                 // proposed in the paper, or compared with there
	Control               // a baseline that the paper lacks
	Project               // this project's own
	Other                 // a user's method or an imported curve
)

// A Shape says how the points of a series are drawn.
type Shape int

// The shapes.
const (
	Markers Shape = iota // a line with markers, thinned out if there are many points
	Bound                // a dashed line without markers
	Scatter              // markers alone, each with its point's label
)
