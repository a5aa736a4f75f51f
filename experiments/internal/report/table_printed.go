package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/results"
)

// halfOverlap is the overlap below which a verdict needs one curve to dominate the other.
const halfOverlap = 0.5

// The signs that a delta can carry.
const (
	lowOverlapSign   = "†"
	smallOverlapSign = "‡"
	disagreementSign = "§"
)

// A form picks one of a delta's forms, which is nil if it does not apply.
type form func(results.Forms) *results.Gain

func ofCurves(f results.Forms) *results.Gain   { return f.Curves }
func overImages(f results.Forms) *results.Gain { return f.Images }
func ofWorst(f results.Forms) *results.Gain    { return f.Worst }

// printed lays one delta out for people: a row for each panel and method, with the forms side by side.
func (s standing) printed(d results.Direction) results.Table {
	const interval = "95% interval"
	t := results.Table{Title: s.heading(d) + s.against() + s.basis(s.panels)}
	t.Accents = map[results.TableCell]results.Accent{}
	several := len(s.panels) > 1
	if several {
		t.Header = []string{"Panel"}
	} else if len(s.panels) == 1 && s.panels[0] != "" {
		t.Title += " (" + s.panels[0] + ")"
	}
	t.Header = append(t.Header, "Method", s.curvesHeading(), interval, "Mean over images", interval, "Images")
	t.Header = append(t.Header, "Worst image", interval, timeHeading)

	for _, group := range s.groups() {
		first := len(t.Rows)
		addCells := func(cell func(row) string) {
			for i, r := range group {
				t.Rows[first+i] = append(t.Rows[first+i], cell(r))
			}
		}
		addForm := func(pick form) {
			s.addColumn(&t, first, group, d, pick)
			addCells(func(r row) string { return intervalCell(pick(r.In(d)), s.decimals(d)) })
		}
		t.Rows = append(t.Rows, make([][]string, len(group))...)
		if several {
			addCells(func(r row) string { return r.panel })
		}
		addCells(func(r row) string { return s.label(r.method) })
		addForm(ofCurves)
		addForm(overImages)
		addCells(func(r row) string { return countedCell(r.In(d).Images) })
		addForm(ofWorst)
		addCells(func(r row) string {
			if d == results.InRate { // once is enough
				return ""
			}
			return SecondsText(r.seconds)
		})
	}
	t.Notes = slices.Concat(signNotes(t), s.leftOutNotes(d))
	return Tidy(t)
}

// curvesHeading names the first form. Sets have no mean over images to tell it from, but their worst image.
func (s standing) curvesHeading() string {
	poolings := s.poolings(s.panels)
	allSets := !slices.ContainsFunc(s.panels, func(panel string) bool { return !s.Panels[panel].Set })
	if len(poolings) != 1 || !s.byPSNR() || !allSets {
		return "Mean curves"
	}
	return capitalised(psnrName(poolings[0], false))
}

func intervalCell(g *results.Gain, decimals int) string {
	if g == nil || g.Units.Count < 2 || math.IsNaN(g.Value) {
		return ""
	}
	return g.IntervalText(decimals)
}

// countedCell is empty unless a mean over images lacks some.
func countedCell(g *results.Gain) string {
	if g == nil || len(g.LeftOut) == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d", g.Images-len(g.LeftOut), g.Images)
}

// addColumn appends one form of a delta to the table's rows from first on, and marks the best: all that
// tie as printed, unless nothing else has a figure. A mean that lacks images does not compete.
func (o tableOptions) addColumn(t *results.Table, first int, rows []row, d results.Direction, pick form) {
	better := o.metric().Sign()
	if d == results.InRate {
		better = -1
	}
	scores := make([]float64, len(rows))
	best, rivals := math.Inf(-1), 0
	for i, r := range rows {
		g, text := pick(r.In(d)), ""
		if g != nil {
			text = results.SignedText(g.Value, o.decimals(d))
		}
		t.Rows[first+i] = append(t.Rows[first+i], text)
		scores[i] = math.NaN()
		value, err := strconv.ParseFloat(text, 64)
		if err == nil && len(g.LeftOut) == 0 {
			scores[i] = better * value
			best = max(best, scores[i])
			rivals++
		}
	}
	for i, r := range rows {
		cell := results.TableCell{Row: first + i, Column: len(t.Rows[first+i]) - 1}
		t.Accents[cell] = results.Accent{Best: scores[i] == best && rivals > 1, Signs: signs(r.In(d), pick)}
	}
}

func signs(f results.Forms, pick form) string {
	g, text := pick(f), ""
	switch {
	case g == nil || math.IsNaN(g.Value):
		return ""
	case g.Overlap < halfOverlap:
		text = smallOverlapSign
	case g.Overlap < results.LowOverlap:
		text = lowOverlapSign
	}
	if g == f.Curves && f.Disagree() {
		text += disagreementSign
	}
	return text
}

// signNotes explain the signs that a table has.
func signNotes(t results.Table) []string {
	var all strings.Builder
	for _, accent := range t.Accents {
		all.WriteString(accent.Signs)
	}
	var notes []string
	if strings.ContainsAny(all.String(), lowOverlapSign+smallOverlapSign) {
		notes = append(notes, "The two curves overlap in less than 75% (†) or 50% (‡) of the range that they cover "+
			"together. A mean is marked if any of its panels is.")
	}
	if strings.Contains(all.String(), disagreementSign) {
		notes = append(notes, "The mean curves and the mean over images differ in sign (§), "+
			"so neither method is ahead.")
	}
	return notes
}

// leftOutNotes name the images that the means over images lack.
func (s standing) leftOutNotes(d results.Direction) []string {
	var lists []string
	for _, method := range s.methods {
		var all results.Gain
		for _, r := range s.of(method) {
			if g := r.In(d).Images; g != nil {
				all.LeftOut = append(all.LeftOut, g.LeftOut...)
			}
		}
		if len(all.LeftOut) > 0 {
			lists = append(lists, fmt.Sprintf("%s (%s)", s.label(method), all.LeftOutNames()))
		}
	}
	if len(lists) == 0 {
		return nil
	}
	return []string{"The mean over images leaves out these images, whose own curves have no delta (the per-image " +
		"table says why): " + strings.Join(lists, "; ") + "."}
}

// notes carry the remarks of the long form over to the printed one.
func (s standing) notes() []string {
	var notes, dropped, failures []string
	for _, method := range s.methods {
		all := meanRow(s.of(method))
		if g := all.Rate.Curves; g.Dropped > 0 {
			dropped = append(dropped, fmt.Sprintf("%s %d of %d", s.label(method), g.Dropped, g.Points))
		}
		var reasons []string
		for _, r := range s.of(method) {
			reasons = appendNew(reasons, r.Failures()...)
		}
		if len(reasons) > 0 {
			failures = append(failures, "n/a for "+s.label(method)+": "+strings.Join(reasons, "; ")+".")
		}
	}
	m := s.metric()
	if len(dropped) > 0 {
		const note = "Points left out, counting both the method’s curve and the anchor’s: %s. They have no rate, " +
			"an infinite %s, or no better %[2]s than a point of lower rate."
		notes = append(notes, fmt.Sprintf(note, strings.Join(dropped, "; "), m.Label))
	}
	if m.Scale.Formula != "" {
		notes = append(notes, fmt.Sprintf("Each value x of %s is converted to %s.",
			m.Label, withUnit(m.Scale.Formula, m)))
	}
	if m.LowerIsBetter {
		notes = append(notes, fmt.Sprintf("A lower %s is better, so a negative BD-%[1]s is a gain.", m.Label))
	}
	return append(notes, failures...)
}
