package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/results"
)

// leastUnits is the smallest sample whose agreement alone is beyond chance: 2⁻⁶ < results.Tail < 2⁻⁵.
// With fewer, a verdict would rest on nothing but the normal law.
const leastUnits = 6

// An Outcome is the answer to a claim.
type Outcome string

// The outcomes.
const (
	Holds        Outcome = "holds"
	DoesNotHold  Outcome = "does not hold"
	Inconclusive Outcome = "inconclusive"
)

// A Finding is one of the comparisons that make up a claim.
type Finding struct {
	About        string // which curves, in which panel
	Outcome      Outcome
	Effect       float64 // NaN if it cannot be measured
	Low, High    float64 // its 95% interval; NaN if there is none
	Reason       string  // what a reader must know beside these numbers
	SmallOverlap bool
	OverImages   *results.Gain // the other form of a Bjøntegaard delta, where it has one

	pair [2]string // the names of the two curves
}

// A Verdict is a judged claim. Its Finding is the least favourable of its Findings.
type Verdict struct {
	Claim Claim
	Finding
	Findings []Finding
}

// ByRival splits the verdict into one for each pair of a curve and a rival. It returns nil if there is but one.
func (v Verdict) ByRival() []Verdict {
	var parts []Verdict
	for i, f := range v.Findings {
		if i == 0 || f.pair != v.Findings[i-1].pair {
			parts = append(parts, Verdict{Claim: v.Claim})
		}
		last := &parts[len(parts)-1]
		last.Findings = append(last.Findings, f)
		last.Finding = v.Claim.leastFavourable(last.Findings)
	}
	if len(parts) < 2 {
		return nil
	}
	return parts
}

// A comparison is a measured effect that a claim depends on.
type comparison struct {
	about string
	pair  [2]string
	results.Estimate
	forms   results.Forms // of a Bjøntegaard delta
	unit    string        // what the estimate's units are
	err     error         // why there is no effect, or no interval
	remarks []string
	// Where two curves overlap too little, the effect does not speak for them.
	// only is then the one outcome that their dominance allows; else it is empty.
	only Outcome
}

func impossible(err error) comparison {
	return comparison{Estimate: results.Estimate{Value: math.NaN()}, err: err}
}

// bound returns the value that an effect must reach, and whether lower is better.
func (c Claim) bound() (value float64, upper bool) {
	switch {
	case c.Kind == Time:
		return c.Factor, true
	case c.Kind == Falls, c.Measure == BDRate, c.metric().LowerIsBetter:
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

// side says on which side of the bound an interval lies. A bound of zero is strict: a tie is no win.
func (c Claim) side(interval results.Range) Outcome {
	met := func(effect float64) bool { return c.slack(effect) > 0 || (c.slack(effect) == 0 && effect != 0) }
	switch {
	case met(interval.Min) && met(interval.Max):
		return Holds
	case !met(interval.Min) && !met(interval.Max):
		return DoesNotHold
	default:
		return Inconclusive
	}
}

// bounds returns those that the claim's effect has by its nature.
func (c Claim) bounds() results.Bounds {
	switch {
	case c.Kind == Time:
		return results.Ratio
	case c.Kind == Correlates:
		return results.Correlation
	case c.Kind == Beats && c.Measure == BDRate, (c.Kind == Falls || c.Kind == Rises) && !c.Steadily:
		if c.ByImage {
			return results.MeanPerCent
		}
		return results.PerCent
	default:
		return results.Unbounded
	}
}

// decide judges one of a claim's n comparisons.
func (c Claim) decide(one comparison, n int) Finding {
	f := Finding{
		About: one.about, Outcome: Inconclusive, Effect: one.Value, Low: math.NaN(), High: math.NaN(),
		SmallOverlap: one.only != "", OverImages: one.forms.Images, pair: one.pair,
	}
	var reasons []string
	switch units := one.Units.Count; {
	case one.err != nil && math.IsNaN(one.Value) && one.only == "":
		reasons = append(reasons, one.err.Error())
	case units > 0 && units < leastUnits:
		reasons = append(reasons, fmt.Sprintf("too few %s: %d, where a verdict needs %d", one.unit, units, leastUnits))
	case one.err != nil && one.only != "":
		f.Outcome = one.only
	case one.err != nil:
		reasons = append(reasons, one.err.Error())
	case units == 0 && one.Seeds.Count == 0:
		f.Outcome = c.side(results.Range{Min: one.Value, Max: one.Value})
		reasons = append(reasons, "there is only one measurement, so it is judged without an interval")
	default:
		interval := one.Interval(c.bounds(), results.Tail)
		f.Low, f.High = interval.Min, interval.Max
		f.Outcome = c.side(interval)
		// All n must hold for the claim to hold, but any one can refute it. So each
		// gets a share of the chance of a false refutation, after Bonferroni.
		wider := one.Interval(c.bounds(), results.Tail/float64(n))
		if f.Outcome == DoesNotHold && c.side(wider) != DoesNotHold {
			f.Outcome = Inconclusive
			const reason = "it misses the bound, but among %d comparisons that could be chance"
			reasons = append(reasons, fmt.Sprintf(reason, n))
		}
		if one.only != "" && one.only != f.Outcome {
			f.Outcome = Inconclusive
		}
	}
	if one.forms.Disagree() {
		f.Outcome = Inconclusive
		reasons = append(reasons, "the mean over images has the opposite sign, at "+c.OverImages(f))
	}
	f.Reason = strings.Join(slices.Concat(reasons, one.remarks), "; ")
	return f
}

// leastFavourable prefers, among findings that decide, one with a number to show.
func (c Claim) leastFavourable(findings []Finding) Finding {
	order := []Outcome{DoesNotHold, Inconclusive, Holds}
	slack := func(f Finding) float64 {
		if math.IsNaN(f.Effect) && f.Outcome != Inconclusive {
			return math.Inf(1)
		}
		return c.slack(f.Effect)
	}
	return slices.MinFunc(findings, func(a, b Finding) int {
		byOutcome := cmp.Compare(slices.Index(order, a.Outcome), slices.Index(order, b.Outcome))
		return cmp.Or(byOutcome, cmp.Compare(slack(a), slack(b)))
	})
}
