package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// A place is a method in a panel.
type place struct{ panel, method string }

// A comparison holds every method's deltas in every panel.
type comparison struct {
	Options
	panels, methods []string
	order           []place
	deltas          map[place]deltas
	seconds         map[place]float64
}

func compareAll(records []results.Record, o Options) comparison {
	c := comparison{Options: o, panels: o.panels(records), deltas: map[place]deltas{}, seconds: map[place]float64{}}
	for _, panel := range c.panels {
		anchorName := o.anchor(records, panel)
		anchor := o.curves(records, panel, anchorName)
		for _, method := range results.Methods(records, panel) {
			at, own := place{panel, method}, results.Select(records, panel, method)
			c.deltas[at] = deltas{isAnchor: true, overlap: 1, seeds: len(anchor)}
			if method != anchorName {
				c.deltas[at] = compare(anchor, o.curves(own, panel, method), o.Range)
			}
			c.order, c.seconds[at] = append(c.order, at), meanOf(own, results.Seconds)
			if !slices.Contains(c.methods, method) {
				c.methods = append(c.methods, method)
			}
		}
	}
	return c
}

// overall returns a method's means over the panels; ok is false if it is not in all of them.
func (c comparison) overall(method string) (d deltas, seconds float64, ok bool) {
	var all []deltas
	var times []float64
	for _, panel := range c.panels {
		if d, ok := c.deltas[place{panel, method}]; ok {
			all, times = append(all, d), append(times, c.seconds[place{panel, method}])
		}
	}
	return meanDeltas(all), mean(times), len(all) == len(c.panels)
}

func (c comparison) hasMeans() bool { return len(c.panels) > 1 && !c.Variants }

// BD returns each method's Bjøntegaard deltas and time in each panel, and their means over the panels.
func BD(records []results.Record, o Options) results.Table {
	c := compareAll(records, o)
	t := results.Table{
		Name:   "bd",
		Title:  "Bjøntegaard deltas" + o.against() + o.basis(c.panels),
		Header: slices.Concat([]string{"Panel", "Method"}, o.deltaHeader(), []string{"Time (s/image)", "Remarks"}),
	}
	add := func(panel, method string, d deltas, seconds float64) {
		t.Rows = append(t.Rows, slices.Concat([]string{panel, o.label(method)}, d.cells(), []string{duration(seconds), d.remarks()}))
	}
	for _, at := range c.order {
		add(at.panel, at.method, c.deltas[at], c.seconds[at])
	}
	for _, method := range c.methods {
		if d, seconds, ok := c.overall(method); ok && c.hasMeans() {
			add("mean", method, d, seconds)
		}
	}
	t = tidy(t)
	t.Printed, t.Notes = c.printed(t.Title), c.notes()
	return t
}

// Poolings returns the deltas by the mean, the pooled and the worst image's PSNR, side by side,
// as means over the panels.
func Poolings(records []results.Record, o Options) results.Table {
	title := "BD-rate (%) and BD-PSNR (dB)" + o.against() + ", by the mean, the pooled and the worst image’s PSNR" + o.rgb(o.panels(records))
	var m matrix
	var all []comparison
	for _, pooling := range []results.Pooling{results.MeanPSNR, results.PooledPSNR, results.WorstPSNR} {
		all = append(all, compareAll(records, o.Pooled(records, pooling)))
	}
	for figure, unit := range []string{" (%)", " (dB)"} {
		for i, name := range []string{"Mean", "Pooled", "Worst"} {
			m.add(name+unit, figure, all[i].means())
		}
	}
	if len(all[0].panels) > 1 {
		title += fmt.Sprintf(", averaged over %d sets", len(all[0].panels))
	}
	t := m.table(title, all[0])
	t.Name, t.Notes = "bd-poolings", signNotes(m.cells())
	return t
}

// Seeds returns how far the seeds spread each method's deltas and its curve. It has no
// rows if no panel has several seeds.
func Seeds(records []results.Record, o Options) results.Table {
	c, header := compareAll(records, o), o.deltaHeader()
	t := results.Table{
		Name: "seeds", Title: "Spread over the seeds of the deltas" + o.against() + o.basis(c.panels),
		Header: []string{"Panel", "Method", "Seeds", header[0], "Least (%)", "Greatest (%)", header[1], "Least (dB)", "Greatest (dB)", "Widest bar"},
		Notes:  []string{"Deltas are taken seed by seed. The widest bar is the greatest range of the curve’s height over the seeds, in the unit of its axis."},
	}
	for _, at := range c.order {
		d, widest := c.deltas[at], 0.0
		if d.seeds < 2 {
			continue
		}
		for _, r := range results.Spread(records, at.panel, at.method, o.axes(at.panel)) {
			widest = max(widest, r.Max-r.Min)
		}
		row := []string{at.panel, o.label(at.method), fmt.Sprint(d.seeds)}
		for i, value := range d.values {
			spread := d.spreads[i]
			if math.IsNaN(value) {
				spread = results.Range{Min: value, Max: value}
			}
			row = append(row, signed(value, 2+i), signed(spread.Min, 2+i), signed(spread.Max, 2+i))
		}
		t.Rows = append(t.Rows, append(row, fixed(widest, 3), d.remarks()))
	}
	t.Header = append(t.Header, "Remarks")
	return tidy(t)
}

// Best says in a sentence which method gains most on the anchor, as the mean over the panels.
// It is empty if none has such a mean.
func Best(records []results.Record, o Options) string {
	c := compareAll(records, o)
	best, name := deltas{values: [2]float64{1: math.Inf(-1)}}, ""
	for _, method := range c.methods {
		if d, _, ok := c.overall(method); ok && !c.deltas[place{c.panels[0], method}].isAnchor && d.values[1] > best.values[1] {
			best, name = d, o.label(method)
		}
	}
	if name == "" || o.Variants {
		return ""
	}
	figure, _, _ := strings.Cut(o.deltaHeader()[1], " ")
	text := fmt.Sprintf("Best %s%s%s: %s, %s dB", figure, o.against(), o.basis(c.panels), name, signed(best.values[1], 2))
	if best.values[1] < 0 {
		text = fmt.Sprintf("No method gains%s%s; the nearest is %s, at %s dB", o.against(), o.basis(c.panels), name, signed(best.values[1], 2))
	}
	if best.overlap < results.LowOverlap {
		text += " (overlap as low as " + percent(best.overlap) + ")"
	}
	return text + "."
}

// PerImage returns the deltas of each image's own curves.
func PerImage(records []results.Record, o Options) results.Table {
	o.Pooling, o.Sets = nil, false
	t := results.Table{
		Name:   "per-image",
		Title:  "Each image" + o.against() + o.basis(o.panels(records)),
		Header: slices.Concat([]string{"Panel", "Image", "Method"}, o.deltaHeader(), []string{"Remarks"}),
	}
	own := map[results.Key][]results.Record{}
	for _, r := range records {
		key := results.Key{Panel: r.Panel, Image: r.Image}
		own[key] = append(own[key], r)
	}
	for _, panel := range o.panels(records) {
		anchorName := o.anchor(records, panel)
		for _, image := range results.Images(records, panel) {
			records := own[results.Key{Panel: panel, Image: image}]
			anchor := o.curves(records, panel, anchorName)
			for _, method := range results.Methods(records, panel) {
				if method != anchorName {
					d := compare(anchor, o.curves(records, panel, method), o.Range)
					t.Rows = append(t.Rows, slices.Concat([]string{panel, image, o.label(method)}, d.cells(), []string{d.remarks()}))
				}
			}
		}
	}
	return tidy(t)
}
