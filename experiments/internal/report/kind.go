package report

import (
	"fmt"

	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
)

// A Kind is a sort of experiment, as far as showing its results goes. This file has what it can build them from.
type Kind interface{ Show(r *Run) Parts }

// Parts are the figures and tables of a run.
type Parts struct {
	Figures []Figure
	Sheets  []plots.Sheet
	Tables  []results.Table // those that sum the run up
	Details []results.Table
}

func (r *Run) parts() Parts {
	parts := r.Spec.Kind.(Kind).Show(r) // package kinds has no others
	for _, list := range [][]results.Table{parts.Tables, parts.Details} {
		for i := range list {
			list[i] = r.marked(list[i])
		}
	}
	return parts
}

// Comparisons returns the spec's views of its rate-distortion curves, and the tables of their deltas.
func (r *Run) Comparisons() Parts {
	var parts Parts
	for _, v := range r.views() {
		parts.Figures = append(parts.Figures, r.viewFigure(v))
	}
	parts.Tables, parts.Details = r.curveTables()
	if r.Spec.IsSweep() {
		r.addSweep(&parts)
	}
	return parts
}

// Figure returns a run's only figure, under the spec's name and title.
func (r *Run) Figure(panels []plots.Panel, notes ...string) []Figure {
	return []Figure{r.figure(r.whole(""), panels, notes...)}
}

// Panels returns each panel of the spec, with a curve for each of its methods.
func (r *Run) Panels(axes results.Axes) []plots.Panel {
	return r.curvePanels(r.whole(""), r.Records, axes)
}

// Series returns the curve of y against x that the records hold under a name.
func Series(records []results.Record, panel, name, label string) plots.Series {
	series := registry.Series(name)
	series.Label = label
	series.Points = results.MeanCurve(records, panel, name, results.Axes{X: results.X, Y: results.Y}).Points
	return series
}

// EndsName is the name of the table that Ends returns.
const EndsName = "series"

// Ends returns a table of the first and the last value of every series.
func (r *Run) Ends() []results.Table {
	t := results.Table{
		Name: EndsName, Title: r.Title(),
		Header: []string{"Panel", "Image", "Series", "Points", "First", "Last", "Seed"},
	}
	series := func(record results.Record) results.Key {
		record.Setting = ""
		return record.Key
	}
	for start := 0; start < len(r.Records); {
		first, end := r.Records[start], start+1
		for end < len(r.Records) && series(r.Records[end]) == series(first) {
			end++
		}
		from, to := fmt.Sprintf("%.2f", first.Y), fmt.Sprintf("%.2f", r.Records[end-1].Y)
		t.Rows = append(t.Rows, []string{
			first.Panel, first.Image, r.Label(first.Method), fmt.Sprint(end - start), from, to, first.Seed,
		})
		start = end
	}
	return []results.Table{withoutEmpty(withoutEmpty(t, "Image"), "Seed")}
}
