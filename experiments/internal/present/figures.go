package present

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/methods"
	"gvcsr/plots"
	"gvcsr/results"
)

// maxTraces bounds the images that a trace draws. The claims use them all.
const maxTraces = 4

func seriesAxes() results.Axes { return results.Axes{X: results.X, Y: results.Y} }

func (r *Run) figures() []plots.Figure {
	var figures []plots.Figure
	add := func(suffix string, panels []plots.Panel, notes ...string) {
		f := plots.Figure{Name: r.Spec.Name, Title: r.title(), Panels: panels, Mark: r.mark(), Notes: slices.Concat(notes, r.Manifest.Notes)}
		if len(figures) > 0 {
			f.Name += "-" + suffix
		}
		figures = append(figures, f)
	}
	switch r.Spec.Kind {
	case spec.Curves, spec.Sets:
		for _, plot := range r.Spec.Plots {
			switch plot {
			case spec.RateDistortion:
				add(string(plot), r.curvePanels(r.Records, results.RateDistortion(), r.overlays()))
			case spec.SparsityDistortion:
				add(string(plot), r.curvePanels(r.distinctCodes(), results.SparsityDistortion(), nil))
			case spec.QualityTime:
				add(string(plot), r.qualityTimePanels())
			}
		}
	case spec.Learning:
		add("", slices.Concat(
			r.roundPanels(results.Y, plots.Axis{Label: "Objective per patch", Log: true}),
			r.roundPanels(results.Nonzeros, plots.Axis{Label: "Nonzeros per patch", Log: true})))
	case spec.Timing:
		add("", r.roundPanels(results.UnquantisedPSNR, plots.Axis{Label: "PSNR of the training patches (dB)"}))
	case spec.Trace:
		add("", r.tracePanels(), "Each curve is scaled to run from 0 to 1. Iteration 0 is the starting point.")
	case spec.Huffman:
		add("", r.huffmanPanels())
	case spec.Sheet:
	}
	return figures
}

func (r *Run) series(m spec.Method, points []results.Point) plots.Series {
	origin := m.Origin
	if row := m.Row(); origin == "" && row != nil && (row.Origin == methods.Ours || m.Departs()) {
		origin = methods.Ours
	}
	return plots.Series{Name: m.Name, Label: r.label(m.Name), Points: points, Origin: map[methods.Origin]plots.Origin{
		methods.Paper: plots.Paper, methods.Baseline: plots.Paper, methods.Control: plots.Control, methods.Ours: plots.Project,
	}[origin]}
}

func (r *Run) curvePanels(records []results.Record, axes results.Axes, overlays []results.Curve) []plots.Panel {
	var panels []plots.Panel
	for _, p := range r.Spec.Panels {
		panel := plots.Panel{Title: p.Label, X: plots.AxisOf(axes.X), Y: plots.AxisOf(axes.Y)}
		for _, m := range p.Methods {
			if points := results.MeanCurve(records, p.Label, m.Name, axes).Points; len(points) > 0 {
				panel.Series = append(panel.Series, r.series(m, points))
			}
		}
		for _, overlay := range overlays {
			panel.Series = append(panel.Series, plots.Series{Name: overlay.Name, Label: overlay.Name, Origin: plots.Other, Points: overlay.Points})
		}
		for _, missing := range r.Manifest.Missing {
			if missing.Panel == p.Label {
				panel.Missing = append(panel.Missing, r.label(missing.Method)+": "+missing.Reason)
			}
		}
		panels = append(panels, panel)
	}
	return panels
}

func (r *Run) overlays() []results.Curve {
	var curves []results.Curve
	for _, o := range r.Manifest.Overlays {
		curve := results.Curve{Name: o.Name}
		for i := range min(len(o.BPP), len(o.PSNR)) {
			curve.Points = append(curve.Points, results.Point{X: o.BPP[i], Y: o.PSNR[i]})
		}
		curves = append(curves, curve)
	}
	return curves
}

// distinctCodes leaves out the points that differ from an earlier one only in the quantiser's step.
func (r *Run) distinctCodes() []results.Record {
	var kept []results.Record
	sameCodes := func(a, b results.Record) bool {
		return a.UnquantisedNonzeros == b.UnquantisedNonzeros && a.UnquantisedPSNR == b.UnquantisedPSNR
	}
	for _, p := range r.Spec.Panels {
		for _, m := range p.Methods {
			points := results.ByPoint(results.Select(r.Records, p.Label, m.Name))
			for i, point := range points {
				if !slices.ContainsFunc(points[:i], func(earlier []results.Record) bool { return slices.EqualFunc(earlier, point, sameCodes) }) {
					kept = append(kept, point...)
				}
			}
		}
	}
	return kept
}

// qualityTimePanels draws each method as one labelled point, in the style of its coder.
func (r *Run) qualityTimePanels() []plots.Panel {
	var panels []plots.Panel
	for _, p := range r.Spec.Panels {
		anchor := p.Methods[max(0, slices.IndexFunc(p.Methods, func(m spec.Method) bool { return m.Name == r.Spec.Anchor }))].Name
		panel := plots.Panel{
			Title: p.Label,
			X:     plots.Axis{Label: "Coding time per image (s)", Log: true},
			Y:     plots.Axis{Label: fmt.Sprintf("BD-PSNR over %s (dB)", r.label(anchor))},
		}
		curve := func(method string) results.Curve {
			return results.MeanCurve(r.Records, p.Label, method, results.RateDistortion())
		}
		for _, m := range p.Methods {
			gain, err := results.BDPSNR(curve(anchor), curve(m.Name), nil)
			if err != nil {
				panel.Missing = append(panel.Missing, fmt.Sprintf("%s: %v", r.label(m.Name), err))
				continue
			}
			point := results.Point{X: meanSeconds(results.Select(r.Records, p.Label, m.Name)), Y: gain.Value, Label: r.label(m.Name)}
			family := plots.Series{Name: m.Name, Shape: plots.Scatter}
			if m.Departs() {
				family.Name, family.Label = "gvcsr-tuned", spec.ChangedLabel
			} else if row := m.Row(); row != nil {
				family.Name = row.Name
			}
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
	panels := r.curvePanels(r.Records, results.Axes{X: results.X, Y: y}, nil)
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
				panel.Series = append(panel.Series, plots.Series{Name: s.name, Label: s.label, Points: points})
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
	for _, name := range results.Panels(r.Records) {
		for i, s := range panel.Series {
			panel.Series[i].Points = results.MeanCurve(r.Records, name, s.Name, seriesAxes()).Points
		}
	}
	return []plots.Panel{panel}
}
