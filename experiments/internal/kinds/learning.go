package kinds

import (
	"context"
	"slices"

	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/metrics"
	"gvcsr/plots"
	"gvcsr/results"
	"gvcsr/sparse"
)

// learning records each learner's own objective, round by round.
type learning struct{}

func (learning) Form() spec.Form {
	return spec.Form{
		Name:   "learning",
		Needs:  "train methods",
		May:    trainingKeys + "seeds",
		Method: "domain dictionary",
		Tables: report.EndsName,
	}
}

func (learning) Plan(_ context.Context, p *plan.Plan, panel spec.Panel) error {
	for _, m := range panel.Methods {
		d, err := p.Dictionary(panel, m)
		if err != nil {
			return err
		}
		p.Add(d.Cell)
		p.Collect(func(o *plan.Outcome) {
			o.Records = append(o.Records, roundRecords(p, panel, m, d.Result.Rounds)...)
		})
	}
	return nil
}

func roundRecords(p *plan.Plan, panel spec.Panel, m spec.Method, rounds []sparse.Round) []results.Record {
	var records []results.Record
	for _, round := range rounds {
		r := p.Record(panel, m.Name, m.Dictionary.Setting, "")
		r.X, r.Y, r.Nonzeros = float64(round.Number), round.Objective, round.Nonzeros
		r.UnquantisedPSNR = metrics.PSNR(round.Error / float64(panel.Patch*panel.Patch))
		records = append(records, r)
	}
	return records
}

func (learning) Show(r *report.Run) report.Parts {
	objective := roundPanels(r, results.Y, plots.Axis{Label: "Objective per patch", Log: true})
	nonzeros := roundPanels(r, results.Nonzeros, plots.Axis{Label: "Nonzeros per patch", Log: true})
	return report.Parts{Figures: r.Figure(slices.Concat(objective, nonzeros)), Tables: r.Ends()}
}

func roundPanels(r *report.Run, y results.Quantity, axis plots.Axis) []plots.Panel {
	panels := r.Panels(results.Axes{X: results.X, Y: y})
	for i := range panels {
		panels[i].X, panels[i].Y = plots.Axis{Label: "Round"}, axis
	}
	return panels
}
