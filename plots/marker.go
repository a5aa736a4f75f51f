package plots

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

type marker int

const (
	circle marker = iota
	square
	diamond
	up
	down
	left
	right
	pentagon
	star
	bowtie
	hourglass
	plus
	cross
	asterisk
)

// isStrokes reports whether the marker has no inside.
func (m marker) isStrokes() bool { return m >= plus }

// polygons gives each marker's corners, the direction of the first in degrees,
// and a radius at which all markers look equally large.
var polygons = [...]struct {
	corners       int
	angle, radius float64
}{
	square: {4, 45, 1.25}, diamond: {4, 90, 1.3}, pentagon: {5, 90, 1.2}, star: {10, 90, 1.6},
	up: {3, 90, 1.35}, down: {3, 270, 1.35}, left: {3, 180, 1.35}, right: {3, 0, 1.35},
	bowtie: {4, 135, 1.4}, hourglass: {4, 45, 1.4}, plus: {4, 0, 1.45}, cross: {4, 45, 1.4}, asterisk: {6, 90, 1.4},
}

func (m marker) addTo(path *vg.Path, at vg.Point, size vg.Length) {
	if m == circle {
		path.Move(at.Add(vg.Point{X: size}))
		path.Arc(at, size, 0, 2*math.Pi)
		path.Close()
		return
	}
	shape := polygons[m]
	corner := func(i int) vg.Point {
		sin, cos := math.Sincos((shape.angle/360 + float64(i)/float64(shape.corners)) * 2 * math.Pi)
		radius := size * vg.Length(shape.radius)
		if m == star && i%2 == 1 {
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
		if (m == bowtie || m == hourglass) && i > 1 {
			path.Line(corner(5 - i)) // a square with two corners swapped
		} else {
			path.Line(corner(i))
		}
	}
	path.Close()
}

// markStyle returns the size of the entry's markers, their fill and their edge. Those of this
// project's methods are larger and have a black edge. Open ones are white, to hide the line.
func (e entry) markStyle() (size vg.Length, fill ink, edge draw.LineStyle) {
	size, fill, edge = 2.1, white, draw.LineStyle{Color: e.ink, Width: 0.8}
	if e.solid {
		fill = e.ink
	}
	if e.marker.isStrokes() {
		edge.Width = 1
	} else if e.origin == Project {
		size, edge = 2.4, draw.LineStyle{Color: black, Width: 0.4}
	}
	return size, fill, edge
}

// mark draws the entry's marker at each point, at a share of its usual size.
func (e entry) mark(c draw.Canvas, points []vg.Point, scale vg.Length) {
	size, fill, edge := e.markStyle()
	var path vg.Path
	for _, p := range points {
		e.marker.addTo(&path, p, size*scale)
	}
	if !e.marker.isStrokes() {
		c.SetColor(fill)
		c.Fill(path)
	}
	edge.Width *= scale
	c.SetLineStyle(edge)
	c.Stroke(path)
}
