package report

import (
	"fmt"
	"slices"

	"gvcsr/results"
)

// A paperTime is a published time to show beside a measured one.
type paperTime struct {
	Method  string
	Seconds float64
}

// timingsTable returns each method's time, stage by stage and in all, as the median
// over repeats with the least and the greatest.
func timingsTable(timings []results.Timing, references []paperTime, o tableOptions) results.Table {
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
		row := []string{key.Panel, o.label(key.Method)}
		for _, stage := range stages {
			row = append(row, spread(results.RepeatTotals(timings, key.Panel, key.Method, []string{stage}))...)
		}
		totals := results.RepeatTotals(timings, key.Panel, key.Method, nil)
		published := ""
		if i := slices.IndexFunc(references, func(r paperTime) bool { return r.Method == key.Method }); i >= 0 {
			published = fmt.Sprint(references[i].Seconds)
		}
		t.Rows = append(t.Rows, slices.Concat(row, spread(totals), []string{fmt.Sprint(len(totals)), published}))
	}
	return tidy(t)
}

// spread returns the median and the range.
func spread(seconds []float64) []string {
	n := len(seconds)
	if n == 0 {
		return []string{"", ""}
	}
	sorted := slices.Sorted(slices.Values(seconds))
	median := (sorted[(n-1)/2] + sorted[n/2]) / 2
	return []string{secondsText(median), secondsText(sorted[0]) + " to " + secondsText(sorted[n-1])}
}
