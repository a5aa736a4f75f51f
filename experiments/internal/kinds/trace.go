package kinds

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/plots"
	"gvcsr/results"
	"gvcsr/solvers"
)

// trace follows the ADMM on each test image. Its series hold the terms of (9): the mean
// squared error per pixel, and the variance and the objective per patch.
type trace struct{}

const (
	distortion = "distortion"
	rate       = "rate"
	objective  = "objective"

	maxTraces = 4 // images that are drawn; the claims use them all
)

func (trace) Form() spec.Form {
	return spec.Form{
		Name:   "trace",
		Needs:  "train test methods",
		May:    trainingKeys + "images crop seeds",
		Method: "coder params domain dictionary",
		Series: []string{distortion, rate, objective},
		Tables: report.EndsName,
	}
}

// traced is the result of a trace's cell.
type traced struct {
	N, K     int
	Iterates []solvers.Iterate
}

func (trace) Plan(_ context.Context, p *plan.Plan, panel spec.Panel) error {
	m := panel.Methods[0]
	candidate := m.Sweep.Candidates[0]
	coder, err := candidate.Build()
	if err != nil {
		return err
	}
	admm, ok := coder.(solvers.ADMM)
	if !ok || len(panel.Methods) > 1 {
		return m.At.Errorf("a spec of kind trace needs exactly one method in each panel, and its coder must be gvcsr")
	}
	d, err := p.Dictionary(panel, m)
	if err != nil {
		return err
	}
	recipe := p.Use(candidate.Values, "")
	for _, img := range p.Corpus.Testing(panel) {
		cell := p.NewCell(work.Code, panel, m.Name, img.Name)
		cell.Method, cell.Cost = "trace", plan.CodingCost(panel, m, float64(len(img.Gray.Pix)))
		cell.Needs, cell.Threaded = []*work.Cell{d.Cell}, true
		cell.Key = func() (work.Key, bool) { return plan.NewKey("trace", d.ID(), recipe, img.SHA256), true }
		task := work.New(cell, func(ctx context.Context) (traced, error) {
			return follow(ctx, admm, d, img, panel.Cut(m))
		})
		p.Add(task.Cell)
		p.Collect(func(o *plan.Outcome) {
			o.Records = append(o.Records, task.Result.records(p.Record(panel, "", candidate.Setting, img.Name))...)
		})
	}
	return nil
}

func follow(
	ctx context.Context, admm solvers.ADMM, d *plan.Dictionary, img datasets.Image, cut codec.Cut,
) (traced, error) {
	atoms, err := d.Atoms()
	if err != nil {
		return traced{}, err
	}
	patches, err := cut.Split(img.Gray)
	if err != nil {
		return traced{}, err
	}
	signals := patches.Signals
	solution, err := admm.Solve(ctx, atoms, signals, solvers.SolveOptions{Trace: true})
	if err != nil {
		return traced{}, err
	}
	return traced{signals.N, signals.K, solution.Trace}, nil
}

func (t traced) records(r results.Record) []results.Record {
	var distortions, rates, objectives []results.Record
	add := func(to *[]results.Record, series string, y float64) {
		r.Method, r.Y = series, y/float64(t.K)
		*to = append(*to, r)
	}
	for _, it := range t.Iterates {
		r.X, r.Nonzeros = float64(it.Iteration), float64(it.Nonzeros)/float64(t.K)
		// At D†S the distortion is rounding error, whose digits would mean nothing.
		if it.Distortion < 1e-12*float64(t.K*t.N) {
			it.Distortion = 0
		}
		add(&distortions, distortion, it.Distortion/float64(t.N))
		add(&rates, rate, it.Variance)
		add(&objectives, objective, it.Objective)
	}
	return slices.Concat(distortions, rates, objectives)
}

func (trace) Show(r *report.Run) report.Parts {
	var panels []plots.Panel
	for _, p := range r.Spec.Panels {
		images := results.Images(r.Records, p.Label)
		for _, image := range images[:min(len(images), maxTraces)] {
			panels = append(panels, tracePanel(r.Records, p.Label, image))
		}
	}
	note := "Each curve is scaled to run from 0 to 1. Iteration 0 is the starting point."
	if len(results.BySeed(r.Records)) > 1 {
		note += " Where there are several seeds, a curve is their mean."
	}
	return report.Parts{Figures: r.Figure(panels, note), Tables: r.Ends()}
}

func tracePanel(records []results.Record, panel, image string) plots.Panel {
	own := slices.DeleteFunc(slices.Clone(records), func(r results.Record) bool { return r.Image != image })
	series := []plots.Series{
		report.Series(own, panel, distortion, "Distortion (mean squared error)"),
		report.Series(own, panel, rate, "Estimated rate (variance)"),
		report.Series(own, panel, objective, "Objective (9)"),
	}
	for _, s := range series {
		scale(s.Points)
	}
	return plots.Panel{
		Title:  image + ", " + panel,
		X:      plots.Axis{Label: "Iteration"},
		Y:      plots.Axis{Label: "Scaled value"},
		Series: series,
	}
}

// scale maps the heights of the points onto 0 to 1.
func scale(points []results.Point) {
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, p := range points {
		lo, hi = min(lo, p.Y), max(hi, p.Y)
	}
	for i := range points {
		points[i].Y = (points[i].Y - lo) / cmp.Or(hi-lo, 1)
	}
}
