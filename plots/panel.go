package plots

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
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

// heights returns those that a series reaches within the range of X, at its points and where it crosses an end.
func (p Panel) heights(s Series) (ys []float64) {
	points, r := p.shown(s), p.X.Range
	for i, at := range points {
		if r == nil || r.Min <= at.X && at.X <= r.Max {
			ys = append(ys, at.Y)
		}
		if r == nil || i == 0 || s.Shape == Scatter {
			continue
		}
		before := points[i-1]
		for _, end := range []float64{r.Min, r.Max} {
			if min(before.X, at.X) < end && end < max(before.X, at.X) {
				ys = append(ys, before.Y+p.X.scale().Normalize(before.X, at.X, end)*(at.Y-before.Y))
			}
		}
	}
	return ys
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
				xs = append(xs, at.X)
			}
			ys = append(ys, p.heights(s)...)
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

const (
	tickLength  vg.Length = 2.5
	tickRoom    vg.Length = 4 // from the frame to the ticks' labels
	titleGap    vg.Length = 2
	quarterTurn           = math.Pi / 2
)

// margins lie between a cell of the grid and its panel's frame. All panels have the same, so that they line up.
type margins struct {
	left, right, top, bottom vg.Length
	xLabel                   vg.Length // the part of bottom that is not the ticks'
}

func (m margins) within(c draw.Canvas) draw.Canvas {
	return draw.Crop(c, m.left, -m.right, m.bottom, -m.top)
}

// tickLines returns the label of a tick of the x axis. Names wrap within their share of it.
func (p Panel) tickLines(style text.Style, label string, length vg.Length) []string {
	if len(p.X.Names) == 0 {
		return []string{label}
	}
	return wrap(style, label, (p.X.at(2)-p.X.at(1))*length-style.Font.Size/3)
}

func (p Panel) ticks(font vg.Length, frame vg.Point) (x, y []plot.Tick) {
	style := drawing.Text(font, false)
	x = p.X.ticks(frame.X, func(label string) vg.Length { return style.Width(label) + 0.7*font })
	y = p.Y.ticks(frame.Y, func(string) vg.Length { return 1.4 * font })
	return x, y
}

// marginsOf finds them in two rounds, since the room for the words of each axis depends on those of the other.
func marginsOf(panels []Panel, font vg.Length, cell vg.Point) margins {
	plain, bold := drawing.Text(font, false), drawing.Text(font, true)
	height := func(style text.Style, content string, width vg.Length) vg.Length {
		return linesHeight(style, len(wrap(style, content, width)))
	}
	m := margins{top: font / 2, right: 1}
	for _, p := range panels {
		m.top = max(m.top, height(bold, p.Title, cell.X)+titleGap)
		m.xLabel = max(m.xLabel, height(plain, p.X.Label, cell.X))
	}
	m.bottom = m.xLabel + tickRoom + font
	for range 2 {
		frame := cell.Sub(vg.Point{X: m.left + m.right, Y: m.top + m.bottom})
		for _, p := range panels {
			xs, ys := p.ticks(font, frame)
			yLabel := height(plain, p.Y.Label, cell.Y-m.top-m.xLabel)
			for _, tick := range ys {
				m.left = max(m.left, yLabel+3.5+plain.Width(tick.Label)+tickRoom)
			}
			for _, tick := range xs {
				lines := p.tickLines(plain, tick.Label, frame.X)
				m.bottom = max(m.bottom, m.xLabel+tickRoom+font+linesHeight(plain, len(lines)-1))
				// The last label may reach past the frame.
				m.right = max(m.right, widest(plain, lines)/2+0.2-(1-p.X.at(tick.Value))*max(0, frame.X))
			}
		}
	}
	return m
}

func (a *arrangement) drawPanel(c draw.Canvas, i int) {
	p, frame := a.panels[i], a.margins.within(c)
	plain, bold := a.text(), drawing.Text(a.font, true)
	title := wrap(bold, p.Title, a.cell.X)
	above, below, beside := c, c, draw.Crop(c, 0, 0, a.margins.xLabel, -a.margins.top)
	above.Max.Y = frame.Max.Y + titleGap + linesHeight(bold, len(title))
	below.Max.Y = beside.Min.Y
	centre(above, bold, frame.Center().X, title)
	centre(below, plain, frame.Center().X, wrap(plain, p.X.Label, a.cell.X))
	centreUpright(beside, plain, frame.Center().Y, wrap(plain, p.Y.Label, a.cell.Y-a.margins.top-a.margins.xLabel))

	p.drawAxes(frame, a.font)
	if i == 0 && a.inPanel.height > 0 {
		a.inPanel.inCorner(frame, a.corner) // under the curves, so that it hides none
	}
	// Lines and markers shrink a little with the panel.
	scale := max(0.7, min(1, frame.Size().X/150))
	curves{p, a.legend.entries, scale, a.noteFont}.draw(frame)
}

func (p Panel) drawAxes(c draw.Canvas, font vg.Length) {
	xs, ys := p.ticks(font, c.Size())
	across, upright := drawing.Text(font, false), drawing.Text(font, false)
	across.XAlign, upright.XAlign = draw.XCenter, draw.XRight
	var lines, marks [][]vg.Point
	for _, tick := range xs {
		at := vg.Point{X: c.X(float64(p.X.at(tick.Value))), Y: c.Min.Y}
		if tick.IsMinor() {
			marks = append(marks, []vg.Point{at, at.Sub(vg.Point{Y: tickLength / 2})})
			continue
		}
		marks = append(marks, []vg.Point{at, at.Sub(vg.Point{Y: tickLength})})
		lines = append(lines, []vg.Point{at, {X: at.X, Y: c.Max.Y}})
		for k, line := range p.tickLines(across, tick.Label, c.Size().X) {
			c.FillText(across, at.Sub(vg.Point{Y: tickRoom + font + linesHeight(across, k)}), line)
		}
	}
	for _, tick := range ys {
		at := vg.Point{X: c.Min.X, Y: c.Y(float64(p.Y.at(tick.Value)))}
		if tick.IsMinor() {
			marks = append(marks, []vg.Point{at, at.Sub(vg.Point{X: tickLength / 2})})
			continue
		}
		marks = append(marks, []vg.Point{at, at.Sub(vg.Point{X: tickLength})})
		lines = append(lines, []vg.Point{at, {X: c.Max.X, Y: at.Y}})
		c.FillText(upright, at.Sub(vg.Point{X: tickRoom, Y: 0.55 * font}), tick.Label)
	}
	c.StrokeLines(draw.LineStyle{Color: Ink(0xe4e4e4), Width: 0.4}, lines...)
	c.StrokeLines(draw.LineStyle{Color: Black, Width: 0.5}, marks...)
	c.SetLineStyle(draw.LineStyle{Color: Black, Width: 0.5})
	c.Stroke(c.Path())
}

// curves are all that lies within a panel's frame.
type curves struct {
	Panel
	entries entries
	scale   vg.Length // of markers and lines
	font    vg.Length
}

func (p curves) draw(c draw.Canvas) {
	if !slices.ContainsFunc(p.Series, func(s Series) bool { return len(p.shown(s)) > 0 }) {
		style := drawing.Text(p.font, false)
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
			t, pen := p.place(c, n), e.line()
			pen.Width *= p.scale
			if s.Shape != Scatter && len(t.line) > 1 {
				c.StrokeLines(pen, c.ClipLinesXY(t.line)...)
				lines = append(lines, t.line)
			}
			c.StrokeLines(draw.LineStyle{Color: e.Ink, Width: 0.6 * p.scale}, c.ClipLinesXY(t.bars...)...)
			if e.isMarked() || len(t.line) == 1 {
				e.mark(c, t.marks, p.scale)
			}
			tags = append(tags, t.tags...)
		}
	}
	drawTags(c, p.font, tags, lines)
}

// A placedSeries is one in the page's coordinates.
type placedSeries struct {
	line, marks []vg.Point
	bars        [][]vg.Point
	tags        []tag
}

func (p curves) place(c draw.Canvas, n int) placedSeries {
	toX := func(x float64) vg.Length { return c.X(float64(p.X.at(x))) }
	toY := func(y float64) vg.Length { return c.Y(float64(p.Y.at(y))) }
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
