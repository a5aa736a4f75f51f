package report

import (
	"slices"

	"gvcsr/results"
)

const costsName = "bd-time"

// costTable returns each method's BD-rate beside the ratio of its time to the anchor's,
// in each panel and as the means over the panels.
func costTable(records []results.Record, o tableOptions) results.Table {
	s := compareAll(records, o)
	t := results.Table{
		Name:    costsName,
		Title:   "BD-rate of the mean curves, and time," + o.against() + o.basis(s.panels),
		Header:  []string{"Method"},
		Accents: map[results.TableCell]results.Accent{},
	}
	for _, method := range s.methods {
		t.Rows = append(t.Rows, []string{o.label(method)})
	}
	ratios := map[string][]float64{}
	addColumns := func(name string, rows []row, ratio func(row) float64) {
		t.Header = append(t.Header, name+": BD-rate (%)", name+": time (×)")
		for i, method := range s.methods {
			at := slices.IndexFunc(rows, func(r row) bool { return r.method == method })
			if at < 0 {
				t.Rows[i] = append(t.Rows[i], "–", "–")
				continue
			}
			r := rows[at]
			cell := results.TableCell{Row: i, Column: len(t.Rows[i])}
			t.Accents[cell] = results.Accent{Signs: signs(r.Rate, ofCurves)}
			t.Rows[i] = append(t.Rows[i], results.SignedText(r.Rate.Curves.Value, 2), fixed(ratio(r), 2))
		}
	}
	for _, panel := range s.panels {
		anchor := meanOf(results.Select(records, panel, o.anchor(records, panel)), results.Seconds)
		addColumns(panel, s.in(panel), func(r row) float64 {
			ratios[r.method] = append(ratios[r.method], r.seconds/anchor)
			return r.seconds / anchor
		})
	}
	if s.hasMeans() {
		addColumns("Mean", s.means(), func(r row) float64 { return mean(ratios[r.method]) })
	}
	t.Notes = slices.Concat(signNotes(t), s.notes())
	return t
}
