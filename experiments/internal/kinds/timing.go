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
		Method: "domain dictionary reference",
		Own:    "repeats",
		Read:   func(own *tree.Node) error { return tree.Decode(own, "the spec", t) },
		Tables: "times",
	}
}

func (t *timing) Plan(_ context.Context, p *plan.Plan, panel spec.Panel) error {
	for repeat := 1; repeat <= t.Repeats; repeat++ {
		for _, m := range panel.Methods {
			task, err := p.Timed(panel, m, fmt.Sprintf("repeat %d", repeat))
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
	const note = "Each point is the median over the repeats. The table has their range."
	return report.Parts{Figures: r.Figure(timePanels(r), note), Tables: []results.Table{t}}
}

// timePanels gives each learner a curve across its stages, their total, and the time that the paper gives.
func timePanels(r *report.Run) []plots.Panel {
	stages := stagesOf(r.Timings)
	columns := append(slices.Clone(stages), "total")
	methods := r.Spec.Panels[0].Methods
	if slices.ContainsFunc(methods, func(m spec.Method) bool { return m.Reference > 0 }) {
		columns = append(columns, "in the paper")
	}
	panels := r.Panels(results.Axes{X: results.X, Y: results.Y}) // for the series' labels and looks
	for i := range panels {
		p := &panels[i]
		p.X = plots.Axis{Label: "Part of an iteration", Names: columns}
		p.Y = plots.Axis{Label: "Seconds per iteration", Log: true}
		for j := range p.Series {
			series := &p.Series[j]
			series.Points = nil
			for k, stage := range stages {
				addTime(series, k, results.RepeatTotals(r.Timings, p.Title, series.Name, []string{stage}))
			}
			addTime(series, len(stages), results.RepeatTotals(r.Timings, p.Title, series.Name, nil))
			if published := referenceOf(methods, series.Name); published > 0 {
				addTime(series, len(stages)+1, []float64{published})
			}
		}
	}
	return panels
}

// addTime draws the median of the repeats' times, if there are any, in a column counted from 0.
func addTime(series *plots.Series, column int, seconds []float64) {
	if len(seconds) == 0 {
		return
	}
	series.Points = append(series.Points, results.Point{X: float64(column + 1), Y: median(seconds)})
}

// stagesOf lists the stages in the order in which they first come.
func stagesOf(timings []results.Timing) (stages []string) {
	for _, timing := range timings {
		if !slices.Contains(stages, timing.Stage) {
			stages = append(stages, timing.Stage)
		}
	}
	return stages
}

// referenceOf returns the time that the paper gives for a method, or 0.
func referenceOf(methods []spec.Method, name string) float64 {
	for _, m := range methods {
		if m.Name == name {
			return m.Reference
		}
	}
	return 0
}

// timingsTable returns each method's time, stage by stage and in all, as the median
// over repeats with the least and the greatest.
func timingsTable(timings []results.Timing, methods []spec.Method, label func(string) string) results.Table {
	t := results.Table{
		Name:   "times",
		Title:  "Seconds per iteration: median, and range over the repeats",
		Header: []string{"Panel", "Method"},
	}
	stages := stagesOf(timings)
	for _, stage := range stages {
		t.Header = append(t.Header, stage+" (s)", "range")
	}
	var rows []results.Key
	for _, timing := range timings {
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
		if seconds := referenceOf(methods, key.Method); seconds > 0 {
			published = fmt.Sprint(seconds)
		}
		t.Rows = append(t.Rows, slices.Concat(row, spread(totals), []string{fmt.Sprint(len(totals)), published}))
	}
	return report.Tidy(t)
}

// spread returns the median and the range.
func spread(seconds []float64) []string {
	if len(seconds) == 0 {
		return []string{"", ""}
	}
	span := report.SecondsText(slices.Min(seconds)) + " to " + report.SecondsText(slices.Max(seconds))
	return []string{report.SecondsText(median(seconds)), span}
}

func median(seconds []float64) float64 {
	sorted, n := slices.Sorted(slices.Values(seconds)), len(seconds)
	return (sorted[(n-1)/2] + sorted[n/2]) / 2
}
