package plots

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
)

// A Key is a line of a figure's legend, for those who draw its curves by other means.
// Lengths are in points, and colours are written as in CSS.
type Key struct {
	Label string
	Group string // empty if the legend has no headings
	Shape Shape

	Colour string
	Width  float64
	Dashes []float64

	Marker     string // an SVG path about the origin; empty for none
	Fill, Edge string // of the marker
	EdgeWidth  float64
}

// Keys returns the figure's legend, and for each series of each panel the index of its key.
func (f Figure) Keys() (keys []Key, places [][]int) {
	list := f.legend()
	for _, e := range list.entries {
		line := e.line()
		size, fill, edge := e.markStyle()
		key := Key{
			Label: e.label, Shape: e.shape, Colour: e.Ink.css(), Width: line.Width.Points(),
			Marker: e.Marker.svg(size), Fill: fill.css(), Edge: edge.Color.(Ink).css(), EdgeWidth: edge.Width.Points(),
		}
		if !e.isMarked() {
			key.Marker = ""
		}
		if list.headed {
			key.Group = headings[e.origin]
		}
		for _, length := range line.Dashes {
			key.Dashes = append(key.Dashes, hundredths(length))
		}
		keys = append(keys, key)
	}
	places = make([][]int, len(f.Panels))
	for i, panel := range f.Panels {
		for _, s := range panel.Series {
			places[i] = append(places[i], list.find(s))
		}
	}
	return keys, places
}

// Footnotes returns what stands below the figure: each thing that is not shown, and then its Notes.
func (f Figure) Footnotes() []string { return append(f.gaps(), f.Notes...) }

func (i Ink) css() string { return fmt.Sprintf("#%06x", uint32(i)) }

func hundredths(length vg.Length) float64 { return math.Round(100*length.Points()) / 100 }

func (m Marker) svg(size vg.Length) string {
	var path vg.Path
	m.addTo(&path, vg.Point{}, size)
	var out strings.Builder
	for _, part := range path {
		x, y, r := hundredths(part.Pos.X), hundredths(-part.Pos.Y), hundredths(part.Radius)
		switch part.Type {
		case vg.MoveComp:
			fmt.Fprintf(&out, "M%g %g", x, y)
		case vg.LineComp:
			fmt.Fprintf(&out, "L%g %g", x, y)
		case vg.ArcComp:
			fmt.Fprintf(&out, "a%[1]g %[1]g 0 1 0 %[2]g 0a%[1]g %[1]g 0 1 0 %[3]g 0", r, -2*r, 2*r)
		case vg.CloseComp:
			out.WriteString("z")
		}
	}
	return out.String()
}
