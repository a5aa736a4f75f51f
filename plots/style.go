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

// A look is how a series is drawn and named.
type look struct {
	label  string
	origin Origin
	ink    ink
	marker marker
	solid  bool // whether the marker is filled
}

// usualLooks has a row for each method. Methods that can meet in a figure differ in both ink and marker.
var usualLooks = map[string]look{
	"gvcsr":       {"GVCSR", Paper, black, circle, true},
	"gvcsr-omp":   {"GVCSR with OMP", Paper, grey, circle, false},
	"gvcsr-tuned": {"GVCSR, tuned", Project, magenta, hexagon, true},
	"gvcsr-warm":  {"GVCSR, from OMP-P", Project, teal, square, true},
	"gvcsr-beam":  {"GVCSR-beam", Project, vermilion, star, true},
	"rd-beam":     {"RD-beam", Project, wine, diamond, true},
	"rd-learned":  {"RD-beam, own dictionary", Project, magenta, square, true},
	"rd":          {"RD learner", Project, magenta, square, true},

	"omp-l":  {"OMP-L", Paper, sky, square, false},
	"omp-e":  {"OMP-E", Paper, blue, up, false},
	"rdomp":  {"RDOMP", Paper, green, down, false},
	"cosamp": {"CoSaMP", Paper, olive, plus, false},
	"spa":    {"SPA", Paper, pink, cross, false},
	"gisa":   {"GISA", Paper, orange, diamond, false},
	"omp-p":  {"OMP-P", Control, grey, left, false},
	"ormp":   {"ORMP", Control, indigo, right, false},

	"ksvd":       {"K-SVD", Paper, blue, square, false},
	"ksvd-exact": {"K-SVD, exact", Control, indigo, left, false},
	"mod":        {"MOD", Paper, orange, up, false},
	"odl":        {"ODL", Paper, green, diamond, false},
	"rls":        {"RLS-DLA", Paper, sky, down, false},
	"sgk":        {"SGK", Paper, pink, plus, false},
	"ssgk":       {"Sparse SGK", Paper, olive, cross, false},

	"set-paper":             {"GVCSR set codec", Paper, black, circle, true},
	"set-predictive":        {"Predictive set codec", Project, vermilion, star, true},
	"jpeg":                  {"JPEG", Paper, grey, cross, false},
	"jpeg2000":              {"JPEG 2000", Paper, olive, plus, false},
	"3d-spiht":              {"3D-SPIHT", Paper, pink, diamond, false},
	"hevc-intra-restricted": {"HEVC intra, restricted", Paper, sky, square, false},
	"hevc-inter-restricted": {"HEVC inter, restricted", Paper, blue, up, false},
	"hevc-intra":            {"HEVC intra, unrestricted", Control, wine, left, false},
	"hevc-inter":            {"HEVC inter, unrestricted", Control, indigo, right, false},
	"sift-like":             {"SIFT-like (reconstruction)", Paper, green, down, false},
	"dense-like":            {"Dense-like (reconstruction)", Paper, orange, hexagon, false},

	"objective":         {"Objective", Other, black, circle, true},
	"distortion":        {"Distortion", Other, blue, up, false},
	"variance":          {"Variance", Other, orange, square, false},
	"rate":              {"Rate", Other, orange, square, false},
	"huffman":           {"Huffman code", Other, black, circle, true},
	"gaussian-bound":    {"Gaussian bound", Other, vermilion, up, false},
	"laplacian-entropy": {"Laplacian entropy", Other, blue, down, false},
	"nonzeros":          {"Nonzeros", Other, green, down, false},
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
		if !ok || slices.ContainsFunc(taken, func(l look) bool { return l.ink == usual.ink && l.marker == usual.marker }) {
			rest = append(rest, e)
			continue
		}
		e.ink, e.marker, e.solid = usual.ink, usual.marker, usual.solid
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
	e.solid = true
	clashes := func(m marker) int {
		return uses(func(l look) bool { return l.marker == m && (l.solid || l.ink == e.ink) }) +
			len(taken)*uses(func(l look) bool { return l.marker == m && l.ink == e.ink })
	}
	markers := slices.Concat(rotated([]marker{up, down, left, right}, turn/len(spareInks)), []marker{hexagon, square, diamond, circle, plus, cross})
	e.marker = slices.MinFunc(markers, func(a, b marker) int { return clashes(a) - clashes(b) })
}

func rotated[T any](items []T, by int) []T {
	by %= len(items)
	return slices.Concat(items[by:], items[:by])
}

// line is heavy for this project's methods, and dashed for controls.
func (e entry) line() draw.LineStyle {
	style := draw.LineStyle{Color: e.ink, Width: 0.8}
	switch {
	case e.shape == Bound && e.marker == down: // two bounds differ without their markers too
		style.Dashes = []vg.Length{1.5, 1.5}
	case e.shape == Bound:
		style.Dashes = []vg.Length{5, 2.5}
	case e.origin == Project:
		style.Width = 1.5
	case e.origin == Control:
		style.Dashes = []vg.Length{3, 1.5}
	case e.solid:
		style.Width = 1
	}
	return style
}
