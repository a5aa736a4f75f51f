package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// headline says which method gains most on the anchor, as the mean over the panels and in both forms.
// If another leads by the second form, it names that too. It is empty if no method has such a mean.
func headline(records []results.Record, o tableOptions) string {
	s := compareAll(records, o)
	rows := slices.DeleteFunc(s.means(), func(r row) bool { return r.isAnchor })
	best, ok := s.leader(rows, ofCurves)
	if !ok || o.Variants {
		return ""
	}
	scope := o.against() + o.basis(s.panels)
	if len(s.panels) > 1 {
		scope += fmt.Sprintf(", as the mean over %d panels", len(s.panels))
	}
	if len(s.means()) < len(s.methods) {
		scope += ", among the methods that every panel has"
	}
	second, name := form(overImages), "By the mean over images"
	if best.Quality.Worst != nil {
		second, name = ofWorst, "By the worst image"
	}
	other, ok := s.leader(rows, second)
	otherLeads := ok && other.method != best.method && s.merit(other, second) > 0

	var text string
	switch {
	case best.Quality.Disagree() || best.Rate.Disagree() || (s.merit(best, ofCurves) < 0 && otherLeads):
		text = fmt.Sprintf("No method is clearly ahead%s; the best by %s is ", scope, o.deltaName(results.InQuality))
	case s.merit(best, ofCurves) < 0:
		text = fmt.Sprintf("No method gains%s; the nearest is ", scope)
	default:
		text = fmt.Sprintf("Best %s%s: ", o.deltaName(results.InQuality), scope)
	}
	text += s.score(best) + "."
	if otherLeads {
		text += fmt.Sprintf(" %s, the best is %s.", name, s.score(other))
	}
	return text
}

// merit returns a form of the delta in quality, signed so that more is better; NaN if there is none.
func (s standing) merit(r row, pick form) float64 {
	g := pick(r.Quality)
	if g == nil {
		return math.NaN()
	}
	return s.metric().Sign() * g.Value
}

func (s standing) leader(rows []row, pick form) (best row, ok bool) {
	most := math.Inf(-1)
	for _, r := range rows {
		if merit := s.merit(r, pick); merit > most {
			best, most, ok = r, merit, true
		}
	}
	return best, ok
}

// score gives a method's delta in quality in its forms, and what speaks against it.
func (s standing) score(r row) string {
	figure := func(g *results.Gain) string {
		return withUnit(results.SignedText(g.Value, s.decimals(results.InQuality)), s.metric())
	}
	text := s.label(r.method) + ", " + figure(r.Quality.Curves)
	var doubts []string
	if g := r.Quality.Images; g != nil && !math.IsNaN(g.Value) {
		text += " by the mean curves and " + figure(g) + " as the mean over images"
		if len(g.LeftOut) > 0 {
			doubts = append(doubts, "only "+countedCell(g)+" images have a delta")
		}
	}
	if g := r.Quality.Worst; g != nil && !math.IsNaN(g.Value) {
		text += ", and " + figure(g) + " by the worst image"
	}
	if r.Rate.Disagree() && !r.Quality.Disagree() {
		doubts = append(doubts, "the mean curves and the mean over images give its "+s.deltaName(results.InRate)+
			" opposite signs")
	}
	if overlap := r.Quality.Curves.Overlap; overlap < results.LowOverlap {
		doubts = append(doubts, "least "+results.OverlapText(overlap, results.InQuality, s.metric()))
	}
	if len(doubts) > 0 {
		text += " (" + strings.Join(doubts, "; ") + ")"
	}
	return text
}
