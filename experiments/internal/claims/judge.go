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
	run   results.Run
	seed  uint64
	draws map[string]draw
}

// Judge decides a claim. It holds if the interval of every one of its comparisons
// lies on the claimed side of the bound, and does not hold if one lies wholly on
// the other side. What cannot be measured is inconclusive.
func Judge(claim Claim, run results.Run, seed uint64) Verdict {
	j := &judge{claim, run, seed, map[string]draw{}}
	verdict := Verdict{Claim: claim}
	for _, c := range j.comparisons() {
		verdict.Findings = append(verdict.Findings, claim.decide(c))
	}
	verdict.Finding = slices.MinFunc(verdict.Findings, func(a, b Finding) int {
		order := []Outcome{DoesNotHold, Inconclusive, Holds}
		return cmp.Or(
			cmp.Compare(slices.Index(order, a.Outcome), slices.Index(order, b.Outcome)),
			cmp.Compare(claim.slack(a.Effect), claim.slack(b.Effect)))
	})
	return verdict
}

// bound returns the value that an effect must reach, and whether lower is better.
func (c Claim) bound() (value float64, upper bool) {
	switch {
	case c.Kind == Time:
		return c.Factor, true
	case c.Kind == Falls, c.Measure == BDRate && (c.Kind == Beats || c.Kind == Grows):
		return 0 - c.Margin, true
	default:
		return c.Margin, false
	}
}

// slack returns how far an effect lies on the claimed side of the bound.
func (c Claim) slack(effect float64) float64 {
	bound, upper := c.bound()
	if upper {
		return bound - effect
	}
	return effect - bound
}

// met is strict for a bound of zero: a tie is no win.
func (c Claim) met(effect float64) bool {
	return c.slack(effect) > 0 || (c.slack(effect) == 0 && effect != 0)
}

func (c Claim) decide(about comparison) Finding {
	f := Finding{About: about.about, Outcome: Inconclusive, Effect: math.NaN(), Low: math.NaN(), High: math.NaN()}
	effect, err := about.effect(measured)
	if err == nil && (math.IsNaN(effect) || math.IsInf(effect, 0)) {
		err = errors.New("the effect is not a finite number")
	}
	if err != nil {
		f.Reason = err.Error()
		return f
	}
	f.Effect = effect
	low, high := effect, effect
	switch {
	case about.units > 1:
		if f.Low, f.High, err = interval(about.effect); err != nil {
			f.Reason = err.Error()
			return f
		}
		low, high = f.Low, f.High
		if about.units < fewUnits {
			f.Reason = fmt.Sprintf("a sample of %d makes the interval too narrow", about.units)
		}
	case c.Kind == Falls || c.Kind == Rises:
		f.Reason = "one series, judged as it stands"
	default:
		f.Reason = "no interval from a single image or repeat"
		return f
	}
	switch {
	case c.met(low) && c.met(high):
		f.Outcome = Holds
	case !c.met(low) && !c.met(high):
		f.Outcome = DoesNotHold
	}
	return f
}

// comparisons returns at least one.
func (j *judge) comparisons() []comparison {
	if err := j.Validate(); err != nil {
		return []comparison{impossible("", err)}
	}
	var all []comparison
	for _, a := range j.A {
		for _, b := range j.rivals() {
			all = append(all, j.overPanels(a, b)...)
		}
	}
	if len(all) == 0 {
		return []comparison{impossible("", errors.New("the run has no curves to compare"))}
	}
	return all
}

// keys lists the curves of the run's records and timings.
func (j *judge) keys() []results.Record {
	keys := slices.Clone(j.run.Records)
	for _, t := range j.run.Timings {
		keys = append(keys, results.Record{Key: t.Key})
	}
	return keys
}

// panels returns those that the claim names, or else those that have the curve.
// If none has it, the comparisons are left to say so.
func (j *judge) panels(curve string) []string {
	if len(j.Panels) > 0 {
		return j.Panels
	}
	keys := j.keys()
	all := results.Panels(keys)
	own := results.Panels(slices.DeleteFunc(keys, func(r results.Record) bool { return r.Method != curve }))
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
	keys := j.keys()
	for _, panel := range j.panels(j.A[0]) {
		for _, method := range results.Methods(keys, panel) {
			if !slices.Contains(j.A, method) && !slices.Contains(others, method) {
				others = append(others, method)
			}
		}
	}
	return others
}

func (j *judge) overPanels(a, b string) []comparison {
	pair := a
	if b != "" {
		pair += " against " + b
	}
	panels := j.panels(a)
	parts := make([]comparison, len(panels))
	for i, panel := range panels {
		parts[i] = j.inPanel(panel, a, b)
		parts[i].about = pair
		if panel != "" {
			parts[i].about += ", " + panel
		}
	}
	switch {
	case j.Kind == Grows:
		return j.growth(pair, panels, parts)
	case j.Mean && len(parts) > 1:
		return []comparison{combine(pair+", mean over panels", parts, func(int) float64 { return 1 / float64(len(parts)) })}
	default:
		return parts
	}
}

func (j *judge) growth(pair string, panels []string, parts []comparison) []comparison {
	if len(parts) < 2 {
		return []comparison{impossible(pair, errors.New("a gain can only grow over two or more panels"))}
	}
	stride := len(parts) - 1
	if j.Steadily {
		stride = 1
	}
	var steps []comparison
	for to := stride; to < len(parts); to += stride {
		from := to - stride
		about := pair + ", from " + panels[from] + " to " + panels[to]
		steps = append(steps, combine(about, []comparison{parts[from], parts[to]}, func(i int) float64 { return float64(2*i - 1) }))
	}
	return steps
}

func (j *judge) inPanel(panel, a, b string) comparison {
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
