package spec

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
	"gvcsr/plots"
	"gvcsr/results"
)

// A Style says how a figure is drawn.
type Style struct {
	plots.Style
	Columns        int
	XLabel, YLabel *string           // nil for the usual ones
	Panels         map[string]string // titles, by the panels' labels
}

// Each key is a pointer, so that null can strike it out.
type styleFile struct {
	Width    *float64     `key:"width" range:"1..30"`
	Height   *float64     `key:"height" range:"0.5..30"`
	Font     *float64     `key:"font" range:"4..48"`
	Columns  *int         `key:"columns" range:"1..16"`
	X        *axisRange   `key:"x"`
	Y        *axisRange   `key:"y"`
	XLabel   *words       `key:"xlabel"`
	YLabel   *words       `key:"ylabel"`
	Legend   *plots.Place `key:"legend" oneof:"below above right top-left top-right bottom-left bottom-right none"`
	Title    *words       `key:"title"`
	Footer   *words       `key:"footer"`
	Warnings *bool        `key:"warnings"`
	Panels   *tree.Node   `key:"panels"`
	Methods  *tree.Node   `key:"methods"`
}

type penFile struct {
	Colour *ink    `key:"colour"`
	Marker *string `key:"marker"`
	Filled *bool   `key:"filled"`
	Dash   *string `key:"dash"`
}

var markers = map[string]plots.Marker{
	"circle": plots.Circle, "square": plots.Square, "diamond": plots.Diamond, "triangle": plots.Up,
	"triangle-down": plots.Down, "triangle-left": plots.Left, "triangle-right": plots.Right,
	"pentagon": plots.Pentagon, "star": plots.Star, "bowtie": plots.Bowtie, "hourglass": plots.Hourglass,
	"plus": plots.Plus, "cross": plots.Cross, "asterisk": plots.Asterisk,
	none: plots.Circle, // where a point has no line, it still needs one
}

var dashes = map[string]plots.Dash{
	"solid": plots.Unbroken, "dashed": plots.Dashed, "dotted": plots.Dotted,
	"long-dashed": plots.LongDashed, "dash-dot": plots.DashDot, "dash-dot-dot": plots.DashDotDot,
}

const (
	none     = "none"
	maxWords = 2000 // bytes of a title, a footer or a caption
)

// style reads the spec's style, or a figure's laid over it. The node may be nil.
func (b *builder) style(n *tree.Node) (Style, error) {
	var f styleFile
	if n == nil {
		return Style{}, nil
	}
	if err := tree.Decode(n, "style", &f); err != nil {
		return Style{}, err
	}
	s := Style{Columns: valueOf(f.Columns), XLabel: (*string)(f.XLabel), YLabel: (*string)(f.YLabel)}
	s.Style = plots.Style{
		Width: valueOf(f.Width), Height: valueOf(f.Height), Font: valueOf(f.Font), Legend: valueOf(f.Legend),
		X: (*results.Range)(f.X), Y: (*results.Range)(f.Y),
		Title: (*string)(f.Title), Footer: (*string)(f.Footer), HideWarnings: f.Warnings != nil && !*f.Warnings,
	}
	var err error
	s.Panels, err = b.panelTitles(f.Panels)
	if err != nil {
		return s, err
	}
	s.Pens, err = b.pens(f.Methods)
	return s, err
}

// StyleOf returns the spec's style for a plot. Its ranges and labels are meant for the axes of the first figure,
// and so hold only for axes of the same quantities.
func (s *Spec) StyleOf(plot Plot) Style {
	style, first := s.Style, s.Plots[0]
	if len(s.Figures) > 0 {
		first = s.Figures[0].Plot
	}
	if plot == first || !s.Form.Compares() {
		return style
	}
	againstRate := func(p Plot) bool { return p != SparsityDistortion && !p.AgainstTime() }
	ofPSNR := func(p Plot) bool { return p == RateDistortion || p == SparsityDistortion }
	if !againstRate(plot) || !againstRate(first) {
		style.X, style.XLabel = nil, nil
	}
	if !ofPSNR(plot) || !ofPSNR(first) {
		style.Y, style.YLabel = nil, nil
	}
	return style
}

// figureStyle lays a figure's own style over the spec's.
func (b *builder) figureStyle(plot Plot, spec, own *tree.Node) (Style, error) {
	if len(b.Figures) > 0 {
		inherited := b.StyleOf(plot)
		if inherited.X == nil && inherited.XLabel == nil {
			spec = spec.Without("x").Without("xlabel")
		}
		if inherited.Y == nil && inherited.YLabel == nil {
			spec = spec.Without("y").Without("ylabel")
		}
	}
	style, err := b.style(tree.Merge(spec.Without("methods"), own))
	if err != nil {
		return style, err
	}
	style.Pens = overlaid(b.Style.Pens, style.Pens)
	return style, nil
}

// overlaid merges pens key by key. It comes after reading, since color and colour are one key.
func overlaid(under, over map[string]plots.Pen) map[string]plots.Pen {
	pens := map[string]plots.Pen{}
	maps.Copy(pens, under)
	for name, top := range over {
		p := pens[name]
		if top.Marker != nil {
			p.Marker, p.Bare = top.Marker, top.Bare
		}
		p.Ink, p.Dash, p.Solid = cmp.Or(top.Ink, p.Ink), cmp.Or(top.Dash, p.Dash), cmp.Or(top.Solid, p.Solid)
		pens[name] = p
	}
	return pens
}

func valueOf[T any](pointer *T) (value T) {
	if pointer != nil {
		value = *pointer
	}
	return value
}

// checkName refuses a name that matches nothing, unless a layer may have taken away what it stood for.
func (b *builder) checkName(entry tree.Field, what string, names []string) error {
	if !b.strict && entry.Line > 0 {
		return nil
	}
	return known(entry.Place, what, []string{entry.Key}, names)
}

func (b *builder) panelTitles(n *tree.Node) (map[string]string, error) {
	if err := n.Want(tree.Map, "style: panels (each title under the panel's label)"); err != nil {
		return nil, err
	}
	titles := map[string]string{}
	for _, entry := range n.Entries() {
		var title words
		if err := b.checkName(entry, "panel", b.panelLabels()); err != nil {
			return nil, err
		}
		if err := tree.Decode(entry.Value, entry.Key, &title); err != nil {
			return nil, err
		}
		titles[entry.Key] = string(title)
	}
	return titles, nil
}

func (b *builder) pens(n *tree.Node) (map[string]plots.Pen, error) {
	if err := n.Want(tree.Map, "style: methods (as in `mine: {colour: red}`)"); err != nil {
		return nil, err
	}
	pens := map[string]plots.Pen{}
	for _, entry := range n.Entries() {
		// Overlays are named in their files, and other kinds draw quantities. Those are checked when they are drawn.
		if b.Form.Compares() && len(b.Overlays) == 0 {
			if err := b.checkName(entry, "method", b.written); err != nil {
				return nil, err
			}
		}
		pen, err := readPen(entry)
		if err != nil {
			return nil, err
		}
		pens[entry.Key] = pen
	}
	return pens, nil
}

func readPen(entry tree.Field) (pen plots.Pen, err error) {
	var f penFile
	entry.Value, err = respell(entry.Value)
	if err != nil {
		return pen, err
	}
	if err := tree.Decode(entry.Value, "the style of "+entry.Key, &f); err != nil {
		return pen, err
	}
	for _, field := range entry.Value.Fields {
		if field.Value.Kind == tree.Null && field.Value.Text == "" {
			const fault = `%s has no value; # starts a comment, so a colour needs quotes, as in "#0072b2"`
			return pen, field.Errorf(fault, field.Key)
		}
	}
	pen = plots.Pen{Ink: (*plots.Ink)(f.Colour), Solid: f.Filled, Bare: valueOf(f.Marker) == none}
	pen.Marker, err = choice(entry.Value, "marker", f.Marker, markers)
	if err != nil {
		return pen, err
	}
	pen.Dash, err = choice(entry.Value, "dash", f.Dash, dashes)
	return pen, err
}

func choice[T any](holder *tree.Node, key string, word *string, choices map[string]T) (*T, error) {
	if word == nil {
		return nil, nil
	}
	value, ok := choices[*word]
	if !ok {
		hint := tree.Hint(*word, slices.Sorted(maps.Keys(choices)))
		return nil, holder.Get(key).Errorf("%s: unknown value %q%s", key, *word, hint)
	}
	return &value, nil
}

// An ink is written as in CSS: by its name, as #RRGGBB or as #RGB.
type ink plots.Ink

var hexColour = regexp.MustCompile(`^(#?[0-9a-f]{6}|#[0-9a-f]{3})$`)

func (i *ink) UnmarshalTree(n *tree.Node, key string) error {
	if err := n.Want(tree.Scalar, key); err != nil {
		return err
	}
	text := strings.ToLower(strings.TrimSpace(n.Text))
	if c, ok := colornames.Map[text]; ok {
		*i = ink(c.R)<<16 | ink(c.G)<<8 | ink(c.B)
		return nil
	}
	if !hexColour.MatchString(text) {
		return n.Errorf(`%s: want a name from CSS such as crimson, or a code such as "#0072b2"; found %q`, key, n.Text)
	}
	digits := strings.TrimPrefix(text, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	value, err := strconv.ParseUint(digits, 16, 24)
	*i = ink(value)
	return err
}

// An axisRange is written [LOW, HIGH]. The brackets may be left out, which spares them a shell's quotes.
type axisRange results.Range

func (r *axisRange) UnmarshalTree(n *tree.Node, key string) error {
	list := *n
	if n.Kind == tree.Scalar {
		list.Kind = tree.List
		for end := range strings.SplitSeq(n.Text, ",") {
			list.Items = append(list.Items, n.Word(strings.TrimSpace(end)))
		}
	}
	if len(list.Items) != 2 {
		return n.Errorf("%s: want the two ends of the axis, as in [0.2, 1]", key)
	}
	var ends []float64
	if err := tree.Decode(&list, key, &ends); err != nil {
		return err
	}
	if ends[0] >= ends[1] {
		return n.Errorf("%s: the axis must end above its start, and not run from %g to %g", key, ends[0], ends[1])
	}
	*r = axisRange{Min: ends[0], Max: ends[1]}
	return nil
}

// words are text in a figure. Written as none or false, they are empty.
type words string

func (w *words) UnmarshalTree(n *tree.Node, key string) error {
	if err := n.Want(tree.Scalar, key); err != nil {
		return err
	}
	if len(n.Text) > maxWords {
		return n.Errorf("%s: %d bytes exceed the limit of %d", key, len(n.Text), maxWords)
	}
	if *w = words(n.Text); strings.EqualFold(n.Text, none) || strings.EqualFold(n.Text, "false") {
		*w = ""
	}
	return nil
}

// A TableStyle says how one table stands in a paper.
type TableStyle struct {
	At tree.Place
	results.Typesetting
}

type tableFile struct {
	Caption  *string  `key:"caption"`
	LaTeX    *markup  `key:"latex"`
	Label    *string  `key:"label"`
	Width    *float64 `key:"width" range:"3..30"`
	Warnings *bool    `key:"warnings"`
}

var referenceLabel = regexp.MustCompile(`^[A-Za-z0-9:._/+-]{1,100}$`)

func (b *builder) tables(n *tree.Node) error {
	if err := n.Want(tree.Map, "tables (each under its name, as in `bd: {caption: ...}`)"); err != nil {
		return err
	}
	b.Tables = map[string]TableStyle{}
	for _, entry := range n.Entries() {
		var f tableFile
		if err := tree.Decode(entry.Value, "table "+entry.Key, &f); err != nil {
			return err
		}
		if f.Label != nil && !referenceLabel.MatchString(*f.Label) {
			return entry.Errorf("label: want letters, digits and : . _ / + -, as in tab:rates; found %q", *f.Label)
		}
		if size := len(valueOf(f.Caption)); size > maxWords {
			return entry.Errorf("caption: %d bytes exceed the limit of %d", size, maxWords)
		}
		t := TableStyle{At: entry.Place}
		t.Label, t.Width, t.HideMark = valueOf(f.Label), valueOf(f.Width), f.Warnings != nil && !*f.Warnings
		t.Caption, t.CaptionLaTeX = valueOf(f.Caption), string(valueOf(f.LaTeX))
		b.Tables[entry.Key] = t
	}
	return nil
}

// markup is text that is LaTeX on purpose.
type markup string

func (m *markup) UnmarshalTree(n *tree.Node, key string) error {
	if err := n.Want(tree.Scalar, key); err != nil {
		return err
	}
	if len(n.Text) > maxWords {
		return n.Errorf("%s: %d bytes exceed the limit of %d", key, len(n.Text), maxWords)
	}
	text := strings.TrimSpace(strings.ReplaceAll(n.Text, "\n", " "))
	if err := display.CheckLaTeX(text); err != nil {
		return n.Errorf("%s: %w", key, err)
	}
	*m = markup(text)
	return nil
}
