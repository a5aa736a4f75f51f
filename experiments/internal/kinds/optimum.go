package kinds

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/plots"
	"gvcsr/results"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// optimum measures by how many per cent each coder's objective (10) ends above that of an exhaustive search.
// A test image is one problem for each α of a method's sweep, with the method's own βK.
type optimum struct{}

const (
	gapsName         = "gaps"
	exhaustiveRecipe = "exhaustive 1" // with its version
)

func (optimum) Form() spec.Form {
	return spec.Form{
		Name:   "optimum",
		Needs:  "train test methods",
		May:    trainingKeys + "images crop",
		Method: "coder params sweep domain dictionary",
		Tables: gapsName,
	}
}

// A problem is an instance of (10).
type problem struct {
	panel      spec.Panel
	method     spec.Method
	dictionary *plan.Dictionary
	image      datasets.Image
	weights    solvers.Exhaustive
}

// A search is what methods must agree in to share an exhaustive one.
type search struct {
	dictionary *plan.Dictionary
	image      string
	weights    solvers.Exhaustive
}

func (optimum) Plan(_ context.Context, p *plan.Plan, panel spec.Panel) error {
	searches := map[search]*work.Task[solvers.Terms]{}
	for _, m := range panel.Methods {
		if err := checkSearchable(m); err != nil {
			return m.At.Errorf("%s: %w", m.Name, err)
		}
		d, err := p.Dictionary(panel, m)
		if err != nil {
			return err
		}
		for _, candidate := range m.Sweep.Candidates {
			coder, err := candidate.Build()
			if err != nil {
				return err
			}
			for _, img := range p.Corpus.Testing(panel) {
				q := problem{panel, m, d, img, weightsOf(candidate)}
				which := search{d, img.SHA256, q.weights}
				if searches[which] == nil {
					searches[which] = q.task(p, "exhaustive search", exhaustiveRecipe, q.weights)
				}
				least, own := searches[which], q.task(p, m.Name, p.Use(candidate.Values, ""), coder)
				p.Collect(func(out *plan.Outcome) {
					r := p.Record(panel, m.Name, fmt.Sprintf("alpha=%g", q.weights.Alpha), img.Name)
					r.X, r.Y = q.weights.Alpha, excess(own.Result.Objective, least.Result.Objective)
					out.Records = append(out.Records, r)
				})
			}
		}
	}
	return nil
}

func weightsOf(c spec.Coder) solvers.Exhaustive {
	return solvers.Exhaustive{Alpha: c.Values.Number("alpha"), BetaK: c.Values.Number("beta_k")}
}

// checkSearchable refuses a method that does not aim at (10), or whose problems are too large.
func checkSearchable(m spec.Method) error {
	if m.Dictionary.Atoms > solvers.MaxExhaustiveAtoms {
		return fmt.Errorf("%d atoms are too many to try every support; the limit is %d, as with patch 4 and gamma 1.5",
			m.Dictionary.Atoms, solvers.MaxExhaustiveAtoms)
	}
	var alphas []float64
	for _, c := range m.Sweep.Candidates {
		alpha := c.Values.Number("alpha")
		switch {
		case !(alpha > 0):
			return errors.New("its coder has no alpha, and so does not minimise the paper's objective (10); " +
				"for OMP, use omp-p")
		case c.Values.Given("beta"):
			return errors.New("give the weight of the variance as beta_k, not as beta")
		case slices.Contains(alphas, alpha) || weightsOf(c).BetaK != weightsOf(m.Sweep.Candidates[0]).BetaK:
			return errors.New("only alpha can be swept here; other values need a method or a panel of their own")
		}
		alphas = append(alphas, alpha)
	}
	return nil
}

// task adds the cell in which a coder, known by its recipe, works on the problem.
func (q problem) task(p *plan.Plan, name, recipe string, coder sparse.Coder) *work.Task[solvers.Terms] {
	cell := p.NewCell(work.Code, q.panel, name, fmt.Sprint("alpha=", q.weights.Alpha), q.image.Name)
	cell.Method, cell.Cost = name, plan.CodingCost(q.panel, q.method, float64(len(q.image.Gray.Pix)))
	cell.Needs = []*work.Cell{q.dictionary.Cell}
	cell.Key = func() (work.Key, bool) {
		return plan.NewKey("optimum", q.dictionary.ID(), recipe, fmt.Sprint(q.weights), q.image.SHA256), true
	}
	task := work.New(cell, func(ctx context.Context) (solvers.Terms, error) { return q.solve(ctx, coder) })
	p.Add(task.Cell)
	return task
}

func (q problem) solve(ctx context.Context, coder sparse.Coder) (solvers.Terms, error) {
	d, err := q.dictionary.Atoms()
	if err != nil {
		return solvers.Terms{}, err
	}
	patches, err := q.panel.Cut(q.method).Split(q.image.Gray)
	if err != nil {
		return solvers.Terms{}, err
	}
	codes, err := coder.Code(ctx, d, patches.Signals)
	if err != nil {
		return solvers.Terms{}, err
	}
	return solvers.Objective(d, patches.Signals, codes, q.weights.Alpha, q.weights.BetaK), nil
}

// excess is in per cent. It is 0 for a difference that is only rounding, and so for a flat image.
func excess(value, least float64) float64 {
	const rounding = 1e-9
	if max(value-least, least-value) <= rounding*max(least, 1) {
		return 0
	}
	return 100 * (value - least) / least
}

func (optimum) Show(r *report.Run) report.Parts {
	panels := r.Panels(results.Axes{X: results.X, Y: results.Y})
	for i := range panels {
		panels[i].X = plots.Axis{Label: "α, the price of a nonzero", Log: true}
		panels[i].Y = plots.Axis{Label: "Gap in objective (10), in per cent"}
	}
	return report.Parts{Figures: r.Figure(panels, gapsNote), Tables: []results.Table{gapsTable(r)}}
}

const gapsNote = "With β = 0 the exhaustive search finds the minimum of the paper's objective (10). " +
	"With β > 0 it is exact only for a fixed mean of the codes, " +
	"so a coder's true gap may be larger than the one shown."

func gapsTable(r *report.Run) results.Table {
	t := results.Table{
		Name: gapsName, Title: "How far each coder's objective (10) lies above that of an exhaustive search, " +
			"over the test images",
		Header: []string{"Panel", "Method", "βK", "α", "Mean (%)", "Least (%)", "Greatest (%)"},
		Notes:  []string{gapsNote},
	}
	for _, panel := range r.Spec.Panels {
		for _, m := range panel.Methods {
			betaK := weightsOf(m.Sweep.Candidates[0]).BetaK // the coders' defaults differ, and so then do the problems
			for _, point := range results.ByPoint(results.Select(r.Records, panel.Label, m.Name)) {
				var gaps []float64
				for _, record := range point {
					gaps = append(gaps, record.Y)
				}
				row := []string{panel.Label, r.Label(m.Name), fmt.Sprint(betaK), fmt.Sprint(point[0].X)}
				for _, gap := range []float64{stat.Mean(gaps, nil), slices.Min(gaps), slices.Max(gaps)} {
					row = append(row, fmt.Sprintf("%.3f", gap))
				}
				t.Rows = append(t.Rows, row)
			}
		}
	}
	return report.Tidy(t)
}
