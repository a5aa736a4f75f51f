package plots

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/plots/internal/drawing"
)

// A tag is the label of a point.
type tag struct {
	at   vg.Point
	text string
}

// drawTags puts each tag at the nearest place where it covers least, and draws
// a thread to its point if that is far.
func drawTags(c draw.Canvas, font vg.Length, tags []tag, lines [][]vg.Point) {
	const near = 4
	style := drawing.Text(font, false)
	style.Color, style.XAlign, style.YAlign = Ink(0x333333), draw.XCenter, draw.YCenter
	var occupied []vg.Rectangle
	for _, t := range tags {
		occupied = append(occupied, around(t.at, vg.Point{X: 3, Y: 3}))
	}
	for _, t := range tags {
		text := shorten(style, t.text, c.Size().X*0.8)
		if text == "" {
			continue
		}
		half := vg.Point{X: style.Width(text)/2 + 0.5, Y: 0.55 * font}
		var best, threadEnd vg.Point
		least := math.Inf(1)
		for distance := vg.Length(near); distance < 45; distance += 6 {
			for _, way := range tagWays {
				end := t.at.Add(way.Scale(distance / vg.Length(math.Hypot(float64(way.X), float64(way.Y)))))
				centre := end.Add(vg.Point{X: way.X * half.X, Y: way.Y * half.Y})
				cost := float64(distance) + covered(c, around(centre, half), occupied, lines)
				for _, written := range occupied[len(tags):] {
					cost += 30 * crossings(written, []vg.Point{t.at, end})
				}
				if cost < least {
					least, best, threadEnd = cost, centre, end
				}
			}
		}
		if gap := threadEnd.Sub(t.at); gap.Dot(gap) > 2*near*near {
			c.StrokeLines(draw.LineStyle{Color: Grey, Width: 0.3}, []vg.Point{t.at, threadEnd})
			lines = append(lines, []vg.Point{t.at, threadEnd})
		}
		c.FillText(style, best, text)
		occupied = append(occupied, around(best, half))
	}
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

// covered prices what a box would hide, in points of distance that it is worth going to avoid it.
func covered(c draw.Canvas, box vg.Rectangle, occupied []vg.Rectangle, lines [][]vg.Point) float64 {
	cost := 0.0
	if !c.Contains(box.Min) || !c.Contains(box.Max) {
		cost += 1000
	}
	for _, other := range occupied {
		if box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y {
			cost += 100
		}
	}
	return cost + 20*crossings(box, lines...)
}

func crossings(box vg.Rectangle, lines ...[]vg.Point) float64 {
	within := draw.Canvas{Rectangle: box}
	return float64(len(within.ClipLinesXY(lines...)))
}

// tagWays are the sides of its point on which a label is tried, the best first.
var tagWays = []vg.Point{{X: 1}, {Y: 1}, {Y: -1}, {X: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}, {X: -1, Y: -1}}
