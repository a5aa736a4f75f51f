package report

import (
	"fmt"
	"slices"
	"strings"

	"gvcsr/experiments/internal/spec"
	"gvcsr/metrics"
	"gvcsr/results"
)

// comparedPlots returns the plots whose curves have tables of deltas. The first is the one that the summary quotes.
func (r *Run) comparedPlots() []spec.Plot {
	var compared []spec.Plot
	if !slices.Equal(r.Spec.Plots, []spec.Plot{spec.SparsityDistortion}) {
		compared = append(compared, spec.RateDistortion)
	}
	if slices.Contains(r.Spec.Plots, spec.SparsityDistortion) {
		compared = append(compared, spec.SparsityDistortion)
	}
	for _, metric := range r.Spec.Metrics {
		compared = append(compared, spec.RatePlot(metric))
	}
	return compared
}

func (r *Run) curveTables() (main, details []results.Table) {
	suffixes := map[spec.Plot]string{spec.SparsityDistortion: "-sparsity"}
	for _, m := range r.Spec.Metrics {
		suffixes[spec.RatePlot(m)] = "-" + m.Name
	}
	for i, plot := range r.comparedPlots() {
		v := r.whole(plot)
		records, options := r.records(v), r.options(v)
		main = append(main, r.deltas(v, "bd"+suffixes[plot]))
		if plot == spec.RateDistortion && slices.ContainsFunc(r.Spec.Plots, spec.Plot.AgainstTime) {
			main = append(main, costTable(records, options))
		}
		if r.Spec.Form.Sets && plot == spec.RateDistortion {
			details = append(details, poolingsTable(records, options))
			for _, pooling := range []results.Pooling{results.MeanPSNR, results.PooledPSNR, results.WorstPSNR} {
				if slices.ContainsFunc(v.panels, func(p spec.Panel) bool { return p.Pooling != pooling }) {
					t := deltaTable(records, options.Pooled(pooling))
					details = append(details, named("bd-"+pooling.String(), t))
				}
			}
		}
		if i == 0 && slices.ContainsFunc(records, func(r results.Record) bool { return r.Seed != "" }) {
			seeds := seedsTable(records, options)
			if len(seeds.Rows) > 0 {
				seeds.Notes = append(seeds.Notes, r.untrainedNotes()...)
				details = append(details, seeds)
			}
		}
		details = append(details, named("per-image"+suffixes[plot], perImageTable(records, options)))
	}
	details = append(details, meansTable(r.Records, r.Spec.Metrics, r.options(r.whole(spec.RateDistortion))))
	if len(r.Manifest.Choices) > 0 {
		details = append(details, r.choices())
	}
	return main, details
}

// untrainedNotes names the curves whose spread over the seeds lacks that of training.
func (r *Run) untrainedNotes() (notes []string) {
	for _, p := range r.Spec.Panels {
		for _, method := range p.Untrained() {
			notes = appendNew(notes, r.Label(method)+" has a fixed dictionary, which is the same under every seed.")
		}
	}
	return notes
}

func named(name string, t results.Table) results.Table {
	t.Name = name
	return t
}

// deltas returns the view's Bjøntegaard deltas, with a note on each curve that is missing.
func (r *Run) deltas(v view, name string) results.Table {
	t := named(name, deltaTable(slices.Concat(r.records(v), r.overlayRecords(v)), r.options(v)))
	t.Notes = appendNew(t.Notes, r.sourceNotes(v)...)
	return t
}

// sourceNotes credit the curves that come from elsewhere, and name those that are missing.
func (r *Run) sourceNotes(v view) (notes []string) {
	for _, o := range r.Manifest.Overlays {
		if o.Credit != "" && slices.ContainsFunc(v.panels, v.takesOverlays) {
			notes = appendNew(notes, o.Credit)
		}
	}
	for _, m := range r.Manifest.Missing {
		if v.shows(m.Panel, m.Method) {
			notes = appendNew(notes, fmt.Sprintf("%s is missing: %s", r.Label(m.Method), m.Reason))
		}
	}
	return notes
}

// withoutEmpty drops a column in which no row has anything.
func withoutEmpty(t results.Table, header string) results.Table {
	j := slices.Index(t.Header, header)
	if slices.ContainsFunc(t.Rows, func(row []string) bool { return row[j] != "" }) {
		return t
	}
	t.Header = slices.Delete(t.Header, j, j+1)
	for i := range t.Rows {
		t.Rows[i] = slices.Delete(t.Rows[i], j, j+1)
	}
	return t
}

func (r *Run) choices() results.Table {
	t := results.Table{
		Name: "settings", Title: "Settings chosen on the training images",
		Header: []string{"Panel", "Method", "Setting", "bpp", "PSNR (dB)", "At the edge of its grid", "Seed"},
		Notes: []string{"The rate and the PSNR were measured on the tuning mosaic, " +
			"a picture made of patches of the training images."},
	}
	for _, c := range r.Manifest.Choices {
		psnr := fixed(metrics.PSNR(c.MSE), 2)
		edges := strings.Join(c.Edges, ", ")
		t.Rows = append(t.Rows, []string{c.Panel, r.Label(c.Method), c.Setting, fixed(c.BPP, 3), psnr, edges, c.Seed})
	}
	return withoutEmpty(t, "Seed")
}
