package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/results"
)

type judge struct {
	Claim
	run  results.Run
	keys []results.Record // one for each curve that the run measured or timed
}

// Judge decides the claim. It holds if every one of its comparisons does, and
// does not hold if one does not. What cannot be measured is inconclusive.
func (c Claim) Judge(run results.Run) Verdict {
	verdict := Verdict{Claim: c}
	all := (&judge{c, run, curveKeys(run)}).comparisons()
	for _, one := range all {
		verdict.Findings = append(verdict.Findings, c.decide(one, len(all)))
	}
	verdict.Finding = c.leastFavourable(verdict.Findings)
	return verdict
}

func curveKeys(run results.Run) []results.Record {
	var keys []results.Record
	seen := map[results.Key]bool{}
	add := func(k results.Key) {
		k = results.Key{Panel: k.Panel, Method: k.Method}
		if !seen[k] {
			seen[k], keys = true, append(keys, results.Record{Key: k})
		}
	}
	for i := range run.Records {
		add(run.Records[i].Key)
	}
	for i := range run.Timings {
		add(run.Timings[i].Key)
	}
	return keys
}

// comparisons returns at least one.
func (j *judge) comparisons() []comparison {
	if err := j.Validate(); err != nil {
		return []comparison{impossible(err)}
	}
	var all []comparison
	for _, a := range j.A {
		for _, b := range j.rivals() {
			all = append(all, j.overPanels(a, b)...)
		}
	}
	if len(all) == 0 {
		return []comparison{impossible(errors.New("the run has no curves to compare"))}
	}
	return all
}

// panels returns those that the claim names, or else those that have the curve.
// If none has it, the comparisons are left to say so.
func (j *judge) panels(curve string) []Panel {
	all := j.Among
	if all == nil {
		for _, label := range results.Panels(j.keys) {
			all = append(all, Panel{Label: label, Base: label})
		}
	}
	var chosen []Panel
	for _, base := range j.Panels {
		panel := Panel{Label: base, Base: base}
		if i := slices.IndexFunc(all, func(p Panel) bool { return p.Base == base }); i >= 0 {
			panel = all[i]
		}
		chosen = append(chosen, panel)
	}
	if len(chosen) > 0 {
		return chosen
	}
	own := slices.DeleteFunc(slices.Clone(all), func(p Panel) bool {
		return !slices.Contains(results.Methods(j.keys, p.Label), curve)
	})
	if len(own) == 0 || j.Kind == Beats || j.Kind == Grows {
		return all // "in every panel" must not pass over one where the curve is missing
	}
	return own
}

// rivals returns the curves that A is set against; "" for a claim about A alone.
func (j *judge) rivals() []string {
	if len(j.B) > 0 {
		return j.B
	}
	if j.Kind == Falls || j.Kind == Rises || j.Kind == Correlates {
		return []string{""}
	}
	var others []string
	for _, panel := range j.panels(j.A[0]) {
		// "All others" includes a rival that could not run.
		for _, method := range slices.Concat(results.Methods(j.keys, panel.Label), panel.Methods) {
			if !slices.Contains(j.A, method) && !slices.Contains(others, method) {
				others = append(others, method)
			}
		}
	}
	return others
}

func (j *judge) overPanels(a, b string) []comparison {
	pair := j.label(a)
	if b != "" {
		pair += " against " + j.label(b)
	}
	var parts []comparison
	for _, panel := range j.panels(a) {
		part := j.inPanel(panel, a, b)
		part.about = panel.Base
		part.remarks = append(part.remarks, j.untrainedRemarks(panel, a, b)...)
		parts = append(parts, part)
	}
	switch {
	case j.Kind == Grows:
		parts = j.growth(parts)
	case j.Mean && len(parts) > 1:
		parts = []comparison{j.meanOver(parts)}
	}
	for i := range parts {
		if parts[i].about != "" {
			parts[i].about = ", " + parts[i].about
		}
		parts[i].pair, parts[i].about = [2]string{a, b}, pair+parts[i].about
	}
	return parts
}

// untrainedRemarks keeps a count of seeds from passing for a count of dictionaries.
func (c Claim) untrainedRemarks(p Panel, a, b string) (remarks []string) {
	for _, name := range p.Untrained {
		if name == a || name == b || p.Methods == nil { // a series comes from the panel's one method
			remarks = append(remarks, c.label(name)+" has a fixed dictionary, which is the same under every seed")
		}
	}
	return remarks
}

func (j *judge) inPanel(panel Panel, a, b string) comparison {
	switch j.Kind {
	case Time:
		return j.timeRatio(panel, a, b)
	case Falls, Rises:
		return j.change(panel, a)
	case Correlates:
		return j.correlation(panel, a, b)
	default:
		return j.gain(panel, a, b)
	}
}

// meanOver takes the panels as given, not as a sample of others, so it shows how they differ.
func (j *judge) meanOver(parts []comparison) comparison {
	c := combine("mean over panels", parts, slices.Repeat([]float64{1 / float64(len(parts))}, len(parts)))
	spread := results.Range{Min: c.Value, Max: c.Value}
	for _, part := range parts {
		spread = results.Range{Min: min(spread.Min, part.Value), Max: max(spread.Max, part.Value)}
	}
	if !math.IsNaN(c.Value) {
		c.remarks = append(c.remarks, j.spread(len(parts), "panels", spread))
	}
	return c
}

func (j *judge) growth(parts []comparison) []comparison {
	if len(parts) < 2 {
		return []comparison{impossible(errors.New("a claim of kind grows needs two or more panels"))}
	}
	stride := len(parts) - 1
	if j.Steadily {
		stride = 1
	}
	var steps []comparison
	for to := stride; to < len(parts); to += stride {
		first, last := parts[to-stride], parts[to]
		about := "from " + first.about + " to " + last.about
		steps = append(steps, combine(about, []comparison{first, last}, []float64{-1, 1}))
	}
	return steps
}

// combine returns the weighted sum of comparisons in several panels, with the remarks of each.
func combine(about string, parts []comparison, weights []float64) comparison {
	sum := comparison{about: about}
	var forms []results.Forms
	for i, part := range parts {
		sum.Estimate = sum.Plus(weights[i], part.Estimate)
		sum.unit = cmp.Or(sum.unit, part.unit)
		forms = append(forms, part.forms)
		for _, remark := range part.remarks {
			sum.remarks = append(sum.remarks, part.about+": "+remark)
		}
		if part.err != nil && sum.err == nil {
			sum.err = fmt.Errorf("%s: %w", part.about, part.err)
		}
		sum.only = cmp.Or(sum.only, part.only)
		if part.only != "" && part.only != sum.only {
			sum.only = Inconclusive
		}
	}
	sum.forms = results.SumForms(forms, weights)
	if sum.err != nil {
		sum.only = "" // dominance in one panel cannot stand in for the sum
	}
	return sum
}

// measure returns the comparison that a statistic makes.
func (c Claim) measure(effect results.Statistic, seeds []string, unit string, units []string) comparison {
	estimate, err := results.Jackknife(effect, seeds, units)
	return c.compared(estimate, unit, err)
}

// compared returns the comparison that an estimate makes, with the error that came with it.
func (c Claim) compared(e results.Estimate, unit string, err error) comparison {
	one := comparison{Estimate: e, unit: unit, err: err}
	if e.Seeds.Count > 0 {
		one.remarks = []string{c.spread(e.Seeds.Count, "seeds", e.Spread)}
	}
	return one
}
