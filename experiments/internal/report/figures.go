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
	// Set codecs whose rates differ by more than this factor get a logarithmic axis,
	// or the best of them would crowd into its first tenth.
	wideRates = 16

	spreadNote = "A curve with bars is the mean over seeds, " +
		"and each bar runs from the lowest to the highest seed's value."
)

func (r *Run) figure(v view, panels []plots.Panel, notes ...string) Figure {
	hasBars := func(p plots.Panel) bool {
		return slices.ContainsFunc(p.Series, func(s plots.Series) bool { return len(s.Spread) > 0 })
	}
	if slices.ContainsFunc(panels, hasBars) {
		notes = append(notes, spreadNote)
	}
	f := plots.Figure{Name: v.name, Title: v.title, Panels: panels, Mark: r.mark()}
	f.Notes = slices.Concat(notes, r.domainNotes(v), r.edgeNotes(v), r.Manifest.Notes)
	return Figure{Figure: r.styled(f, v.style)}
}

func (r *Run) viewFigure(v view) Figure {
	var f Figure
	if v.plot.AgainstTime() {
		f = r.figure(v, r.timePanels(v), "The deltas are those of the mean curves.")
	} else {
		records := r.records(v)
		f = r.figure(v, r.viewPanels(v, records), r.unpooledNotes(v)...)
		f.Images = r.imageCurves(v, records)
	}
	if v.listed {
		f.Tables = []results.Table{r.marked(r.deltas(v, v.name+"-bd"))}
	}
	return f
}

func (r *Run) viewPanels(v view, records []results.Record) []plots.Panel {
	panels := r.curvePanels(v, records, v.axes())
	isPooled := func(p spec.Panel) bool { return p.Pooling != results.MeanPSNR }
	pools := r.Spec.Form.Sets || slices.ContainsFunc(r.Spec.Panels, isPooled)
	lowest, highest := math.Inf(1), 0.0
	for i, p := range v.panels {
		if v.byPSNR() && (pools || isPooled(p)) {
			panels[i].Y.Label = capitalised(psnrName(p.Pooling, p.Colour)) + " (dB)"
		}
		if v.takesOverlays(p) {
			for _, overlay := range r.overlays(p) {
				s := plots.Series{Name: overlay.Name, Label: overlay.Name, Origin: plots.Other, Points: overlay.Points}
				panels[i].Series = append(panels[i].Series, s)
			}
		}
		for _, s := range panels[i].Series {
			for _, at := range s.Points {
				lowest, highest = min(lowest, at.X), max(highest, at.X)
			}
		}
	}
	for i := range panels {
		panels[i].X.Log = r.Spec.Form.Sets && lowest > 0 && highest > wideRates*lowest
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
	if m.IsCodec() && !r.Spec.Form.Sets {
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
			points := results.MeanCurve(own, p.Label, m.Name, axes).Points
			if len(points) > 0 {
				series := registry.Series(m.Name)
				series.Label, series.Origin = r.Label(m.Name), r.origin(m)
				series.Points, series.Spread = points, results.Spread(own, p.Label, m.Name, axes)
				panel.Series = append(panel.Series, series)
			}
		}
		for _, missing := range r.Manifest.Missing {
			text := r.Label(missing.Method) + ": " + missing.Reason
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

// timePanels draws each method as one labelled point, in the style of its coder.
func (r *Run) timePanels(v view) []plots.Panel {
	var panels []plots.Panel
	for _, p := range v.panels {
		anchor := v.anchor
		if !v.shows(p.Label, anchor) {
			anchor = p.Methods[0].Name
		}
		panel := plots.Panel{
			Title: p.Label,
			X:     plots.Axis{Label: "Coding time per image (s)", Log: true},
			Y:     plots.Axis{Label: fmt.Sprintf("BD-PSNR over %s (dB)", r.Label(anchor))},
		}
		form := results.InQuality
		if v.plot == spec.SizeTime {
			form = results.InRate
			panel.Y.Label = fmt.Sprintf("BD-rate against %s (%%)", r.Label(anchor))
		}
		if p.Pooling != results.MeanPSNR {
			panel.Y.Label += ", " + p.Pooling.String()
		}
		if p.Colour {
			panel.Y.Label += ", RGB"
		}
		side := func(method string) results.Side {
			return results.Side{Name: r.Label(method), Records: results.Select(r.Records, p.Label, method)}
		}
		terms := results.Terms{Axes: results.RateDistortion().With(p.Pooling), Set: r.Spec.IsSet(p)}
		for _, m := range p.Methods {
			own := side(m.Name)
			gain := results.NewContest(side(anchor), own, terms).OfMeanCurves(form)
			if math.IsNaN(gain.Value) {
				panel.Missing = append(panel.Missing, fmt.Sprintf("%s: %v", r.Label(m.Name), gain.Err))
				continue
			}
			point := results.Point{X: meanOf(own.Records, results.Seconds), Y: gain.Value, Label: own.Name}
			family := registry.Series(m.Name)
			if _, ok := v.style.Pens[m.Name]; ok {
				family.Label = r.Label(m.Name)
			} else if m.Departs() {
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
