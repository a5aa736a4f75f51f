package golden

import (
	"fmt"
	"slices"
	"strings"

	"gvcsr/internal/display"
	"gvcsr/metrics"
	"gvcsr/results"
)

// sentences returns the verdicts on one curve.
func (s Summary) sentences(id curveID) (lines []string) {
	for _, r := range s.rows {
		if r.curveID != id {
			continue
		}
		line := s.second + " is " + r.words
		if r.curves != "" {
			line += " by " + r.measure + " (BD-rate in per cent: " + r.curves + ")"
		}
		lines = append(lines, display.Joined("; ", append([]string{line}, r.remarks...)...))
	}
	return lines
}

// table leaves out the columns that say nothing.
func (s Summary) table() results.Table {
	var t results.Table
	t.Rows = make([][]string, len(s.rows))
	column := func(heading string, cell func(row) string, needless ...string) {
		tells := func(r row) bool { return cell(r) != "" && !slices.Contains(needless, cell(r)) }
		if !slices.ContainsFunc(s.rows, tells) {
			return
		}
		t.Header = append(t.Header, heading)
		for i, r := range s.rows {
			t.Rows[i] = append(t.Rows[i], cell(r))
		}
	}
	if len(s.panelSizes) > 1 {
		column("Panel", func(r row) string { return r.panel })
	}
	column("Method", func(r row) string { return r.method })
	column("By", func(r row) string { return r.measure }, metrics.Primary().Label)
	column(strings.ToUpper(s.second[:1])+s.second[1:]+" is", func(r row) string { return r.words })
	column("BD-rate (%), mean curves", func(r row) string { return r.curves })
	column("BD-rate (%), mean over images", func(r row) string { return r.images })
	column("Remarks", func(r row) string { return strings.Join(r.remarks, "; ") })
	return t
}

// curveNames names a whole panel at once, and no panel if there is only one.
func (s Summary) curveNames(ids []curveID) string {
	listed := map[string]int{}
	for _, id := range ids {
		listed[id.panel]++
	}
	var names []string
	for _, id := range ids {
		switch {
		case len(s.panelSizes) == 1:
			names = append(names, id.method)
		case listed[id.panel] > 1 && listed[id.panel] == s.panelSizes[id.panel]:
			names = append(names, "all of "+id.panel)
		default:
			names = append(names, id.String())
		}
	}
	return abridged(slices.Compact(names))
}

// footnotes follow the table, if there is one.
func (s Summary) footnotes() (notes []string) {
	for _, g := range s.groups {
		notes = append(notes, g.heading+": "+s.curveNames(g.ids)+".")
	}
	if slices.ContainsFunc(s.rows, func(r row) bool { return r.curves != "" }) {
		notes = append(notes, "Better means fewer bits at equal quality, which is a negative BD-rate. "+
			"Brackets hold 95% intervals over the images and seeds. A change is not clear if its interval includes "+
			"zero, or if the mean curves and the mean over images give opposite signs.")
	}
	if slices.ContainsFunc(s.rows, func(r row) bool { return r.measure == bySparsity }) {
		notes = append(notes, "A comparison by sparsity counts the nonzero coefficients before quantisation in "+
			"place of the bits.")
	}
	return append(notes, s.notes...)
}

func abridged(names []string) string {
	const most = 12
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
}

// Text returns the summary for a terminal.
func (s Summary) Text(width int) string {
	text := wrapped("", s.headline, width)
	if len(s.rows) > 0 {
		text += s.table().TextWithin(width)
	}
	for _, note := range s.footnotes() {
		text += wrapped("", note, width)
	}
	return text
}

// Markdown returns the summary for a pull request.
func (s Summary) Markdown() string {
	if s.headline == "" {
		return ""
	}
	parts := []string{display.Markdown(s.headline) + "\n"}
	if len(s.rows) > 0 {
		parts = append(parts, s.table().Markdown())
	}
	for _, note := range s.footnotes() {
		parts = append(parts, display.Markdown(note)+"\n")
	}
	return strings.Join(parts, "\n")
}
