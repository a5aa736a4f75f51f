package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/report/tables"
	"gvcsr/metrics"
	"gvcsr/results"
)

// tables returns those that sum the run up, and those that give its details.
func (r *Run) tables() (main, details []results.Table) {
	options := tables.Options{Anchor: r.Spec.Anchor, Label: r.label}
	switch r.Spec.Kind {
	case spec.Curves, spec.Sets:
		sparsity := slices.Contains(r.Spec.Plots, spec.SparsityDistortion)
		if !sparsity || len(r.Spec.Plots) > 1 {
			main = append(main, r.withMissing(tables.BD(slices.Concat(r.Records, r.overlayRecords()), options)))
			details = append(details, tables.PerImage(r.Records, options))
		}
		details = append(details, tables.Means(r.Records, options))
		if options.Sparsity = sparsity; sparsity {
			bd, perImage := tables.BD(r.distinctCodes(), options), tables.PerImage(r.distinctCodes(), options)
			bd.Name, perImage.Name = "bd-sparsity", "per-image-sparsity"
			main, details = append(main, bd), append(details, perImage)
		}
		if len(r.Manifest.Choices) > 0 {
			details = append(details, r.choices())
		}
	case spec.Timing:
		var references []tables.Reference
		for _, m := range r.Spec.Panels[0].Methods {
			if m.Reference > 0 {
				references = append(references, tables.Reference{Method: m.Name, Seconds: m.Reference})
			}
		}
		t := tables.Timings(r.Timings, references, options)
		t.Title = r.title()
		t.Notes = slices.Concat(t.Notes, []string{fmt.Sprintf("Measured on one core of %s.", r.Manifest.Machine)}, r.Spec.Notes)
		main = append(main, t)
	case spec.Trace, spec.Learning, spec.Huffman:
		main = append(main, r.ends())
	case spec.Sheet:
		main = append(main, r.datasets())
	}
	for _, list := range [][]results.Table{main, details} {
		for i := range list {
			list[i] = r.marked(list[i])
		}
	}
	return main, details
}

func (r *Run) withMissing(t results.Table) results.Table {
	for _, m := range r.Manifest.Missing {
		if note := fmt.Sprintf("%s is missing: %s", r.label(m.Method), m.Reason); !slices.Contains(t.Notes, note) {
			t.Notes = append(t.Notes, note)
		}
	}
	return t
}

// overlayRecords dresses each overlay as a curve of every panel, measured on one image.
func (r *Run) overlayRecords() []results.Record {
	var records []results.Record
	for _, p := range r.Spec.Panels {
		for _, curve := range r.overlays() {
			for i, point := range curve.Points {
				record := results.NewRecord(results.Key{Panel: p.Label, Method: curve.Name, Setting: fmt.Sprint(i)})
				record.BPP, record.PSNR = point.X, point.Y
				records = append(records, record)
			}
		}
	}
	return records
}

func (r *Run) choices() results.Table {
	t := results.Table{
		Name: "settings", Title: "Settings chosen on the training images",
		Header: []string{"Panel", "Method", "Setting", "bpp", "PSNR (dB)", "At the edge of its grid"},
		Notes:  []string{"The rate and the PSNR are those of the tuning mosaic."},
	}
	for _, c := range r.Manifest.Choices {
		psnr := "inf"
		if x := metrics.PSNR(c.MSE); !math.IsInf(x, 0) {
			psnr = fmt.Sprintf("%.2f", x)
		}
		t.Rows = append(t.Rows, []string{c.Panel, r.label(c.Method), c.Setting, fmt.Sprintf("%.3f", c.BPP), psnr, strings.Join(c.Edges, ", ")})
	}
	return t
}

// ends gives the first and the last value of every series.
func (r *Run) ends() results.Table {
	t := results.Table{Name: "series", Title: r.title(), Header: []string{"Panel", "Image", "Series", "Points", "First", "Last"}}
	for start := 0; start < len(r.Records); {
		first, end := r.Records[start], start+1
		for end < len(r.Records) && r.Records[end].Panel == first.Panel && r.Records[end].Method == first.Method && r.Records[end].Image == first.Image {
			end++
		}
		t.Rows = append(t.Rows, []string{
			first.Panel, first.Image, r.label(first.Method), fmt.Sprint(end - start), fmt.Sprintf("%.2f", first.Y), fmt.Sprintf("%.2f", r.Records[end-1].Y),
		})
		start = end
	}
	if r.Spec.Kind != spec.Trace { // only a trace has images
		t.Header = slices.Delete(t.Header, 1, 2)
		for i := range t.Rows {
			t.Rows[i] = slices.Delete(t.Rows[i], 1, 2)
		}
	}
	return t
}

func (r *Run) datasets() results.Table {
	t := results.Table{Name: "datasets", Title: r.title(), Header: []string{"Dataset", "Role", "Images", "Megapixels", "Credit"}}
	for _, d := range r.Manifest.Datasets {
		pixels, credit := 0, ""
		for _, img := range d.Images {
			pixels += img.Width * img.Height
		}
		for _, info := range datasets.Catalogue() {
			if info.Name == d.Name {
				credit = info.Credit
			}
		}
		t.Rows = append(t.Rows, []string{d.Name, d.Role, fmt.Sprint(len(d.Images)), fmt.Sprintf("%.2f", float64(pixels)/1e6), credit})
	}
	return t
}
