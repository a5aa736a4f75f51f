package spec

import (
	"regexp"
	"strings"

	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
	"gvcsr/results"
)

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

var referenceLabel = regexp.MustCompile(`^[A-Za-z0-9:._/+-]+$`)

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
		if f.Label != nil && (len(*f.Label) > 100 || !referenceLabel.MatchString(*f.Label)) {
			const fault = "label: want up to 100 letters, digits and : . _ / + -, as in tab:rates; found %q"
			return entry.Errorf(fault, *f.Label)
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
	if err := wantWords(n, key); err != nil {
		return err
	}
	text := strings.TrimSpace(strings.ReplaceAll(n.Text, "\n", " "))
	if err := display.CheckLaTeX(text); err != nil {
		return n.Errorf("%s: %w", key, err)
	}
	*m = markup(text)
	return nil
}
