package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/metrics"
	"gvcsr/plots"
	"gvcsr/registry"
	"gvcsr/results"
)

const (
	maxTraces = 4 // images that a trace draws; the claims use them all

	// Set codecs whose rates differ by more than this factor get a logarithmic axis,
	// or the best of them would crowd into its first tenth.
	wideRates = 16

	spreadNote = "A curve with bars is the mean over seeds, and its bars span the seeds."
)

func seriesAxes() results.Axes { return results.Axes{X: results.X, Y: results.Y} }

func (r *Run) figure(v view, panels []plots.Panel, notes ...string) Figure {
	if slices.ContainsFunc(panels, func(p plots.Panel) bool {
		return slices.ContainsFunc(p.Series, func(s plots.Series) bool { return len(s.Spread) > 0 })
	}) {
		notes = append(notes, spreadNote)
	}
	return Figure{Figure: plots.Figure{Name: v.name, Title: v.title, Panels: panels, Mark: r.mark(), Notes: slices.Concat(notes, r.Manifest.Notes)}}
}

func (r *Run) figures() []Figure {
	var figures []Figure
	switch all := r.whole(""); r.Spec.Kind {
	case spec.Curves, spec.Sets:
		for _, v := range r.views() {
			figures = append(figures, r.viewFigure(v))
		}
	case spec.Learning:
		figures = append(figures, r.figure(all, slices.Concat(
			r.roundPanels(results.Y, plots.Axis{Label: "Objective per patch", Log: true}),
			r.roundPanels(results.Nonzeros, plots.Axis{Label: "Nonzeros per patch", Log: true}))))
	case spec.Timing:
		figures = append(figures, r.figure(all, r.roundPanels(results.UnquantisedPSNR, plots.Axis{Label: "PSNR of the training patches (dB)"})))
	case spec.Trace:
		note := "Each curve is scaled to run from 0 to 1. Iteration 0 is the starting point."
		if len(results.BySeed(r.Records)) > 1 {
			note += " Where there are several seeds, a curve is their mean."
		}
		figures = append(figures, r.figure(all, r.tracePanels(), note))
	case spec.Huffman:
		figures = append(figures, r.figure(all, r.huffmanPanels()))
	case spec.Sheet:
	}
	return figures
}

func (r *Run) viewFigure(v view) Figure {
	var f Figure
	if v.plot == spec.QualityTime {
		f = r.figure(v, r.qualityTimePanels(v), "The deltas are those of the mean curves.")
	} else {
		records := r.records(v)
		f = r.figure(v, r.viewPanels(v, records))
		f.Images = r.imageCurves(v, records)
	}
	if v.listed {
		f.Tables = []results.Table{r.marked(r.deltas(v, v.name+"-bd"))}
	}
	return f
}

func (r *Run) viewPanels(v view, records []results.Record) []plots.Panel {
	panels := r.curvePanels(v, records, v.axes())
	pools := r.Spec.Kind == spec.Sets || slices.ContainsFunc(r.Spec.Panels, func(p spec.Panel) bool { return p.Pooling != results.MeanPSNR })
	lowest, highest := math.Inf(1), 0.0
	for i, p := range v.panels {
		if v.byPSNR() && (pools || p.Pooling != results.MeanPSNR) {
			panels[i].Y.Label = capitalised(psnrName(p.Pooling, p.Colour)) + " (dB)"
		}
		if v.takesOverlays(p) {
			for _, overlay := range r.overlays(p) {
				panels[i].Series = append(panels[i].Series, plots.Series{Name: overlay.Name, Label: overlay.Name, Origin: plots.Other, Points: overlay.Points})
			}
		}
		for _, s := range panels[i].Series {
			for _, at := range s.Points {
				lowest, highest = min(lowest, at.X), max(highest, at.X)
			}
		}
	}
	for i := range panels {
		panels[i].X.Log = r.Spec.Kind == spec.Sets && lowest > 0 && highest > wideRates*lowest
	}
	return panels
}

// imageCurves returns the view's curves for each image alone.
func (r *Run) imageCurves(v view, records []results.Record) []ImageCurves {
	var images []ImageCurves
	own := map[string][]results.Record{}
	for _, record := range r.atSetRates(v, records) {
		if own[record.Image] == nil {
			images = append(images, ImageCurves{Image: record.Image})
		}
		own[record.Image] = append(own[record.Image], record)
	}
	for i := range images {
		images[i].Panels = r.curvePanels(v, own[images[i].Image], v.axes())
	}
	return images
}

// atSetRates gives each image of a set the rate of the whole set, since it has none of its own.
func (r *Run) atSetRates(v view, records []results.Record) []results.Record {
	var all []results.Record
	for _, p := range v.panels {
		for _, m := range p.Methods {
			for _, point := range results.ByPoint(results.Select(records, p.Label, m.Name)) {
				whole, _ := v.axes().With(p.Pooling).Point(point)
				for _, record := range point {
					if r.Spec.IsSet(p) {
						record.BPP = whole.X
					}
					all = append(all, record)
				}
			}
		}
	}
	return all
}

func (r *Run) origin(m spec.Method) plots.Origin {
	if m.IsCodec() && r.Spec.Kind == spec.Curves {
		return plots.Reference
	}
	origin := m.Origin
	if row := m.Row(); origin == "" && row != nil && (row.Origin == registry.Ours || m.Departs()) {
		origin = registry.Ours
	}
	return cmp.Or(origin.Group(), registry.Series(m.Name).Origin)
}

// curvePanels returns a panel for each of the view's.
func (r *Run) curvePanels(v view, records []results.Record, axes results.Axes) []plots.Panel {
	var panels []plots.Panel
	for _, p := range v.panels {
		panel := plots.Panel{Title: p.Label, X: plots.AxisOf(axes.X), Y: plots.AxisOf(axes.Y)}
		if !v.byPSNR() {
			panel.Y.Label = axisLabel(v.metric)
		} else if p.Colour {
			panel.Y.Label = "RGB " + panel.Y.Label
		}
		for _, m := range p.Methods {
			own, axes := results.Select(records, p.Label, m.Name), axes.With(p.Pooling)
			if points := results.MeanCurve(own, p.Label, m.Name, axes).Points; len(points) > 0 {
				series := registry.Series(m.Name)
				series.Label, series.Origin = r.label(m.Name), r.origin(m)
				series.Points, series.Spread = points, results.Spread(own, p.Label, m.Name, axes)
				panel.Series = append(panel.Series, series)
			}
		}
		for _, missing := range r.Manifest.Missing {
			text := r.label(missing.Method) + ": " + missing.Reason
			if missing.Panel == p.Label && v.shows(p.Label, missing.Method) && !slices.Contains(panel.Missing, text) {
				panel.Missing = append(panel.Missing, text)
			}
		}
		panels = append(panels, panel)
	}
	return panels
}

// axisLabel names a metric's own values. Its unit is theirs only if they are compared as they are.
func axisLabel(m metrics.Metric) string {
	label := m.Label
	if m.Unit != "" && m.Scale.Apply == nil {
		label += " (" + m.Unit + ")"
	}
	if m.LowerIsBetter {
		label += ", lower is better"
	}
	return label
}

// qualityTimePanels draws each method as one labelled point, in the style of its coder.
func (r *Run) qualityTimePanels(v view) []plots.Panel {
	var panels []plots.Panel
	for _, p := range v.panels {
		anchor := p.Methods[max(0, slices.IndexFunc(p.Methods, func(m spec.Method) bool { return m.Name == v.anchor }))].Name
		panel := plots.Panel{
			Title: p.Label,
			X:     plots.Axis{Label: "Coding time per image (s)", Log: true},
			Y:     plots.Axis{Label: fmt.Sprintf("BD-PSNR over %s (dB)", r.label(anchor))},
		}
		if p.Pooling != results.MeanPSNR {
			panel.Y.Label += ", " + p.Pooling.String()
		}
		if p.Colour {
			panel.Y.Label += ", RGB"
		}
		side := func(method string) results.Side {
			return results.Side{Name: r.label(method), Records: results.Select(r.Records, p.Label, method)}
		}
		terms := results.Terms{Axes: results.RateDistortion().With(p.Pooling), Set: r.Spec.IsSet(p)}
		for _, m := range p.Methods {
			gain := results.NewContest(side(anchor), side(m.Name), terms).OfMeanCurves(results.InQuality)
			if math.IsNaN(gain.Value) {
				panel.Missing = append(panel.Missing, fmt.Sprintf("%s: %v", r.label(m.Name), gain.Err))
				continue
			}
			point := results.Point{X: meanSeconds(results.Select(r.Records, p.Label, m.Name)), Y: gain.Value, Label: r.label(m.Name)}
			family := registry.Series(m.Name)
			if m.Departs() {
				family = registry.Series("gvcsr-tuned")
				family.Label = spec.ChangedLabel
			} else if row := m.Row(); row != nil {
				family = row.Series()
			}
			family.Shape = plots.Scatter
			i := slices.IndexFunc(panel.Series, func(s plots.Series) bool { return s.Name == family.Name })
			if i < 0 {
				i, panel.Series = len(panel.Series), append(panel.Series, family)
			}
			panel.Series[i].Points = append(panel.Series[i].Points, point)
		}
		panels = append(panels, panel)
	}
	return panels
}

func meanSeconds(records []results.Record) float64 {
	sum := 0.0
	for _, r := range records {
		sum += r.Seconds
	}
	return sum / float64(len(records))
}

func (r *Run) roundPanels(y results.Quantity, axis plots.Axis) []plots.Panel {
	panels := r.curvePanels(r.whole(""), r.Records, results.Axes{X: results.X, Y: y})
	for i := range panels {
		panels[i].X, panels[i].Y = plots.Axis{Label: "Round"}, axis
	}
	return panels
}

func (r *Run) tracePanels() []plots.Panel {
	labels := []struct{ name, label string }{
		{spec.Distortion, "Distortion (mean squared error)"}, {spec.Rate, "Estimated rate (variance)"}, {spec.Objective, "Objective (9)"},
	}
	var panels []plots.Panel
	for _, p := range r.Spec.Panels {
		images := results.Images(r.Records, p.Label)
		for _, image := range images[:min(len(images), maxTraces)] {
			own := slices.DeleteFunc(slices.Clone(r.Records), func(record results.Record) bool { return record.Image != image })
			panel := plots.Panel{Title: image + ", " + p.Label, X: plots.Axis{Label: "Iteration"}, Y: plots.Axis{Label: "Scaled value"}}
			for _, s := range labels {
				points := scaled(results.MeanCurve(own, p.Label, s.name, seriesAxes()).Points)
				series := registry.Series(s.name)
				series.Label, series.Points = s.label, points
				panel.Series = append(panel.Series, series)
			}
			panels = append(panels, panel)
		}
	}
	return panels
}

// scaled maps the heights of the points onto 0 to 1, in place.
func scaled(points []results.Point) []results.Point {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		lo, hi = min(lo, p.Y), max(hi, p.Y)
	}
	for i := range points {
		points[i].Y = (points[i].Y - lo) / cmp.Or(hi-lo, 1)
	}
	return points
}

func (r *Run) huffmanPanels() []plots.Panel {
	panel := plots.Panel{X: plots.Axis{Label: "Variance of the data", Log: true}, Y: plots.Axis{Label: "Bits per value"}, Series: []plots.Series{
		{Name: spec.HuffmanBits, Label: "Huffman code"},
		{Name: spec.GaussianBound, Label: "Bound (4)", Shape: plots.Bound},
		{Name: spec.LaplaceEntropy, Label: "Laplacian entropy (5)", Shape: plots.Bound},
	}}
	for i, s := range panel.Series {
		panel.Series[i].Look = registry.Series(s.Name).Look
	}
	for _, name := range results.Panels(r.Records) {
		for i, s := range panel.Series {
			panel.Series[i].Points = results.MeanCurve(r.Records, name, s.Name, seriesAxes()).Points
		}
	}
	return []plots.Panel{panel}
}
