package plots

import (
	"cmp"
	"errors"
	"hash/fnv"
	"image/color"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An Ink is a colour as 0xRRGGBB.
type Ink uint32

func (i Ink) RGBA() (r, g, b, a uint32) {
	return color.NRGBA{R: uint8(i >> 16), G: uint8(i >> 8), B: uint8(i), A: 255}.RGBA()
}

// The inks are Okabe and Ito's palette, and from Indigo on, Paul Tol's: both are made for
// colour-blind readers. No curve depends on colour alone.
const (
	Black     Ink = 0x000000
	White     Ink = 0xffffff
	Grey      Ink = 0x777777
	Orange    Ink = 0xe69f00
	Sky       Ink = 0x56b4e9
	Green     Ink = 0x009e73
	Blue      Ink = 0x0072b2
	Vermilion Ink = 0xd55e00
	Pink      Ink = 0xcc79a7
	Indigo    Ink = 0x332288
	Olive     Ink = 0x999933
	Wine      Ink = 0x882255
	Magenta   Ink = 0xee3377
	Forest    Ink = 0x117733
	Purple    Ink = 0xaa4499
	Brown     Ink = 0x997700
	Teal      Ink = 0x44aa99
	Navy      Ink = 0x004488
)

var (
	// No method has a spare ink, so that a user's curve can keep its own in every figure.
	spareInks  = []Ink{Purple, Forest, Brown, Navy}
	methodInks = []Ink{Blue, Orange, Green, Pink, Sky, Indigo, Olive, Vermilion, Wine, Grey, Magenta, Teal, Black}
)

// A Dash is a pattern of line.
type Dash int

// The dashes.
const (
	Unbroken Dash = iota
	Dotted
	DashDot
	Dashed
	LongDashed
	DashDotDot
)

// patterns gives the lengths of strokes and gaps, in widths of a thin line.
var patterns = [...][]vg.Length{
	Dotted: {1.2, 1.4}, DashDot: {5, 1.5, 1.2, 1.5}, Dashed: {3, 1.8}, LongDashed: {7, 2.2},
	DashDotDot: {5, 1.4, 1, 1.4, 1, 1.4},
}

// A Look is how a series is drawn. The zero Look leaves the choice to the figure.
type Look struct {
	Ink    Ink
	Dash   Dash
	Marker Marker
	Solid  bool // whether the marker is filled
}

// Validate reports a dash or a marker that does not exist.
func (l Look) Validate() error {
	if l.Dash < 0 || int(l.Dash) >= len(patterns) || l.Marker < 0 || int(l.Marker) >= len(polygons) {
		return errors.New("a Look needs one of the dashes and one of the markers of package plots")
	}
	return nil
}

func (l Look) sameMarker(other Look) bool { return l.Marker == other.Marker && l.Solid == other.Solid }

func (s Series) label() string { return cmp.Or(s.Label, s.Name) }

// An entry is a line of the legend. The series of several panels may share it.
type entry struct {
	name   string
	label  string
	origin Origin
	shape  Shape
	bare   bool // a line without markers
	Look
}

func (e entry) isMarked() bool { return e.shape == Scatter || (e.shape != Bound && !e.bare) }

type entries []entry

func (list entries) find(s Series) int {
	return slices.IndexFunc(list, func(e entry) bool { return e.name == s.Name && e.label == s.label() })
}

// entriesOf gives each series of a figure a look that no other has.
func entriesOf(panels []Panel) entries {
	var list entries
	for _, panel := range panels {
		for _, s := range panel.Series {
			if list.find(s) < 0 {
				list = append(list, entry{s.Name, s.label(), cmp.Or(s.Origin, Other), s.Shape, false, s.Look})
			}
		}
	}
	var taken []Look
	var rest []*entry
	for i := range list {
		e := &list[i]
		stated := e.Look != Look{}
		e.Solid = e.Solid || e.origin == Project
		if !stated || slices.ContainsFunc(taken, e.sameMarker) {
			rest = append(rest, e)
			continue
		}
		taken = append(taken, e.Look)
	}
	for _, e := range rest {
		e.improvise(taken)
		taken = append(taken, e.Look)
	}
	return list
}

// improvise starts from the name's hash, and so gives a name the same look
// wherever that is free. It avoids a used ink first, and then a used marker.
func (e *entry) improvise(taken []Look) {
	hash := fnv.New32a()
	hash.Write([]byte(e.name))
	turn := int(hash.Sum32() >> 8)
	inks := slices.Concat(rotated(spareInks, turn), methodInks)
	uses := func(clash func(Look) bool) int {
		return len(slices.DeleteFunc(slices.Clone(taken), func(l Look) bool { return !clash(l) }))
	}
	e.Ink = slices.MinFunc(inks, func(a, b Ink) int {
		return uses(func(l Look) bool { return l.Ink == a }) - uses(func(l Look) bool { return l.Ink == b })
	})
	// Of the usual looks, only the paper's method and this project's have filled markers.
	e.Solid, e.Dash = true, Dash(turn>>4%len(patterns))
	clashes := func(m Marker) int {
		return uses(func(l Look) bool { return l.Marker == m && (l.Solid || m.isStrokes() || l.Ink == e.Ink) }) +
			len(taken)*uses(func(l Look) bool { return l.Marker == m && l.Ink == e.Ink })
	}
	markers := rotated([]Marker{Up, Down, Left, Right}, turn/len(spareInks))
	markers = append(markers, Hourglass, Square, Diamond, Bowtie, Pentagon, Circle, Star, Plus, Cross, Asterisk)
	e.Marker = slices.MinFunc(markers, func(a, b Marker) int { return clashes(a) - clashes(b) })
}

func rotated[T any](items []T, by int) []T {
	by %= len(items)
	return slices.Concat(items[by:], items[:by])
}

// line is heavy for this project's methods.
func (e entry) line() draw.LineStyle {
	style := draw.LineStyle{Color: e.Ink, Width: 0.9}
	if e.origin == Project {
		style.Width = 1.4
	}
	for _, length := range patterns[e.Dash] {
		style.Dashes = append(style.Dashes, length*style.Width)
	}
	return style
}
