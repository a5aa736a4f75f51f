package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/metrics"
	"gvcsr/results"
)

// smallOverlap is the overlap below which a delta speaks for less of two curves than it leaves out.
const smallOverlap = 0.5

func (c Claim) metric() metrics.Metric {
	if c.Metric != nil {
		return *c.Metric
	}
	return metrics.Primary()
}

func (c Claim) axes() results.Axes {
	if c.Sparsity {
		return results.SparsityDistortion()
	}
	return results.Axes{X: results.BPP, Y: results.QuantityOf(c.metric())}
}

func (c Claim) pooling(panel Panel) results.Pooling {
	switch {
	case c.Metric != nil:
		return results.MeanPSNR
	case c.Pooling != nil:
		return *c.Pooling
	default:
		return panel.Pooling
	}
}

// contest sets the curve a against b in one panel.
func (j *judge) contest(panel Panel, a, b string, axes results.Axes) *results.Contest {
	side := func(name string) results.Side {
		return results.Side{Name: j.label(name), Records: results.Select(j.run.Records, panel.Label, name)}
	}
	terms := results.Terms{Axes: axes, Metric: j.metric(), Range: j.Range, Set: panel.Set, Dataset: panel.Dataset}
	terms.Rates = j.Rates
	return results.NewContest(side(b), side(a), terms)
}

// gain compares the curves of a and b in one panel.
func (j *judge) gain(panel Panel, a, b string) comparison {
	pooling := j.pooling(panel)
	contest := j.contest(panel, a, b, j.axes().With(pooling))
	var c comparison
	if j.Measure == PSNRAt {
		estimate, err := contest.Estimate(j.gainAt)
		c = j.compared(estimate, "images", err)
	} else {
		c = j.delta(contest, j.label(a), j.label(b))
	}
	if pooling != results.MeanPSNR && j.Pooling == nil { // else the effect's name says so
		c.remarks = append(c.remarks, pooling.String()+" PSNR")
	}
	return c
}

func (c Claim) gainAt(anchor, test results.Curve) (float64, error) {
	ours, errOfTest := results.PSNRAt(test, c.At)
	theirs, errOfAnchor := results.PSNRAt(anchor, c.At)
	return c.metric().Sign() * (ours - theirs), cmp.Or(errOfTest, errOfAnchor)
}

func (c Claim) direction() results.Direction {
	if c.Measure == BDRate {
		return results.InRate
	}
	return results.InQuality
}

// delta compares by the Bjøntegaard delta of the mean curves, with the mean over images beside it.
func (c Claim) delta(contest *results.Contest, a, b string) comparison {
	forms := contest.Forms(c.direction())
	deciding, shown := *forms.Curves, forms
	if c.ByImage {
		deciding, shown = overImages(contest, forms.Images, c.direction()), results.Forms{Images: forms.Images}
	}
	one := c.compared(deciding.Estimate, "images", deciding.Err)
	one.forms = shown
	only, remark := c.checkOverlap(contest, deciding, a, b)
	if remark != "" {
		one.only, one.remarks = only, slices.Insert(one.remarks, 0, remark)
	}
	if one.err == nil && forms.Images != nil && len(forms.Images.LeftOut) > 0 {
		one.remarks = append(one.remarks, "the mean over images leaves out "+forms.Images.LeftOutText())
	}
	return one
}

// overImages gives the mean over images the overlap of their own curves, which may be far less than the mean curves'.
func overImages(contest *results.Contest, mean *results.Gain, d results.Direction) results.Gain {
	if mean == nil {
		err := errors.New("there is no mean over images when they are coded as a set, or judged by the worst PSNR")
		return results.Gain{Estimate: results.Estimate{Value: math.NaN()}, Overlap: 1, Err: err}
	}
	gain := *mean
	gain.Overlap = contest.MeanOverlap(d)
	return gain
}

// checkOverlap returns the only outcome that the curves' overlap allows, if it allows but one, and a remark on it.
func (c Claim) checkOverlap(contest *results.Contest, gain results.Gain, a, b string) (only Outcome, remark string) {
	if gain.Overlap >= results.LowOverlap {
		return "", ""
	}
	remark = results.OverlapText(gain.Overlap, c.direction(), c.metric())
	if gain.Overlap == 0 && errors.Is(gain.Err, results.ErrNoOverlap) {
		remark = gain.Err.Error()
	}
	if gain.Overlap >= smallOverlap {
		return "", remark
	}
	if c.Kind == Grows { // dominance gives the sign of a gain, not its size
		return Inconclusive, remark + ", which is too little to measure the gain"
	}
	winner := c.dominance(contest, 0)
	if winner == Inconclusive {
		return Inconclusive, remark + ", and neither curve dominates"
	}
	if winner == DoesNotHold {
		a, b = b, a
	}
	if c.dominance(contest, c.Margin) != winner {
		return Inconclusive, fmt.Sprintf("%s, and %s dominates %s by less than the margin", remark, a, b)
	}
	return winner, fmt.Sprintf("%s, but %s dominates %s", remark, a, b)
}

// dominance returns Holds if the test curve, set back by the margin, dominates the
// anchor, and DoesNotHold for the reverse. It must be so under every seed, and
// whichever image is left out.
func (c Claim) dominance(contest *results.Contest, margin float64) Outcome {
	ahead, behind := true, true
	for seed := range contest.Seeds {
		for without := results.None; without < len(contest.Images); without++ {
			anchor, test := contest.Curves(seed, without)
			within, err := contest.Qualities(anchor)
			if err != nil {
				return Inconclusive
			}
			test = c.setBack(test, margin)
			ahead = ahead && results.Dominates(test, anchor, within)
			behind = behind && results.Dominates(anchor, test, within)
		}
	}
	switch {
	case ahead:
		return Holds
	case behind:
		return DoesNotHold
	default:
		return Inconclusive
	}
}

func (c Claim) setBack(curve results.Curve, margin float64) results.Curve {
	curve.Points = slices.Clone(curve.Points)
	for i := range curve.Points {
		if c.Measure == BDRate {
			curve.Points[i].X /= 1 - margin/100
		} else {
			curve.Points[i].Y -= margin
		}
	}
	return curve
}
