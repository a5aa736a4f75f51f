package kinds

import (
	"context"
	"fmt"
	"slices"

	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tree"
	"gvcsr/plots"
	"gvcsr/results"
)

// timing trains every learner once in each repeat, so that a slow spell of the machine hits all alike.
type timing struct {
	Repeats int `key:"repeats" range:"1..1000"`
}

func (t *timing) Form() spec.Form {
	return spec.Form{
		Name:   "timing",
		Needs:  "train methods",
		May:    trainingKeys + "repeats",
		Method: "dictionary reference",
		Own:    "repeats",
		Read:   func(own *tree.Node) error { return tree.Decode(own, "the spec", t) },
		Tables: "times",
	}
}

func (t *timing) Plan(_ context.Context, p *plan.Plan, panel spec.Panel) error {
	training := p.Training(panel)
	for repeat := 1; repeat <= t.Repeats; repeat++ {
		for _, m := range panel.Methods {
			task, err := p.Timed(training, m, fmt.Sprintf("repeat %d", repeat))
			if err != nil {
				return err
			}
			p.Add(task.Cell)
			p.Collect(func(o *plan.Outcome) {
				if repeat == 1 {
					o.Records = append(o.Records, roundRecords(p, panel, m, task.Result.Rounds)...)
				}
				key := p.Record(panel, m.Name, m.Dictionary.Setting, "").Key
				o.Timings = append(o.Timings, meanTimes(key, repeat, m, *task.Result)...)
			})
		}
	}
	return nil
}

// meanTimes returns the time that a round spent in each stage. An outside program is timed only as a whole.
func meanTimes(key results.Key, repeat int, m spec.Method, learned plan.Learned) []results.Timing {
	rounds := learned.Rounds
	if m.Dictionary.Program != nil {
		seconds := learned.Seconds / float64(len(rounds))
		return []results.Timing{{Key: key, Stage: "program", Repeat: repeat, Seconds: seconds}}
	}
	coding := results.Timing{Key: key, Stage: "coding", Repeat: repeat}
	update := results.Timing{Key: key, Stage: "update", Repeat: repeat}
	for _, round := range rounds {
		coding.Seconds += round.Coding.Seconds() / float64(len(rounds))
		update.Seconds += round.Update.Seconds() / float64(len(rounds))
	}
	return []results.Timing{coding, update}
}

func (*timing) Show(r *report.Run) report.Parts {
	t := timingsTable(r.Timings, r.Spec.Panels[0].Methods, r.Label)
	t.Title = r.Title()
	t.Notes = append([]string{fmt.Sprintf("Measured on one core of %s.", r.Manifest.Machine)}, r.Spec.Notes...)
	panels := roundPanels(r, results.UnquantisedPSNR, plots.Axis{Label: "PSNR of the training patches (dB)"})
	// The figure does not show the times that the spec's title speaks of.
	figures := r.Figure(panels)
	figures[0].Title = "The PSNR that the timed learners reach in each round"
	return report.Parts{Figures: figures, Tables: []results.Table{t}}
}

// timingsTable returns each method's time, stage by stage and in all, as the median
// over repeats with the least and the greatest.
func timingsTable(timings []results.Timing, methods []spec.Method, label func(string) string) results.Table {
	t := results.Table{
		Name:   "times",
		Title:  "Seconds per iteration: median, and range over the repeats",
		Header: []string{"Panel", "Method"},
	}
	var stages []string
	var rows []results.Key
	for _, timing := range timings {
		if !slices.Contains(stages, timing.Stage) {
			stages = append(stages, timing.Stage)
			t.Header = append(t.Header, timing.Stage+" (s)", "range")
		}
		row := results.Key{Panel: timing.Panel, Method: timing.Method}
		if !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
	}
	t.Header = append(t.Header, "Total (s)", "range", "Repeats", "Paper (s)")
	for _, key := range rows {
		row := []string{key.Panel, label(key.Method)}
		for _, stage := range stages {
			row = append(row, spread(results.RepeatTotals(timings, key.Panel, key.Method, []string{stage}))...)
		}
		totals := results.RepeatTotals(timings, key.Panel, key.Method, nil)
		published := ""
		for _, m := range methods {
			if m.Name == key.Method && m.Reference > 0 {
				published = fmt.Sprint(m.Reference)
			}
		}
		t.Rows = append(t.Rows, slices.Concat(row, spread(totals), []string{fmt.Sprint(len(totals)), published}))
	}
	return report.Tidy(t)
}

// spread returns the median and the range.
func spread(seconds []float64) []string {
	n := len(seconds)
	if n == 0 {
		return []string{"", ""}
	}
	sorted := slices.Sorted(slices.Values(seconds))
	median := (sorted[(n-1)/2] + sorted[n/2]) / 2
	span := report.SecondsText(sorted[0]) + " to " + report.SecondsText(sorted[n-1])
	return []string{report.SecondsText(median), span}
}
