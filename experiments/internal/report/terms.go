package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gvcsr/results"
)

var (
	gammaTerm = regexp.MustCompile(`γ`)
	deltaTerm = regexp.MustCompile(`\bBD-`)
	paperTerm = regexp.MustCompile(`(?i)\bpaper\b`)
)

// Terms say which of the words that a stranger may not know have their usual meaning on a page.
type Terms struct {
	Patch int  // the side of a patch, or 0 if the run has no dictionaries
	Paper bool // "the paper" is the one whose experiments this project repeats, not the user's
}

// Explain returns a sentence for each term that the texts use.
func (t Terms) Explain(texts ...string) []string {
	all := strings.Join(texts, "\n")
	var sentences []string
	if t.Patch > 0 && gammaTerm.MatchString(all) {
		const meaning = "γ is the dictionary’s overcompleteness, the number of atoms divided by the pixels of a " +
			"patch: γ = 4 means %d atoms for patches of %d×%[2]d."
		sentences = append(sentences, fmt.Sprintf(meaning, 4*t.Patch*t.Patch, t.Patch))
	}
	if deltaTerm.MatchString(all) {
		sentences = append(sentences, "BD is the Bjøntegaard delta, the mean gap between two curves. "+
			"BD-rate is the gap in bits at equal quality, and the others are gaps in quality at equal rate.")
	}
	if t.Paper && paperTerm.MatchString(all) {
		sentences = append(sentences, "The paper is Zhang et al., “Globally Variance-Constrained Sparse "+
			"Representation and Its Application in Image Set Coding” (GVCSR), IEEE TIP 2018.")
	}
	return sentences
}

// OfHeader explains the terms at the top of a page.
func (t Terms) OfHeader(p Page) []string {
	return t.Explain(append([]string{p.Manifest.Title, p.Description}, p.Summary...)...)
}

// OfFigure explains the terms of a figure.
func (t Terms) OfFigure(f Figure) []string {
	texts := append(f.Footnotes(), f.Title)
	for _, panel := range f.Panels {
		texts = append(texts, panel.Title, panel.Y.Label)
	}
	keys, _ := f.Keys()
	for _, key := range keys {
		texts = append(texts, key.Label, key.Group)
	}
	return t.Explain(texts...)
}

// OfTable explains the terms of a table, and its bold type.
func (t Terms) OfTable(table results.Table) []string {
	var texts, sentences []string
	for _, part := range table.Parts() {
		texts = slices.Concat(texts, []string{part.Title}, part.Header, slices.Concat(part.Rows...), part.Notes)
		for _, accent := range part.Accents {
			if accent.Best {
				sentences = []string{"Bold type marks the best figure among the methods that are compared."}
			}
		}
	}
	return append(sentences, t.Explain(texts...)...)
}

// OfGalleries explains the terms of the reconstructions.
func (t Terms) OfGalleries(galleries []Gallery) []string {
	var texts []string
	for _, g := range galleries {
		texts = append(texts, g.Title)
		for _, tile := range g.Tiles {
			texts = append(texts, tile.Label)
		}
	}
	return t.Explain(texts...)
}
