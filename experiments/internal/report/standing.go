package report

import (
	"slices"
	"strings"

	"gvcsr/results"
)

// meanPanel names the rows that hold the mean over the panels.
const meanPanel = "mean"

// A row holds one method's deltas against the anchor, in a panel or as the mean over all.
type row struct {
	panel, method string
	results.Comparison
	isAnchor bool
	seconds  float64 // to code an image
}

// A standing holds the rows of every panel.
type standing struct {
	tableOptions
	panels, methods []string
	rows            []row
}

func compareAll(records []results.Record, o tableOptions) standing {
	s := standing{tableOptions: o, panels: results.Panels(records)}
	for _, panel := range s.panels {
		anchorName := o.anchor(records, panel)
		anchor := o.side(records, panel, anchorName)
		for _, method := range results.Methods(records, panel) {
			test := o.side(records, panel, method)
			r := row{panel: panel, method: method, isAnchor: method == anchorName}
			r.Comparison = results.Compare(anchor, test, o.terms(panel))
			r.seconds = meanOf(test.Records, results.Seconds)
			if r.isAnchor {
				r.level()
			}
			s.rows = append(s.rows, r)
			if !slices.Contains(s.methods, method) {
				s.methods = append(s.methods, method)
			}
		}
	}
	return s
}

// level sets the anchor's deltas to zero, which they are even if its curve is of no use.
func (r *row) level() {
	for _, g := range slices.Concat(gains(r.Rate), gains(r.Quality)) {
		if g != nil {
			*g = results.Gain{Overlap: 1}
		}
	}
}

// gains lists the forms of a delta in the order of their columns.
func gains(f results.Forms) []*results.Gain { return []*results.Gain{f.Curves, f.Images, f.Worst} }

func (r row) remarks() string {
	if r.isAnchor {
		return "anchor"
	}
	return strings.Join(r.Remarks(), "; ")
}

// in returns the rows of one panel.
func (s standing) in(panel string) []row {
	return slices.DeleteFunc(slices.Clone(s.rows), func(r row) bool { return r.panel != panel })
}

// of returns the rows of one method.
func (s standing) of(method string) []row {
	return slices.DeleteFunc(slices.Clone(s.rows), func(r row) bool { return r.method != method })
}

// meanRow returns the mean of one method's rows.
func meanRow(rows []row) row {
	var rates, qualities []results.Forms
	var times []float64
	for _, r := range rows {
		rates = append(rates, r.Rate)
		qualities = append(qualities, r.Quality)
		times = append(times, r.seconds)
	}
	weights := slices.Repeat([]float64{1 / float64(len(rows))}, len(rows))
	m := row{panel: meanPanel, method: rows[0].method, seconds: mean(times)}
	m.isAnchor = !slices.ContainsFunc(rows, func(r row) bool { return !r.isAnchor })
	m.Metric = rows[0].Metric
	m.Rate = results.SumForms(rates, weights)
	m.Quality = results.SumForms(qualities, weights)
	return m
}

// means returns the mean over the panels of each method that all of them have.
func (s standing) means() []row {
	var means []row
	for _, method := range s.methods {
		if own := s.of(method); len(own) == len(s.panels) {
			means = append(means, meanRow(own))
		}
	}
	return means
}

func (s standing) hasMeans() bool { return len(s.panels) > 1 && !s.Variants }

// groups returns the rows of each panel and then, where that says something, their means.
func (s standing) groups() [][]row {
	var groups [][]row
	for _, panel := range s.panels {
		groups = append(groups, s.in(panel))
	}
	if s.hasMeans() {
		groups = append(groups, s.means())
	}
	return groups
}
