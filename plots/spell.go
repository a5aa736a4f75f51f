package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"gvcsr/plots/internal/drawing"
)

// A speller rewrites the characters that the font lacks, such as Chinese ones. An SVG viewer
// finds another font for them, but PNG and PDF would show them all alike.
type speller struct{ used bool }

func (s *speller) spell(text string) string {
	var out strings.Builder
	spelling := false
	for _, r := range norm.NFC.String(text) {
		lacks := !drawing.HasGlyph(r)
		switch {
		case lacks && spelling:
			fmt.Fprintf(&out, " %U", r)
		case lacks:
			fmt.Fprintf(&out, "[%U", r)
		case spelling:
			fmt.Fprintf(&out, "]%c", r)
		default:
			out.WriteRune(r)
		}
		spelling, s.used = lacks, s.used || lacks
	}
	if spelling {
		out.WriteByte(']')
	}
	return out.String()
}

func (s *speller) spellAll(texts []string) (spelled []string) {
	for _, text := range texts {
		spelled = append(spelled, s.spell(text))
	}
	return spelled
}

// footer goes last, since it adds a note if anything was spelled.
func (s *speller) footer(style Style, notes []string) (Style, []string) {
	if style.Title != nil {
		style.Title = new(s.spell(*style.Title))
	}
	if style.Footer != nil {
		style.Footer, notes = nil, []string{*style.Footer}
	}
	notes = s.spellAll(notes)
	if s.used {
		notes = append(notes, "A character that the font lacks is shown as U+ and its code. "+
			"The SVG file shows the character.")
	}
	return style, notes
}

// spelled returns a copy of the figure for PNG and PDF.
func (f Figure) spelled() Figure {
	var s speller
	f.Title, f.Mark = s.spell(f.Title), s.spell(f.Mark)
	f.Panels = slices.Clone(f.Panels)
	for i := range f.Panels {
		p := &f.Panels[i]
		p.Title, p.X.Label, p.Y.Label = s.spell(p.Title), s.spell(p.X.Label), s.spell(p.Y.Label)
		p.X.Names, p.Y.Names = s.spellAll(p.X.Names), s.spellAll(p.Y.Names)
		p.Missing = s.spellAll(p.Missing)
		p.Series = slices.Clone(p.Series)
		for j := range p.Series {
			s.spellSeries(&p.Series[j])
		}
	}
	f.Style, f.Notes = s.footer(f.Style, f.Notes)
	return f
}

func (s *speller) spellSeries(series *Series) {
	label := cmp.Or(series.Label, series.Name)
	if spelled := s.spell(label); spelled != label {
		series.Label = spelled
	}
	if series.Shape == Scatter {
		series.Points = slices.Clone(series.Points)
		for i, p := range series.Points {
			series.Points[i].Label = s.spell(p.Label)
		}
	}
}

// spelled returns a copy of the sheet for PNG and PDF.
func (s Sheet) spelled() Sheet {
	var sp speller
	s.Title, s.Mark = sp.spell(s.Title), sp.spell(s.Mark)
	s.Tiles = slices.Clone(s.Tiles)
	for i, tile := range s.Tiles {
		s.Tiles[i].Label = sp.spell(tile.Label)
	}
	s.Style, s.Notes = sp.footer(s.Style, s.Notes)
	return s
}
