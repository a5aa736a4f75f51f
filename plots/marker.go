package plots

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Marker is the symbol at a curve's points.
type Marker int

// The markers.
const (
	Circle Marker = iota
	Square
	Diamond
	Up
	Down
	Left
	Right
	Pentagon
	Star
	Bowtie
	Hourglass
	Plus
	Cross
	Asterisk
)

// isStrokes reports whether the marker has no inside.
func (m Marker) isStrokes() bool { return m >= Plus }

// polygons gives each marker's corners, the direction of the first in degrees,
// and a radius at which all markers look equally large.
var polygons = [...]struct {
	corners       int
	angle, radius float64
}{
	Square: {4, 45, 1.25}, Diamond: {4, 90, 1.3}, Pentagon: {5, 90, 1.2}, Star: {10, 90, 1.6},
	Up: {3, 90, 1.35}, Down: {3, 270, 1.35}, Left: {3, 180, 1.35}, Right: {3, 0, 1.35},
	Bowtie: {4, 135, 1.4}, Hourglass: {4, 45, 1.4}, Plus: {4, 0, 1.45}, Cross: {4, 45, 1.4}, Asterisk: {6, 90, 1.4},
}

func (m Marker) addTo(path *vg.Path, at vg.Point, size vg.Length) {
	if m == Circle {
		path.Move(at.Add(vg.Point{X: size}))
		path.Arc(at, size, 0, 2*math.Pi)
		path.Close()
		return
	}
	shape := polygons[m]
	corner := func(i int) vg.Point {
		sin, cos := math.Sincos((shape.angle/360 + float64(i)/float64(shape.corners)) * 2 * math.Pi)
		radius := size * vg.Length(shape.radius)
		if m == Star && i%2 == 1 {
			radius *= 0.45
		}
		return at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
	}
	if m.isStrokes() {
		for i := range shape.corners / 2 {
			path.Move(corner(i))
			path.Line(corner(i + shape.corners/2))
		}
		return
	}
	path.Move(corner(0))
	for i := 1; i < shape.corners; i++ {
		if (m == Bowtie || m == Hourglass) && i > 1 {
			path.Line(corner(5 - i)) // a square with two corners swapped
		} else {
			path.Line(corner(i))
		}
	}
	path.Close()
}

// markStyle returns the size of the entry's markers, their fill and their edge. Those of this
// project's methods are larger and have a black edge. Open ones are white, to hide the line.
func (e entry) markStyle() (size vg.Length, fill Ink, edge draw.LineStyle) {
	size, fill, edge = 2.1, White, draw.LineStyle{Color: e.Ink, Width: 0.8}
	if e.Solid {
		fill = e.Ink
	}
	if e.Marker.isStrokes() {
		edge.Width = 1
	} else if e.origin == Project {
		size, edge = 2.4, draw.LineStyle{Color: Black, Width: 0.4}
	}
	return size, fill, edge
}

// mark draws the entry's marker at each point, at a share of its usual size.
func (e entry) mark(c draw.Canvas, points []vg.Point, scale vg.Length) {
	size, fill, edge := e.markStyle()
	var path vg.Path
	for _, p := range points {
		e.Marker.addTo(&path, p, size*scale)
	}
	if !e.Marker.isStrokes() {
		c.SetColor(fill)
		c.Fill(path)
	}
	edge.Width *= scale
	c.SetLineStyle(edge)
	c.Stroke(path)
}
