package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"gvcsr/metrics"
	"gvcsr/results"
)

const timeHeading = "Time (s/image)"

// tableOptions choose what a table shows.
type tableOptions struct {
	Anchor string          // the curve that deltas are taken against; empty for the first of each panel
	Axes   results.Axes    // of the curves; zero for PSNR against rate
	Metric *metrics.Metric // what the Y axis holds; nil for a PSNR
	Label  func(method string) string

	Panels      map[string]tablePanel // by label
	NamePooling bool                  // even if it is the mean
	Variants    bool                  // the panels are alternatives, whose mean says nothing
	Notes       []string              // on the curves, for the table of deltas
}

// A tablePanel is what a table must know of one beyond its records.
type tablePanel struct {
	Pooling results.Pooling
	Colour  bool   // its PSNR is over red, green and blue
	Set     bool   // its images are coded together
	Dataset string // that its images are from, unless their names say so
}

func (o tableOptions) label(method string) string {
	if o.Label == nil {
		return method
	}
	return o.Label(method)
}

func (o tableOptions) metric() metrics.Metric {
	if o.Metric == nil {
		return metrics.Primary()
	}
	return *o.Metric
}

func (o tableOptions) byPSNR() bool { return o.metric().Name == metrics.Primary().Name }

func (o tableOptions) terms(panel string) results.Terms {
	p := o.Panels[panel]
	axes := cmp.Or(o.Axes, results.RateDistortion()).With(p.Pooling)
	return results.Terms{Axes: axes, Metric: o.metric(), Set: p.Set, Dataset: p.Dataset}
}

func (o tableOptions) side(records []results.Record, panel, method string) results.Side {
	return results.Side{Name: o.label(method), Records: results.Select(records, panel, method)}
}

// Pooled returns the options with one pooling for all their Panels.
func (o tableOptions) Pooled(pooling results.Pooling) tableOptions {
	o.Panels = maps.Clone(o.Panels)
	for label, panel := range o.Panels {
		panel.Pooling = pooling
		o.Panels[label] = panel
	}
	return o
}

func (o tableOptions) anchor(records []results.Record, panel string) string {
	if methods := results.Methods(records, panel); o.Anchor == "" && len(methods) > 0 {
		return methods[0]
	}
	return o.Anchor
}

// against ends a title.
func (o tableOptions) against() string {
	if o.Anchor == "" {
		return " against the first method of each panel"
	}
	return " against " + o.label(o.Anchor)
}

// psnrName names the PSNR of several images under a pooling.
func psnrName(pooling results.Pooling, colour bool) string {
	name := pooling.String()
	if pooling == results.WorstPSNR {
		name += " image’s"
	}
	if colour {
		name += " RGB"
	}
	return name + " PSNR"
}

// inColour returns those of the panels that are.
func (o tableOptions) inColour(panels []string) []string {
	return slices.DeleteFunc(slices.Clone(panels), func(panel string) bool { return !o.Panels[panel].Colour })
}

// rgb ends a title that does not name its PSNR, if that is over red, green and blue in any of the panels.
func (o tableOptions) rgb(panels []string) string {
	switch colour := o.inColour(panels); len(colour) {
	case 0:
		return ""
	case len(panels):
		return " (RGB PSNR)"
	default:
		return " (RGB PSNR in " + strings.Join(colour, ", ") + ")"
	}
}

// poolings returns those of the panels, each once.
func (o tableOptions) poolings(panels []string) []results.Pooling {
	var poolings []results.Pooling
	for _, panel := range panels {
		poolings = appendNew(poolings, o.Panels[panel].Pooling)
	}
	return poolings
}

// basis says which curves the deltas are of, unless they are the usual ones.
func (o tableOptions) basis(panels []string) string {
	text, poolings := "", o.poolings(panels)
	if o.Axes == results.SparsityDistortion() {
		text = ", before quantisation"
	}
	switch {
	case !o.byPSNR():
		return text + ", by " + o.metric().Label
	case len(poolings) > 1:
		text += ", by each panel’s own kind of PSNR"
	case len(poolings) == 1 && (o.NamePooling || poolings[0] != results.MeanPSNR):
		if len(o.inColour(panels)) == len(panels) {
			return text + ", by " + psnrName(poolings[0], true)
		}
		text += ", by " + psnrName(poolings[0], false)
	}
	return text + o.rgb(panels)
}

func (o tableOptions) deltaName(d results.Direction) string {
	switch {
	case d == results.InQuality:
		return "BD-" + o.metric().Label
	case o.Axes == results.SparsityDistortion():
		return "BD-nonzeros"
	default:
		return "BD-rate"
	}
}

// unit ends a heading.
func (o tableOptions) unit(d results.Direction) string {
	switch {
	case d == results.InRate:
		return " (%)"
	case o.metric().Unit == "":
		return ""
	default:
		return " (" + o.metric().Unit + ")"
	}
}

func (o tableOptions) heading(d results.Direction) string { return o.deltaName(d) + o.unit(d) }

// decimals are those of a printed delta. The long forms have one more.
func (o tableOptions) decimals(d results.Direction) int {
	if d == results.InRate {
		return 1
	}
	return o.metric().Decimals
}
