// Package tables lays records out as the tables of a report.
package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gvcsr/results"
)

// Options choose what a table shows.
type Options struct {
	Anchor   string         // the curve that deltas are taken against; empty for the first of each panel
	Sparsity bool           // use the sparsity-distortion curves, not the rate-distortion curves
	Range    *results.Range // of PSNR; nil for all that the curves share
	Panels   []string       // empty for all
	Label    func(method string) string
}

func (o Options) label(method string) string {
	if o.Label == nil {
		return method
	}
	return o.Label(method)
}

func (o Options) axes() results.Axes {
	if o.Sparsity {
		return results.SparsityDistortion()
	}
	return results.RateDistortion()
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

func (o Options) curve(records []results.Record, panel, method string) results.Curve {
	curve := results.MeanCurve(records, panel, method, o.axes())
	curve.Name = o.label(method)
	return curve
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

func (o Options) deltaHeader() []string {
	if o.Sparsity {
		return []string{"BD-nonzeros (%)", "BD-PSNR (dB)"}
	}
	return []string{"BD-rate (%)", "BD-PSNR (dB)"}
}

// deltas are both Bjøntegaard figures of a pair of curves; NaN where there is none.
type deltas struct {
	rate, psnr float64
	remarks    []string
}

func compare(anchor, test results.Curve, psnr *results.Range) deltas {
	var d deltas
	overlap, dropped := 1.0, 0
	take := func(delta results.Delta, err error) float64 {
		if err != nil {
			if !slices.Contains(d.remarks, err.Error()) {
				d.remarks = append(d.remarks, err.Error())
			}
			return math.NaN()
		}
		overlap, dropped = min(overlap, delta.Overlap), delta.Dropped
		return delta.Value
	}
	d.rate = take(results.BDRate(anchor, test, psnr))
	d.psnr = take(results.BDPSNR(anchor, test, psnr))
	if overlap < results.LowOverlap {
		d.remarks = append(d.remarks, fmt.Sprintf("overlap %.0f%%", math.Floor(100*overlap)))
	}
	if dropped > 0 {
		d.remarks = append(d.remarks, fmt.Sprintf("%d of %d points left out", dropped, len(anchor.Points)+len(test.Points)))
	}
	return d
}

func (d deltas) cells() []string { return []string{signed(d.rate, 2), signed(d.psnr, 3)} }

const (
	overlapNote = "Overlap: the share of the two curves' joint span that both cover, given when below 75%."
	droppedNote = "A point is left out if it has no rate, an infinite PSNR, or no more PSNR than a point of lower rate."
)

// explain returns the notes that a table's remarks call for.
func explain(remarks string) []string {
	var notes []string
	if strings.Contains(remarks, "overlap ") && strings.Contains(remarks, "%") {
		notes = append(notes, overlapNote)
	}
	if strings.Contains(remarks, "left out") {
		notes = append(notes, droppedNote)
	}
	return notes
}

// BD returns each method's Bjøntegaard deltas and time in each panel, and their means over the panels.
func BD(records []results.Record, o Options) results.Table {
	t := results.Table{
		Name:   "bd",
		Title:  "Bjøntegaard deltas (PCHIP)" + o.against(),
		Header: slices.Concat([]string{"Panel", "Method"}, o.deltaHeader(), []string{"Time (s/image)", "Remarks"}),
	}
	if o.Sparsity {
		t.Name, t.Title = "bd-sparsity", "Bjøntegaard deltas (PCHIP) of the sparsity-distortion curves"+o.against()
	}
	type column struct{ rate, psnr, seconds []float64 }
	var order []string
	all := map[string]*column{}
	panels := o.panels(records)
	for _, panel := range panels {
		anchorName := o.anchor(records, panel)
		anchor := o.curve(records, panel, anchorName)
		for _, method := range results.Methods(records, panel) {
			d := deltas{remarks: []string{"anchor"}}
			if method != anchorName {
				d = compare(anchor, o.curve(records, panel, method), o.Range)
			}
			seconds := meanOf(results.Select(records, panel, method), results.Seconds)
			t.Rows = append(t.Rows, slices.Concat([]string{panel, o.label(method)}, d.cells(), []string{duration(seconds), strings.Join(d.remarks, "; ")}))
			if all[method] == nil {
				order, all[method] = append(order, method), &column{}
			}
			c := all[method]
			c.rate, c.psnr, c.seconds = append(c.rate, d.rate), append(c.psnr, d.psnr), append(c.seconds, seconds)
		}
	}
	for _, method := range order {
		if c := all[method]; len(panels) > 1 && len(c.rate) == len(panels) {
			d, remark := deltas{rate: mean(c.rate), psnr: mean(c.psnr)}, ""
			if math.IsNaN(d.rate + d.psnr) {
				remark = "n/a in a panel"
			}
			t.Rows = append(t.Rows, slices.Concat([]string{"mean", o.label(method)}, d.cells(), []string{duration(mean(c.seconds)), remark}))
		}
	}
	return tidy(t)
}

// PerImage returns the deltas of each image's own curves.
func PerImage(records []results.Record, o Options) results.Table {
	t := results.Table{
		Name:   "per-image",
		Title:  "Each image" + o.against(),
		Header: slices.Concat([]string{"Panel", "Image", "Method"}, o.deltaHeader(), []string{"Remarks"}),
	}
	type place struct{ panel, image string }
	own := map[place][]results.Record{}
	for _, r := range records {
		own[place{r.Panel, r.Image}] = append(own[place{r.Panel, r.Image}], r)
	}
	for _, panel := range o.panels(records) {
		anchorName := o.anchor(records, panel)
		for _, image := range results.Images(records, panel) {
			records := own[place{panel, image}]
			anchor := o.curve(records, panel, anchorName)
			for _, method := range results.Methods(records, panel) {
				if method != anchorName {
					d := compare(anchor, o.curve(records, panel, method), o.Range)
					t.Rows = append(t.Rows, slices.Concat([]string{panel, image, o.label(method)}, d.cells(), []string{strings.Join(d.remarks, "; ")}))
				}
			}
		}
	}
	return tidy(t)
}

// Pair returns the deltas of one pair of curves as lines of text, and whether
// at least one of the two exists.
func Pair(anchor, test results.Curve, psnr *results.Range) (text string, ok bool) {
	d := compare(anchor, test, psnr)
	figure := func(value float64, unit string) string {
		if math.IsNaN(value) {
			return "n/a"
		}
		return signed(value, 8) + unit
	}
	lines := []string{"BD-rate: " + figure(d.rate, " %"), "BD-PSNR: " + figure(d.psnr, " dB")}
	if remarks := strings.Join(d.remarks, "; "); remarks != "" {
		lines = append(append(lines, "Remarks: "+remarks+"."), explain(remarks)...)
	}
	return strings.Join(lines, "\n") + "\n", !math.IsNaN(d.rate) || !math.IsNaN(d.psnr)
}

// tidy drops the columns that are empty throughout, and explains the remarks.
func tidy(t results.Table) results.Table {
	for j := len(t.Header) - 1; j >= 0 && len(t.Rows) > 0; j-- {
		var column strings.Builder
		for _, row := range t.Rows {
			column.WriteString(row[j])
		}
		if t.Header[j] == "Remarks" {
			t.Notes = append(t.Notes, explain(column.String())...)
		}
		if column.Len() == 0 {
			t.Header = slices.Delete(t.Header, j, j+1)
			for i := range t.Rows {
				t.Rows[i] = slices.Delete(t.Rows[i], j, j+1)
			}
		}
	}
	return t
}

func signed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return "n/a"
	}
	text := fmt.Sprintf("%+.*f", decimals, value)
	if strings.Trim(text, "+-0.") == "" {
		return text[1:]
	}
	return text
}

// fixed leaves a value that does not apply empty.
func fixed(value float64, decimals int) string {
	if math.IsNaN(value) {
		return ""
	}
	return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(value, 'f', decimals, 64)), "+")
}

// duration gives seconds to three digits.
func duration(seconds float64) string {
	decimals := 0
	for limit := 100.0; seconds < limit && decimals < 6; limit /= 10 {
		decimals++
	}
	return fixed(seconds, decimals)
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

func meanOf(records []results.Record, q results.Quantity) float64 {
	var values []float64
	for i := range records {
		if v := records[i].Value(q); !math.IsNaN(v) {
			values = append(values, v)
		}
	}
	return mean(values)
}
