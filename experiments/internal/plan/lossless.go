package plan

import (
	"fmt"
	"math"
	"slices"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

// SetAsideLossless deals with images that some method codes exactly, and says what it did.
//
// Such an image makes its point's mean PSNR infinite, so the point drops out of its curve.
// If that leaves no curve, the image's records go instead: those of every method in the
// panel, so that all are still compared on the same images. A set is coded whole all the same.
func (o *Outcome) SetAsideLossless(s *spec.Spec) (notes []string) {
	if !s.Form.Compares() {
		return nil
	}
	quantities := []results.Quantity{results.PSNR}
	if slices.Contains(s.Plots, spec.SparsityDistortion) {
		quantities = append(quantities, results.UnquantisedPSNR)
	}
	for _, panel := range s.Panels {
		if panel.Pooling != results.MeanPSNR {
			continue
		}
		elsewhere := func(r results.Record) bool { return r.Panel != panel.Label }
		records := slices.DeleteFunc(slices.Clone(o.Records), elsewhere)
		exact, fatal := losslessImages(records, panel.Label, quantities)
		isFatal := func(r results.Record) bool { return r.Panel == panel.Label && slices.Contains(fatal, r.Image) }
		where := ""
		if len(s.Panels) > 1 {
			where = " of " + panel.Label
		}
		if len(fatal) > 0 && slices.ContainsFunc(records, func(r results.Record) bool { return !isFatal(r) }) {
			o.Records = slices.DeleteFunc(o.Records, isFatal)
			const note = "These images were coded without loss, so they are left out of every curve%s: %s."
			notes = append(notes, fmt.Sprintf(note, where, corpus.Abridge(fatal)))
			exact = slices.DeleteFunc(exact, func(name string) bool { return slices.Contains(fatal, name) })
		}
		if len(exact) > 0 {
			const note = "Some points%s have no mean PSNR, because these images were coded without loss there: %s."
			notes = append(notes, fmt.Sprintf(note, where, corpus.Abridge(exact)))
		}
	}
	return notes
}

// losslessImages names the images with an infinite PSNR in one panel's records, and those
// of them that leave some curve without a line to draw.
func losslessImages(records []results.Record, panel string, quantities []results.Quantity) (exact, fatal []string) {
	type curveKey struct {
		method, seed string
		quantity     results.Quantity
	}
	type tally struct {
		points, finite int
		images         []string
	}
	var points [][]results.Record
	for _, method := range results.Methods(records, panel) {
		points = append(points, results.ByPoint(results.Select(records, panel, method))...)
	}
	curves := map[curveKey]tally{}
	for _, point := range points {
		for _, quantity := range quantities {
			key := curveKey{point[0].Method, point[0].Seed, quantity}
			c := curves[key]
			before := len(c.images)
			for _, r := range point {
				if math.IsInf(r.Value(quantity), 1) {
					c.images = append(c.images, r.Image)
				}
			}
			c.points++
			if len(c.images) == before {
				c.finite++
			}
			curves[key] = c
		}
	}
	for _, c := range curves { // in any order, since the names are sorted below
		exact = append(exact, c.images...)
		if c.finite < min(2, c.points) {
			fatal = append(fatal, c.images...)
		}
	}
	slices.Sort(exact)
	slices.Sort(fatal)
	return slices.Compact(exact), slices.Compact(fatal)
}
