package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gvcsr/plots/internal/drawing"
	"gvcsr/results"
)

// maxMarkers is how many markers a line gets at most.
const maxMarkers = 14

// shown returns the points of a series that have a place on the axes.
func (p Panel) shown(s Series) []results.Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(at results.Point) bool { return !p.shows(at) })
}

func (p Panel) shows(at results.Point) bool { return p.X.shows(at.X) && p.Y.shows(at.Y) }

// spread returns the range about point i of a series, if it has one that the axes can show.
func (p Panel) spread(s Series, i int) (results.Range, bool) {
	if i >= len(s.Spread) || !p.shows(s.Points[i]) {
		return results.Range{}, false
	}
	return s.Spread[i], p.Y.shows(s.Spread[i].Min) && p.Y.shows(s.Spread[i].Max)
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
			gaps = append(gaps, fmt.Sprintf("Not shown: %d of %d points of %s (%s)",
				lost, len(s.Points), s.label(), reason))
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
			for k := range s.Points {
				if r, ok := p.spread(s, k); ok {
					ys = append(ys, r.Min, r.Max)
				}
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

// draw leaves out the labels of a small panel's axes, and gives its title two lines.
func (p Panel) draw(c draw.Canvas, list entries, small bool) {
	const overhang, tickHeight = 3, 12
	titleHeight, labelHeight, tickRoom, scale := vg.Length(13), vg.Length(12), vg.Length(22), vg.Length(1)
	if small {
		titleHeight, labelHeight, tickRoom, scale = 16, 0, 14, 0.7
	}
	if p.Title != "" {
		c.Max.Y -= titleHeight
	}
	inner := draw.Crop(c, labelHeight, -overhang, labelHeight, 0)
	length := inner.Size().Sub(vg.Point{X: tickRoom, Y: tickHeight})
	chart := plot.New()
	chart.BackgroundColor = nil
	p.X.apply(&chart.X, func(label string) float64 { return float64((tickStyle().Width(label) + 5) / length.X) })
	p.Y.apply(&chart.Y, func(string) float64 { return float64(10 / length.Y) })
	chart.Add(curves{p, list, scale})
	// Frames line up unless a panel's tick labels are unusually long.
	inner.Min.X += max(0, inner.Min.X+tickRoom-chart.DataCanvas(inner).Min.X)
	chart.Draw(inner)

	frame := chart.DataCanvas(inner)
	title, label := drawing.Text(8.5, true), drawing.Text(8, false)
	title.XAlign, label.XAlign = draw.XCenter, draw.XCenter
	if small {
		title.Font.Size = 7
		lines := wrap(title, p.Title, c.Size().X)
		if len(lines) > 2 {
			lines = []string{lines[0], shorten(title, strings.Join(lines[1:], " "), c.Size().X)}
		}
		for i, line := range lines {
			y := c.Max.Y + 2 + 7.8*vg.Length(len(lines)-1-i)
			c.FillText(title, vg.Point{X: c.Center().X + overhang, Y: y}, line)
		}
		return
	}
	// Gonum would narrow a logarithmic axis to make room for its label, so labels are drawn here.
	c.FillText(title, vg.Point{X: frame.Center().X, Y: c.Max.Y + 3.5}, shorten(title, p.Title, frame.Size().X))
	c.FillText(label, vg.Point{X: frame.Center().X, Y: c.Min.Y + 1}, shorten(label, p.X.Label, frame.Size().X))
	label.Rotation = math.Pi / 2
	upright := shorten(label, p.Y.Label, c.Size().Y-tickHeight)
	c.FillText(label, vg.Point{X: inner.Min.X - 4, Y: frame.Center().Y}, upright)
}

// curves is the plot.Plotter of all that lies within a panel's frame.
type curves struct {
	Panel
	entries entries
	scale   vg.Length // of markers and lines
}

func (p curves) Plot(c draw.Canvas, chart *plot.Plot) {
	drawGrid(c, chart)
	if !slices.ContainsFunc(p.Series, func(s Series) bool { return len(p.shown(s)) > 0 }) {
		style := drawing.Text(9, false)
		style.Color, style.XAlign, style.YAlign = Grey, draw.XCenter, draw.YCenter
		c.FillText(style, c.Center(), "No points to show")
	}
	var tags []tag
	var lines [][]vg.Point
	// Filled markers come last, so that the methods under test lie on top; so do bounds, which they hug.
	for _, onTop := range []bool{false, true} {
		for n, s := range p.Series {
			e := p.entries[p.entries.find(s)]
			if (e.Solid || s.Shape == Bound) != onTop {
				continue
			}
			t, pen := p.place(c, chart, n), e.line()
			pen.Width *= p.scale
			if s.Shape != Scatter && len(t.line) > 1 {
				c.StrokeLines(pen, c.ClipLinesXY(t.line)...)
				lines = append(lines, t.line)
			}
			c.StrokeLines(draw.LineStyle{Color: e.Ink, Width: 0.6 * p.scale}, c.ClipLinesXY(t.bars...)...)
			if s.Shape != Bound || len(t.line) == 1 {
				e.mark(c, t.marks, p.scale)
			}
			tags = append(tags, t.tags...)
		}
	}
	drawTags(c, tags, lines)
}

// A placedSeries is one in the page's coordinates.
type placedSeries struct {
	line, marks []vg.Point
	bars        [][]vg.Point
	tags        []tag
}

func (p curves) place(c draw.Canvas, chart *plot.Plot, n int) placedSeries {
	toX, toY := chart.Transforms(&c)
	s, t := p.Series[n], placedSeries{}
	stride := (len(p.shown(s)) + maxMarkers - 1) / maxMarkers
	for i, point := range s.Points {
		if !p.shows(point) {
			continue
		}
		at := vg.Point{X: toX(point.X), Y: toY(point.Y)}
		// Thinned markers are staggered, or those of coinciding lines would hide each other.
		marked := c.Contains(at) && (s.Shape == Scatter || len(t.line)%stride == n*stride/len(p.Series))
		t.line = append(t.line, at)
		if !marked {
			continue
		}
		t.marks = append(t.marks, at)
		if s.Shape == Scatter {
			t.tags = append(t.tags, tag{at, point.Label})
		}
		if r, ok := p.spread(s, i); ok {
			low, high, arm := toY(r.Min), toY(r.Max), 3.6*p.scale // the ends reach out from behind the marker
			t.bars = append(t.bars, []vg.Point{{X: at.X, Y: low}, {X: at.X, Y: high}},
				[]vg.Point{{X: at.X - arm, Y: low}, {X: at.X + arm, Y: low}},
				[]vg.Point{{X: at.X - arm, Y: high}, {X: at.X + arm, Y: high}})
		}
	}
	return t
}

func drawGrid(c draw.Canvas, chart *plot.Plot) {
	toX, toY := chart.Transforms(&c)
	faint := draw.LineStyle{Color: Ink(0xe4e4e4), Width: 0.4}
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
	c.SetLineStyle(draw.LineStyle{Color: Black, Width: 0.5})
	c.Stroke(c.Path())
}
