package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gvcsr/codec"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
)

// A view is the part of a run that one figure or table shows.
type view struct {
	name, title string
	plot        spec.Plot
	metric      metrics.Metric // that the plot shows
	anchor      string
	panels      []spec.Panel // with the view's methods and pooling
	style       spec.Style
	listed      bool // among the spec's figures
}

// views returns the spec's figures, and then the whole run for each plot that none of them draws.
func (r *Run) views() []view {
	var views []view
	for _, f := range r.Spec.Figures {
		v := view{name: f.Name, title: cmp.Or(f.Title, r.Title()), plot: f.Plot, anchor: f.Anchor, listed: true}
		v.metric, v.style = r.Spec.MetricOf(f.Plot), f.Style
		for _, p := range r.Spec.Panels {
			if !slices.Contains(f.Panels, p.Label) {
				continue
			}
			all := p.Methods
			p.Methods = nil
			if f.Pooling != nil {
				p.Pooling = *f.Pooling
			}
			for _, name := range f.Methods {
				if i := slices.IndexFunc(all, func(m spec.Method) bool { return m.Name == name }); i >= 0 {
					p.Methods = append(p.Methods, all[i])
				}
			}
			v.panels = append(v.panels, p)
		}
		views = append(views, v.drawable())
	}
	for i, plot := range r.Spec.Plots {
		if slices.ContainsFunc(views, func(v view) bool { return v.plot == plot }) {
			continue
		}
		v := r.whole(plot)
		if i > 0 {
			v.name += "-" + string(plot)
		}
		for slices.ContainsFunc(views, func(other view) bool { return strings.EqualFold(other.name, v.name) }) {
			v.name += "-" + string(plot)
		}
		views = append(views, v)
	}
	return views
}

func (r *Run) whole(plot spec.Plot) view {
	v := view{name: r.Spec.Name, title: r.Title(), plot: plot, anchor: r.Spec.Anchor, panels: r.Spec.Panels}
	v.metric, v.style = r.Spec.MetricOf(plot), r.Spec.StyleOf(plot)
	return v.drawable()
}

// drawable leaves out the standard codecs where the plot is of coefficients, which they lack.
// If the anchor is among them, the first method left takes its place.
func (v view) drawable() view {
	v.panels = slices.Clone(v.panels)
	for i, p := range v.panels {
		if v.plot == spec.SparsityDistortion {
			v.panels[i].Methods = slices.DeleteFunc(slices.Clone(p.Methods), spec.Method.IsCodec)
		}
	}
	v.panels = slices.DeleteFunc(v.panels, func(p spec.Panel) bool { return len(p.Methods) == 0 && v.plot != "" })
	hasAnchor := slices.ContainsFunc(v.panels, func(p spec.Panel) bool { return v.shows(p.Label, v.anchor) })
	if len(v.panels) > 0 && v.plot != "" && !hasAnchor {
		v.anchor = v.panels[0].Methods[0].Name
	}
	return v
}

func (v view) shows(panel, method string) bool {
	return slices.ContainsFunc(v.panels, func(p spec.Panel) bool {
		return p.Label == panel && slices.ContainsFunc(p.Methods, func(m spec.Method) bool { return m.Name == method })
	})
}

// axes returns those of the curves that the view draws or compares.
func (v view) axes() results.Axes {
	if v.plot == spec.SparsityDistortion {
		return results.SparsityDistortion()
	}
	return results.Axes{X: results.BPP, Y: results.QuantityOf(v.metric)}
}

func (v view) byPSNR() bool { return v.metric.Name == metrics.Primary().Name }

// takesOverlays reports whether a curve from elsewhere, which has one PSNR for each rate, belongs in a panel.
func (v view) takesOverlays(p spec.Panel) bool {
	return v.axes() == results.RateDistortion() && p.Pooling != results.WorstPSNR
}

// records returns those of the view, in the order of its panels and methods.
func (r *Run) records(v view) []results.Record {
	var records []results.Record
	for _, p := range v.panels {
		for _, m := range p.Methods {
			own := results.Select(r.Records, p.Label, m.Name)
			if v.plot == spec.SparsityDistortion {
				own = distinctCodes(own)
			}
			records = append(records, own...)
		}
	}
	return records
}

// distinctCodes leaves out the points of a curve that differ from an earlier one only in the quantiser's step.
func distinctCodes(curve []results.Record) []results.Record {
	sameCodes := func(a, b results.Record) bool {
		return a.Seed == b.Seed &&
			a.UnquantisedNonzeros == b.UnquantisedNonzeros &&
			a.UnquantisedPSNR == b.UnquantisedPSNR
	}
	var kept []results.Record
	points := results.ByPoint(curve)
	for i, point := range points {
		isSame := func(earlier []results.Record) bool { return slices.EqualFunc(earlier, point, sameCodes) }
		if !slices.ContainsFunc(points[:i], isSame) {
			kept = append(kept, point...)
		}
	}
	return kept
}

// overlays returns the curves from elsewhere that belong in a panel, under its pooling.
func (r *Run) overlays(p spec.Panel) []results.Curve {
	var curves []results.Curve
	for _, o := range r.Manifest.Overlays {
		if (len(o.Panels) > 0 && !slices.Contains(o.Panels, p.Label)) || r.cannotPool(o, p) {
			continue
		}
		psnr := o.PSNR
		if p.Pooling == results.PooledPSNR && o.PooledPSNR != nil {
			psnr = o.PooledPSNR
		}
		curve := results.Curve{Name: o.Name}
		for i := range min(len(o.BPP), len(psnr)) {
			curve.Points = append(curve.Points, results.Point{X: o.BPP[i], Y: psnr[i]})
		}
		curves = append(curves, curve)
	}
	return curves
}

// cannotPool reports whether a panel weighs its pictures by their sizes, which an overlay's rows do not give.
func (r *Run) cannotPool(o manifest.Overlay, p spec.Panel) bool {
	return p.Pooling == results.PooledPSNR && o.PooledPSNR != nil && r.sizesDiffer(p)
}

// unpooledNotes name the overlays that a view lacks for that reason.
func (r *Run) unpooledNotes(v view) []string {
	const note = "%s is left out of %s: its pictures differ in size, so its rows do not give their pooled PSNR."
	var notes []string
	for _, p := range v.panels {
		for _, o := range r.Manifest.Overlays {
			if v.takesOverlays(p) && r.cannotPool(o, p) {
				notes = append(notes, fmt.Sprintf(note, o.Name, p.Label))
			}
		}
	}
	return notes
}

// domainNotes name the view's methods that work in the wavelet domain, unless all of their labels do, or their panel's.
func (r *Run) domainNotes(v view) (notes []string) {
	says := func(label string) bool { return strings.Contains(strings.ToLower(label), string(codec.Wavelet)) }
	for _, p := range v.panels {
		var labels []string
		for _, m := range p.Methods {
			if m.Domain == codec.Wavelet && !says(p.Label) {
				labels = append(labels, r.Label(m.Name))
			}
		}
		if slices.ContainsFunc(labels, func(label string) bool { return !says(label) }) {
			notes = append(notes, fmt.Sprintf("In the wavelet domain (%s): %s.", p.Label, strings.Join(labels, "; ")))
		}
	}
	return notes
}

// overlayRecords gives each overlay as a curve of the view's panels, measured on one image.
func (r *Run) overlayRecords(v view) []results.Record {
	var records []results.Record
	for _, p := range v.panels {
		if !v.takesOverlays(p) {
			continue
		}
		for _, curve := range r.overlays(p) {
			for i, point := range curve.Points {
				record := results.NewRecord(results.Key{Panel: p.Label, Method: curve.Name, Setting: fmt.Sprint(i)})
				record.BPP, record.PSNR = point.X, point.Y
				records = append(records, record)
			}
		}
	}
	return records
}

func (r *Run) options(v view) tableOptions {
	o := tableOptions{
		Anchor: v.anchor, Axes: v.axes(), Metric: &v.metric, Label: r.Label,
		Panels: map[string]tablePanel{}, NamePooling: r.Spec.Form.Sets,
	}
	o.Notes = slices.Concat(r.unpooledNotes(v), r.domainNotes(v))
	for _, p := range v.panels {
		o.Panels[p.Label] = tablePanel{
			Pooling: p.Pooling, Colour: p.Colour, Set: r.Spec.IsSet(p), Dataset: p.Dataset(),
		}
		o.Variants = o.Variants || p.Variant != v.panels[0].Variant
	}
	return o
}
