package plots

import (
	"image/color"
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
	hexagon
	star
	plus
	cross
)

// polygons gives each marker's corners, the direction of the first in degrees,
// and a radius at which all markers look equally large.
var polygons = [...]struct {
	corners       int
	angle, radius float64
}{
	square: {4, 45, 1.25}, diamond: {4, 90, 1.3}, hexagon: {6, 90, 1.15}, star: {10, 90, 1.6},
	up: {3, 90, 1.35}, down: {3, 270, 1.35}, left: {3, 180, 1.35}, right: {3, 0, 1.35},
	plus: {4, 0, 1.35}, cross: {4, 45, 1.35},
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
	if m == plus || m == cross {
		for i := range 2 {
			path.Move(corner(i))
			path.Line(corner(i + 2))
		}
		return
	}
	path.Move(corner(0))
	for i := 1; i < shape.corners; i++ {
		path.Line(corner(i))
	}
	path.Close()
}

// mark draws the entry's marker at each point. Those of this project's methods
// are larger and have a black edge.
func (e entry) mark(c draw.Canvas, points []vg.Point) {
	size, edge := vg.Length(1.9), draw.LineStyle{Color: e.ink, Width: 0.7}
	if e.origin == Project {
		size, edge = 2.3, draw.LineStyle{Color: color.Black, Width: 0.4}
	}
	var path vg.Path
	for _, p := range points {
		e.marker.addTo(&path, p, size)
	}
	if e.marker == plus || e.marker == cross {
		edge = draw.LineStyle{Color: e.ink, Width: 0.9}
	} else if e.solid || e.origin == Project {
		c.SetColor(e.ink)
		c.Fill(path)
	}
	c.SetLineStyle(edge)
	c.Stroke(path)
}
