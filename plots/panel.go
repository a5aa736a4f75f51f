package plots

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/internal/report/drawing"
	"gvcsr/results"
)

// maxMarkers is how many markers a line gets at most.
const maxMarkers = 14

// shown returns the points of a series that have a place on the axes.
func (p Panel) shown(s Series) []results.Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(at results.Point) bool { return !p.X.shows(at.X) || !p.Y.shows(at.Y) })
}

// gaps says what the panel should show and does not.
func (p Panel) gaps() []string {
	var gaps []string
	for _, missing := range p.Missing {
		gaps = append(gaps, "Missing: "+missing)
	}
	for _, s := range p.Series {
		reason := "not finite"
		if p.X.Log || p.Y.Log {
			reason = "not finite, or not positive on a logarithmic axis"
		}
		if lost := len(s.Points) - len(p.shown(s)); lost > 0 {
			gaps = append(gaps, fmt.Sprintf("Not shown: %d of %d points of %s (%s)", lost, len(s.Points), s.label(), reason))
		} else if len(s.Points) == 0 {
			gaps = append(gaps, "Missing: "+s.label()+" has no points")
		}
	}
	return gaps
}

func (p Panel) draw(c draw.Canvas, list entries) {
	var xs, ys []float64
	for _, s := range p.Series {
		for _, at := range p.shown(s) {
			xs, ys = append(xs, at.X), append(ys, at.Y)
		}
	}
	chart := plot.New()
	chart.BackgroundColor = nil
	p.X.apply(&chart.X, xs)
	p.Y.apply(&chart.Y, ys)
	chart.X.Label.Text = shorten(chart.X.Label.TextStyle, p.X.Label, c.Size().X-30)
	chart.Y.Label.Text = shorten(chart.X.Label.TextStyle, p.Y.Label, c.Size().Y-20)
	chart.Add(curves{p, list, len(xs) == 0})
	if p.Title != "" {
		style := drawing.Text(8.5, true)
		style.XAlign = draw.XCenter
		c.Max.Y -= 12
		area := chart.DataCanvas(c)
		c.FillText(style, vg.Point{X: area.Center().X, Y: c.Max.Y + 2}, shorten(style, p.Title, area.Size().X))
	}
	chart.Draw(c)
}

// curves is the plot.Plotter of all that lies within a panel's frame.
type curves struct {
	Panel
	entries entries
	empty   bool
}

func (p curves) Plot(c draw.Canvas, chart *plot.Plot) {
	drawGrid(c, chart)
	if p.empty {
		style := drawing.Text(9, false)
		style.Color, style.XAlign, style.YAlign = grey, draw.XCenter, draw.YCenter
		c.FillText(style, c.Center(), "No points to show")
	}
	toX, toY := chart.Transforms(&c)
	var tags []tag
	var lines [][]vg.Point
	// Filled markers come last, so that the methods under test lie on top.
	for _, onTop := range []bool{false, true} {
		for n, s := range p.Series {
			e := p.entries[p.entries.find(s)]
			if e.solid != onTop {
				continue
			}
			var line, marks []vg.Point
			points := p.shown(s)
			stride := (len(points) + maxMarkers - 1) / maxMarkers
			tagged := s.Shape == Scatter || s.Shape == Labelled
			for i, point := range points {
				at := vg.Point{X: toX(point.X), Y: toY(point.Y)}
				line = append(line, at)
				// Thinned markers are staggered, or those of coinciding lines would hide each other.
				if c.Contains(at) && (tagged || i%stride == n*stride/len(p.Series)) {
					marks = append(marks, at)
				}
				if c.Contains(at) && tagged {
					tags = append(tags, tag{at, point.Label})
				}
			}
			if s.Shape != Scatter && len(line) > 1 {
				c.StrokeLines(e.line(), c.ClipLinesXY(line)...)
				lines = append(lines, line)
			}
			if s.Shape != Bound || len(line) == 1 {
				e.mark(c, marks)
			}
		}
	}
	drawTags(c, tags, lines)
}

func drawGrid(c draw.Canvas, chart *plot.Plot) {
	toX, toY := chart.Transforms(&c)
	faint := draw.LineStyle{Color: ink(0xe4e4e4), Width: 0.4}
	for _, tick := range chart.X.Tick.Marker.Ticks(chart.X.Min, chart.X.Max) {
		if !tick.IsMinor() {
			c.StrokeLine2(faint, toX(tick.Value), c.Min.Y, toX(tick.Value), c.Max.Y)
		}
	}
	for _, tick := range chart.Y.Tick.Marker.Ticks(chart.Y.Min, chart.Y.Max) {
		if !tick.IsMinor() {
			c.StrokeLine2(faint, c.Min.X, toY(tick.Value), c.Max.X, toY(tick.Value))
		}
	}
	c.SetLineStyle(draw.LineStyle{Color: black, Width: 0.5})
	c.Stroke(c.Path())
}
