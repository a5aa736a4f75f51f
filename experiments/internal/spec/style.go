package spec

import (
	"strings"

	"gvcsr/experiments/internal/tree"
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
	if err := wantWords(n, key); err != nil {
		return err
	}
	*w = words(n.Text)
	if strings.EqualFold(n.Text, none) || strings.EqualFold(n.Text, "false") {
		*w = ""
	}
	return nil
}

func wantWords(n *tree.Node, key string) error {
	if err := n.Want(tree.Scalar, key); err != nil {
		return err
	}
	if len(n.Text) > maxWords {
		return n.Errorf("%s: %d bytes exceed the limit of %d", key, len(n.Text), maxWords)
	}
	return nil
}
