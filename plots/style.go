package plots

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"

	"gvcsr/results"
)

// A Style fits a figure to a page. What it leaves at zero, the figure decides.
type Style struct {
	Width, Height float64        // of the whole figure, in inches
	Font          float64        // the size of all text, in points
	X, Y          *results.Range // of every panel
	Legend        Place

	// If set, these are drawn in place of the figure's Title and Notes. They may be empty.
	Title, Footer *string
	// HideWarnings leaves out the Mark, and the footnotes on what is missing.
	HideWarnings bool

	Pens map[string]Pen // by the Name of a series
}

// A Pen changes some of a series' Look. It holds even if another series then looks the same.
type Pen struct {
	Ink    *Ink
	Dash   *Dash
	Marker *Marker
	Solid  *bool
	Bare   bool // a line without markers
}

// A Place is where a legend stands. Without one, it takes a free cell of the grid or stands below.
type Place string

// The places. The corners are those of the first panel.
const (
	Below       Place = "below"
	Above       Place = "above"
	Beside      Place = "right"
	TopLeft     Place = "top-left"
	TopRight    Place = "top-right"
	BottomLeft  Place = "bottom-left"
	BottomRight Place = "bottom-right"
	Nowhere     Place = "none"
)

func (p Place) isCorner() bool {
	return slices.Contains([]Place{TopLeft, TopRight, BottomLeft, BottomRight}, p)
}

// isSized reports whether the style is meant for print.
func (s Style) isSized() bool { return s.Width > 0 || s.Height > 0 || s.Font > 0 }

// page returns the page of a figure that would by itself have the given width.
func (s Style) page(width vg.Length) page {
	if !s.isSized() {
		return page{width: width, margin: 5, font: usualFont, titleFont: 9.5, noteFont: 7}
	}
	font := cmp.Or(vg.Length(s.Font), usualFont)
	width = cmp.Or(vg.Length(s.Width)*vg.Inch, width)
	height := vg.Length(s.Height) * vg.Inch
	return page{width: width, height: height, margin: 1, font: font, titleFont: font, noteFont: font}
}

// frame returns the words around a body, as the style would have them.
func (s Style) frame(title, mark string, gaps, notes []string) frame {
	f := frame{name: title, title: title, mark: mark}
	if s.Title != nil {
		f.name, f.title = cmp.Or(*s.Title, title), *s.Title
	}
	if s.Footer != nil {
		notes = []string{*s.Footer}
	}
	if s.HideWarnings {
		f.mark, gaps = "", nil
	}
	f.notes = slices.Concat(gaps, notes)
	return f
}

// ranged returns copies of the panels with the style's ranges.
func (s Style) ranged(panels []Panel) ([]Panel, error) {
	panels = slices.Clone(panels)
	var xs, ys []float64
	for i := range panels {
		p := &panels[i]
		err := cmp.Or(p.X.fix("x", s.X), p.Y.fix("y", s.Y))
		if err != nil {
			return nil, err
		}
		for _, series := range p.Series {
			for _, at := range p.shown(series) {
				xs, ys = append(xs, at.X), append(ys, at.Y)
			}
		}
	}
	return panels, cmp.Or(meets("x", s.X, xs), meets("y", s.Y, ys))
}

func (a *Axis) fix(name string, r *results.Range) error {
	switch {
	case r == nil:
		return nil
	case a.Log && r.Min <= 0:
		return fmt.Errorf("the range of %s starts at %g, but a logarithmic axis must start above 0", name, r.Min)
	case !a.shows(r.Min) || !a.shows(r.Max) || !distinct(r.Min, r.Max):
		return fmt.Errorf("the range of %s, from %g to %g, cannot be divided into ticks", name, r.Min, r.Max)
	}
	a.Range = r
	return nil
}

// meets refuses a range that would leave every panel empty.
func meets(name string, r *results.Range, values []float64) error {
	if r == nil || len(values) == 0 {
		return nil
	}
	low, high := slices.Min(values), slices.Max(values)
	if high < r.Min || low > r.Max {
		const fault = "the range of %s, from %g to %g, misses the curves, which run from %.3g to %.3g"
		return fmt.Errorf(fault, name, r.Min, r.Max, low, high)
	}
	return nil
}

func (p Pen) applyTo(e *entry) {
	if p.Ink != nil {
		e.Ink = *p.Ink
	}
	if p.Dash != nil {
		e.Dash = *p.Dash
	}
	if p.Marker != nil {
		e.Marker = *p.Marker
	}
	if p.Solid != nil {
		e.Solid = *p.Solid
	}
	e.bare = p.Bare
	// A bound has no markers, so it is dashed unless the pen says otherwise.
	if e.shape == Bound && e.Dash == Unbroken && p.Dash == nil {
		e.Dash = Dashed
	}
}

func inches(length vg.Length) string { return fmt.Sprintf("%.2f in", length/vg.Inch) }
