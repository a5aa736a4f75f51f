package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/results"
)

// smallOverlap is the overlap below which a delta speaks for less of two curves than it leaves out.
const smallOverlap = 0.5

func (c Claim) axes() results.Axes {
	if c.Sparsity {
		return results.SparsityDistortion()
	}
	return results.Axes{X: results.BPP, Y: cmp.Or(c.Metric, results.PSNR)}
}

func (c Claim) pooling(panel Panel) results.Pooling {
	switch {
	case c.Metric != "":
		return results.MeanPSNR
	case c.Pooling != nil:
		return *c.Pooling
	default:
		return panel.Pooling
	}
}

// A contest is a curve set against an anchor.
type contest struct {
	Claim
	test, anchor curves
}

// gain compares the curves of a and b in one panel.
func (j *judge) gain(panel Panel, a, b string) comparison {
	s, pooling := j.sample(panel, a, b), j.pooling(panel)
	under := func(p results.Pooling) (contest, comparison) {
		pair := contest{j.Claim, s.curves(a, j.axes().With(p)), s.curves(b, j.axes().With(p))}
		return pair, j.measure(pair.effect, s.seeds, "images", s.images)
	}
	pair, c := under(pooling)
	if pooling == results.WorstPSNR {
		// A minimum rests on one image, and leaving out any other shows nothing.
		// It errs as one image's gain does, which is √n times as much as their mean.
		_, overall := under(results.MeanPSNR)
		c.units, c.err = errorTerm{}.plus(math.Sqrt(float64(len(s.images))), overall.units), cmp.Or(c.err, overall.err)
	}
	if j.Measure != PSNRAt {
		var remark string
		if c.only, remark = pair.checkOverlap(a, b); remark != "" {
			c.remarks = slices.Insert(c.remarks, 0, remark)
		}
	}
	if pooling != results.MeanPSNR && j.Pooling == nil { // else the effect's name says so
		c.remarks = append(c.remarks, pooling.String()+" PSNR")
	}
	return c
}

func (c contest) effect(seed, without int) (float64, error) {
	if c.Measure == PSNRAt {
		ours, errA := results.PSNRAt(c.test.at(seed, without), c.At)
		theirs, errB := results.PSNRAt(c.anchor.at(seed, without), c.At)
		return ours - theirs, cmp.Or(errA, errB)
	}
	delta, err := c.delta(seed, without)
	return delta.Value, err
}

func (c contest) delta(seed, without int) (results.Delta, error) {
	if c.Measure == BDRate {
		return results.BDRate(c.anchor.at(seed, without), c.test.at(seed, without), c.Range)
	}
	return results.BDPSNR(c.anchor.at(seed, without), c.test.at(seed, without), c.Range)
}

// checkOverlap returns the only outcome that the curves' overlap allows, if it allows but one, and a remark on it.
func (c contest) checkOverlap(a, b string) (only Outcome, remark string) {
	overlap := 1.0 // the least under any seed
	for seed := range c.test {
		delta, err := c.delta(seed, none)
		if err != nil && !errors.Is(err, results.ErrNoOverlap) {
			return "", ""
		}
		if overlap = min(overlap, delta.Overlap); err != nil {
			remark = err.Error()
		}
	}
	if overlap >= results.LowOverlap {
		return "", ""
	}
	if remark = cmp.Or(remark, fmt.Sprintf("overlap %.0f%%", math.Floor(100*overlap))); overlap >= smallOverlap {
		return "", remark
	}
	if c.Kind == Grows { // dominance gives the sign of a gain, not its size
		return Inconclusive, remark + ", too little to size a gain"
	}
	winner := c.dominance(0)
	if winner == Inconclusive {
		return Inconclusive, remark + ", and neither curve dominates"
	}
	if winner == DoesNotHold {
		a, b = b, a
	}
	if c.dominance(c.Margin) != winner {
		return Inconclusive, fmt.Sprintf("%s, and %s dominates %s by less than the margin", remark, a, b)
	}
	return winner, fmt.Sprintf("%s, but %s dominates %s", remark, a, b)
}

// dominance returns Holds if the test curve, set back by the margin, dominates the
// anchor, and DoesNotHold for the reverse. It must be so under every seed, and
// whichever image is left out.
func (c contest) dominance(margin float64) Outcome {
	ahead, behind := true, true
	for seed := range c.test {
		for i, curve := range c.test[seed] {
			curve.Points = slices.Clone(curve.Points)
			for k := range curve.Points {
				if p := &curve.Points[k]; c.Measure == BDRate {
					p.X /= 1 - margin/100
				} else {
					p.Y -= margin
				}
			}
			ahead = ahead && results.Dominates(curve, c.anchor[seed][i], c.Range)
			behind = behind && results.Dominates(c.anchor[seed][i], curve, c.Range)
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
