// Package tables lays records out as the tables of a report.
//
// Start at [BD]. Each table has a long form, a row for each panel and method, which
// programs read as CSV; matrix.go turns that into the form that a paper prints.
package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gvcsr/results"
)

// Options choose what a table shows.
type Options struct {
	Anchor string         // the curve that deltas are taken against; empty for the first of each panel
	Axes   results.Axes   // of the curves; zero for PSNR against rate
	Range  *results.Range // of PSNR; nil for all that the curves share
	Panels []string       // empty for all
	Label  func(method string) string

	Pooling  map[string]results.Pooling // by panel
	Colour   map[string]bool            // by panel: its PSNR is over red, green and blue
	Sets     bool                       // a panel's images are coded as one set, so every pooling matters
	Variants bool                       // the panels are alternatives, whose mean says nothing
}

func (o Options) label(method string) string {
	if o.Label == nil {
		return method
	}
	return o.Label(method)
}

func (o Options) axes(panel string) results.Axes {
	return cmp.Or(o.Axes, results.RateDistortion()).With(o.Pooling[panel])
}

// Pooled returns the options with one pooling for every panel of the records.
func (o Options) Pooled(records []results.Record, pooling results.Pooling) Options {
	o.Pooling = map[string]results.Pooling{}
	for _, panel := range o.panels(records) {
		o.Pooling[panel] = pooling
	}
	return o
}

func (o Options) panels(records []results.Record) []string {
	if len(o.Panels) > 0 {
		return o.Panels
	}
	return results.Panels(records)
}

func (o Options) anchor(records []results.Record, panel string) string {
	if methods := results.Methods(records, panel); o.Anchor == "" && len(methods) > 0 {
		return methods[0]
	}
	return o.Anchor
}

// index returns the name of the similarity index on the axis of quality, or "" for a PSNR.
func (o Options) index() string {
	if o.Axes.Y == results.SSIM || o.Axes.Y == results.MSSSIM {
		return o.Axes.Y.Name()
	}
	return ""
}

// curves returns a method's curve under each seed, with its quality in dB.
func (o Options) curves(records []results.Record, panel, method string) []results.Curve {
	curves := results.SeedCurves(records, panel, method, o.axes(panel))
	if len(curves) == 0 {
		curves = []results.Curve{{}}
	}
	for i := range curves {
		if curves[i].Name = o.label(method); o.index() != "" {
			curves[i] = curves[i].Decibels()
		}
	}
	return curves
}

// against ends a title.
func (o Options) against() string {
	text := " against the first method of each panel"
	if o.Anchor != "" {
		text = " against " + o.label(o.Anchor)
	}
	if o.Range != nil {
		text += fmt.Sprintf(", from %g to %g dB", o.Range.Min, o.Range.Max)
	}
	return text
}

// PSNRName names the PSNR of several images under a pooling.
func PSNRName(pooling results.Pooling, colour bool) string {
	name := [...]string{results.MeanPSNR: "mean", results.PooledPSNR: "pooled", results.WorstPSNR: "worst image’s"}[pooling]
	if colour {
		name += " RGB"
	}
	return name + " PSNR"
}

// inColour returns those of the panels that are.
func (o Options) inColour(panels []string) []string {
	return slices.DeleteFunc(slices.Clone(panels), func(panel string) bool { return !o.Colour[panel] })
}

// rgb ends a title that does not name its PSNR, if that is over red, green and blue in any of the panels.
func (o Options) rgb(panels []string) string {
	switch colour := o.inColour(panels); len(colour) {
	case 0:
		return ""
	case len(panels):
		return " (RGB PSNR)"
	default:
		return " (RGB PSNR in " + strings.Join(colour, ", ") + ")"
	}
}

// basis says which curves the deltas are of, unless they are the usual ones.
func (o Options) basis(panels []string) string {
	var poolings []results.Pooling
	for _, panel := range panels {
		if !slices.Contains(poolings, o.Pooling[panel]) {
			poolings = append(poolings, o.Pooling[panel])
		}
	}
	text := ""
	if o.Axes == results.SparsityDistortion() {
		text = ", before quantisation"
	}
	switch {
	case o.index() != "":
		text += ", by " + o.index()
	case len(poolings) > 1:
		text += ", by each panel’s own pooling"
	case len(poolings) == 1 && (o.Sets || poolings[0] != results.MeanPSNR):
		if len(o.inColour(panels)) == len(panels) {
			return text + ", by " + PSNRName(poolings[0], true)
		}
		text += ", by " + PSNRName(poolings[0], false)
	}
	return text + o.rgb(panels)
}

func (o Options) deltaHeader() []string {
	header := []string{"BD-rate (%)", "BD-" + cmp.Or(o.index(), "PSNR") + " (dB)"}
	if o.Axes == results.SparsityDistortion() {
		header[0] = "BD-nonzeros (%)"
	}
	return header
}
