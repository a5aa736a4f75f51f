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
	"gvcsr/plots"
)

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
