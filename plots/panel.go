package plots

import (
	"fmt"
	"math"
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

// fitted returns copies of the panels in which every axis has a range.
func fitted(panels []Panel) []Panel {
	panels = slices.Clone(panels)
	var freeX, freeY []*Axis
	for i := range panels {
		p := &panels[i]
		var xs, ys []float64
		for _, s := range p.Series {
			for _, at := range p.shown(s) {
				xs, ys = append(xs, at.X), append(ys, at.Y)
			}
		}
		if p.X.Range == nil {
			freeX = append(freeX, &p.X)
		}
		if p.Y.Range == nil {
			freeY = append(freeY, &p.Y)
		}
		p.X.counts = len(xs) > 1 && !slices.ContainsFunc(xs, func(x float64) bool { return x != math.Round(x) })
		p.X.Range, p.Y.Range = p.X.limits(xs), p.Y.limits(ys)
	}
	share(freeX)
	share(freeY)
	return panels
}

func (p Panel) draw(c draw.Canvas, list entries) {
	const titleHeight, labelHeight, tickRoom, overhang = 13, 12, 22, 3
	if p.Title != "" {
		c.Max.Y -= titleHeight
	}
	inner := draw.Crop(c, labelHeight, -overhang, labelHeight, 0)
	length := inner.Size().Sub(vg.Point{X: tickRoom, Y: labelHeight})
	chart := plot.New()
	chart.BackgroundColor = nil
	p.X.apply(&chart.X, func(label string) float64 { return float64((tickStyle().Width(label) + 5) / length.X) })
	p.Y.apply(&chart.Y, func(string) float64 { return float64(10 / length.Y) })
	chart.Add(curves{p, list})
	// Frames line up unless a panel's tick labels are unusually long.
	inner.Min.X += max(0, inner.Min.X+tickRoom-chart.DataCanvas(inner).Min.X)
	chart.Draw(inner)

	// Gonum would narrow a logarithmic axis to make room for its label, so labels are drawn here.
	frame := chart.DataCanvas(inner)
	title, label := drawing.Text(8.5, true), drawing.Text(8, false)
	title.XAlign, label.XAlign = draw.XCenter, draw.XCenter
	c.FillText(title, vg.Point{X: frame.Center().X, Y: c.Max.Y + 3.5}, shorten(title, p.Title, frame.Size().X))
	c.FillText(label, vg.Point{X: frame.Center().X, Y: c.Min.Y + 1}, shorten(label, p.X.Label, frame.Size().X))
	label.Rotation = math.Pi / 2
	c.FillText(label, vg.Point{X: inner.Min.X - 4, Y: frame.Center().Y}, shorten(label, p.Y.Label, frame.Size().Y))
}

// curves is the plot.Plotter of all that lies within a panel's frame.
type curves struct {
	Panel
	entries entries
}

func (p curves) Plot(c draw.Canvas, chart *plot.Plot) {
	drawGrid(c, chart)
	if !slices.ContainsFunc(p.Series, func(s Series) bool { return len(p.shown(s)) > 0 }) {
		style := drawing.Text(9, false)
		style.Color, style.XAlign, style.YAlign = grey, draw.XCenter, draw.YCenter
		c.FillText(style, c.Center(), "No points to show")
	}
	toX, toY := chart.Transforms(&c)
	var tags []tag
	var lines [][]vg.Point
	// Filled markers come last, so that the methods under test lie on top; so do bounds, which they hug.
	for _, onTop := range []bool{false, true} {
		for n, s := range p.Series {
			e := p.entries[p.entries.find(s)]
			if (e.solid || s.Shape == Bound) != onTop {
				continue
			}
			var line, marks []vg.Point
			points := p.shown(s)
			stride := (len(points) + maxMarkers - 1) / maxMarkers
			tagged := s.Shape == Scatter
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
