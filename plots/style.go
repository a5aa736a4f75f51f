package plots

import (
	"cmp"
	"hash/fnv"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// An ink is a colour as 0xRRGGBB.
type ink uint32

func (i ink) RGBA() (r, g, b, a uint32) {
	return color.NRGBA{R: uint8(i >> 16), G: uint8(i >> 8), B: uint8(i), A: 255}.RGBA()
}

// Okabe and Ito's palette, and from indigo on, Paul Tol's: both are made for
// colour-blind readers. No curve depends on colour alone.
const (
	black     ink = 0x000000
	white     ink = 0xffffff
	grey      ink = 0x777777
	orange    ink = 0xe69f00
	sky       ink = 0x56b4e9
	green     ink = 0x009e73
	blue      ink = 0x0072b2
	vermilion ink = 0xd55e00
	pink      ink = 0xcc79a7
	indigo    ink = 0x332288
	olive     ink = 0x999933
	wine      ink = 0x882255
	magenta   ink = 0xee3377
	forest    ink = 0x117733
	purple    ink = 0xaa4499
	brown     ink = 0x997700
	teal      ink = 0x44aa99
	navy      ink = 0x004488
)

var (
	// No method has a spare ink, so that a user's curve can keep its own in every figure.
	spareInks  = []ink{purple, forest, brown, navy}
	methodInks = []ink{blue, orange, green, pink, sky, indigo, olive, vermilion, wine, grey, magenta, teal, black}
)

// A dash is a pattern of line.
type dash int

const (
	unbroken dash = iota
	dotted
	dashDot
	dashed
	longDashed
	dashDotDot
)

// patterns gives the lengths of strokes and gaps, in widths of a thin line.
var patterns = [...][]vg.Length{
	dotted: {1.2, 1.4}, dashDot: {5, 1.5, 1.2, 1.5}, dashed: {3, 1.8}, longDashed: {7, 2.2}, dashDotDot: {5, 1.4, 1, 1.4, 1, 1.4},
}

// A look is how a series is drawn and named.
type look struct {
	label  string
	origin Origin
	ink    ink
	dash   dash
	marker marker
	solid  bool // whether the marker is filled
}

func (l look) sameMarker(other look) bool { return l.marker == other.marker && l.solid == other.solid }

// usualLooks has a row for each method. Methods that can meet in a figure differ in their
// markers, and those whose curves tend to lie close in their dashes too.
var usualLooks = map[string]look{
	"gvcsr":       {"GVCSR", Paper, black, unbroken, circle, true},
	"gvcsr-omp":   {"GVCSR with OMP", Paper, grey, dotted, circle, false},
	"gvcsr-tuned": {"GVCSR, tuned", Project, magenta, dashDot, pentagon, true},
	"gvcsr-warm":  {"GVCSR, from OMP-P", Project, teal, dashed, square, true},
	"gvcsr-beam":  {"GVCSR-beam", Project, vermilion, unbroken, star, true},
	"rd-beam":     {"RD-beam", Project, wine, longDashed, diamond, true},
	"rd-learned":  {"RD-beam, own dictionary", Project, magenta, dotted, square, true},
	"rd":          {"RD learner", Project, magenta, dotted, square, true},

	"omp-l":  {"OMP-L", Paper, sky, dashDot, square, false},
	"omp-e":  {"OMP-E", Paper, blue, unbroken, up, false},
	"rdomp":  {"RDOMP", Paper, green, dotted, down, false},
	"cosamp": {"CoSaMP", Paper, olive, unbroken, plus, false},
	"spa":    {"SPA", Paper, pink, dotted, cross, false},
	"gisa":   {"GISA", Paper, orange, longDashed, diamond, false},
	"omp-p":  {"OMP-P", Control, grey, dashed, left, false},
	"ormp":   {"ORMP", Control, indigo, dashDotDot, right, false},

	"ksvd":       {"K-SVD", Paper, blue, unbroken, square, false},
	"ksvd-exact": {"K-SVD, exact", Control, indigo, dashed, left, false},
	"mod":        {"MOD", Paper, orange, dashDot, up, false},
	"odl":        {"ODL", Paper, green, dotted, diamond, false},
	"rls":        {"RLS-DLA", Paper, sky, unbroken, down, false},
	"sgk":        {"SGK", Paper, pink, longDashed, plus, false},
	"ssgk":       {"Sparse SGK", Paper, olive, dashDotDot, cross, false},

	"set-paper":             {"GVCSR set codec", Paper, black, unbroken, circle, true},
	"set-paper-beam":        {"GVCSR set codec with the beam", Control, wine, dashDot, diamond, true},
	"set-predictive":        {"Predictive set codec", Project, vermilion, unbroken, star, true},
	"jpeg":                  {"JPEG", Paper, grey, dashDot, asterisk, false},
	"jpeg2000":              {"JPEG 2000", Paper, olive, dotted, bowtie, false},
	"3d-spiht":              {"3D-SPIHT", Paper, pink, longDashed, diamond, false},
	"hevc-intra-restricted": {"HEVC intra, restricted", Paper, sky, dashDot, square, false},
	"hevc-inter-restricted": {"HEVC inter, restricted", Paper, blue, unbroken, up, false},
	"hevc-intra":            {"HEVC intra, unrestricted", Control, indigo, dotted, hourglass, false},
	"hevc-inter":            {"HEVC inter, unrestricted", Control, indigo, dashed, cross, false},
	"x265-crf":              {"HEVC, CRF with B pictures", Control, teal, dashDotDot, plus, false},
	"av1-intra":             {"AV1 intra", Control, magenta, dashDotDot, pentagon, false},
	"av1":                   {"AV1", Control, magenta, dashed, star, false},
	"sift-like":             {"SIFT-like (reconstruction)", Paper, green, longDashed, down, false},
	"dense-like":            {"Dense-like (reconstruction)", Paper, orange, dotted, circle, false},

	"objective":         {"Objective", Other, black, unbroken, circle, true},
	"distortion":        {"Distortion", Other, blue, dashed, up, false},
	"variance":          {"Variance", Other, orange, dotted, square, false},
	"rate":              {"Rate", Other, orange, dotted, square, false},
	"huffman":           {"Huffman code", Other, black, unbroken, circle, true},
	"gaussian-bound":    {"Gaussian bound", Other, vermilion, longDashed, up, false},
	"laplacian-entropy": {"Laplacian entropy", Other, blue, dotted, down, false},
	"nonzeros":          {"Nonzeros", Other, green, dashDot, down, false},
}

// Label returns the name of a method as legends spell it, or else name itself.
func Label(name string) string { return cmp.Or(usualLooks[name].label, name) }

func (s Series) label() string { return cmp.Or(s.Label, Label(s.Name)) }

func (s Series) origin() Origin {
	if s.Origin != ByName {
		return s.Origin
	}
	if usual, ok := usualLooks[s.Name]; ok {
		return usual.origin
	}
	if strings.HasPrefix(s.Name, "gvcsr-beam") || strings.HasPrefix(s.Name, "rd-beam") {
		return Project
	}
	return Other
}

// An entry is a line of the legend. The series of several panels may share it.
type entry struct {
	name  string
	shape Shape
	look
}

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
				list = append(list, entry{s.Name, s.Shape, look{label: s.label(), origin: s.origin()}})
			}
		}
	}
	var taken []look
	var rest []*entry
	for i := range list {
		e := &list[i]
		usual, ok := usualLooks[e.name]
		usual.solid = usual.solid || e.origin == Project
		if !ok || slices.ContainsFunc(taken, usual.sameMarker) {
			rest = append(rest, e)
			continue
		}
		e.ink, e.dash, e.marker, e.solid = usual.ink, usual.dash, usual.marker, usual.solid
		taken = append(taken, e.look)
	}
	for _, e := range rest {
		e.improvise(taken)
		taken = append(taken, e.look)
	}
	return list
}

// improvise starts from the name's hash, and so gives a name the same look
// wherever that is free. It avoids a used ink first, and then a used marker.
func (e *entry) improvise(taken []look) {
	hash := fnv.New32a()
	hash.Write([]byte(e.name))
	turn := int(hash.Sum32() >> 8)
	inks := slices.Concat(rotated(spareInks, turn), methodInks)
	uses := func(clash func(look) bool) int {
		return len(slices.DeleteFunc(slices.Clone(taken), func(l look) bool { return !clash(l) }))
	}
	e.ink = slices.MinFunc(inks, func(a, b ink) int {
		return uses(func(l look) bool { return l.ink == a }) - uses(func(l look) bool { return l.ink == b })
	})
	// Of the usual looks, only the paper's method and this project's have filled markers.
	e.solid, e.dash = true, dash(turn>>4%len(patterns))
	clashes := func(m marker) int {
		return uses(func(l look) bool { return l.marker == m && (l.solid || m.isStrokes() || l.ink == e.ink) }) +
			len(taken)*uses(func(l look) bool { return l.marker == m && l.ink == e.ink })
	}
	markers := slices.Concat(rotated([]marker{up, down, left, right}, turn/len(spareInks)), []marker{hourglass, square, diamond, bowtie, pentagon, circle, star, plus, cross, asterisk})
	e.marker = slices.MinFunc(markers, func(a, b marker) int { return clashes(a) - clashes(b) })
}

func rotated[T any](items []T, by int) []T {
	by %= len(items)
	return slices.Concat(items[by:], items[:by])
}

// line is heavy for this project's methods. A bound, which has no markers, is never unbroken.
func (e entry) line() draw.LineStyle {
	style := draw.LineStyle{Color: e.ink, Width: 0.9}
	if e.origin == Project {
		style.Width = 1.4
	}
	pattern := patterns[e.dash]
	if e.shape == Bound && e.dash == unbroken {
		pattern = patterns[dashed]
	}
	for _, length := range pattern {
		style.Dashes = append(style.Dashes, length*style.Width)
	}
	return style
}
