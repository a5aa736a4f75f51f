package results

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/num"
)

// A Direction is that in which a Bjøntegaard delta measures the distance between two curves.
type Direction int

// The directions.
const (
	InRate    Direction = iota // [BDRate], in per cent
	InQuality                  // [BDPSNR], or its like for another metric, in that one's unit and with its sign
)

// A Gain is a Bjøntegaard delta in one of its [Forms], as the mean over seeds.
type Gain struct {
	Estimate
	Bounds Bounds
	Err    error // why there is no Value, or no interval

	// Of two curves:
	Overlap         float64 // the least under any seed; 0 if they do not meet, and 1 if one is unusable
	Dropped, Points int     // the points that were left out, and all of them

	// Of a mean over images:
	Images  int      // all of them
	LeftOut []string // those whose own curves have no delta
}

// Interval returns the 95% interval, if there is one. It takes two images or more.
func (g Gain) Interval() (Range, bool) {
	if g.Err != nil || g.Units.Count < 2 {
		return Range{}, false
	}
	return g.Estimate.Interval(g.Bounds, Tail), true
}

// Forms are the ways to take one delta over several images. Those that do not apply are nil.
type Forms struct {
	Curves *Gain // of the mean curves, under the pooling of the terms
	Images *Gain // the mean of the images' own deltas; not for a set, whose images have no rates of their own
	Worst  *Gain // for a set: of the curves of the worst image's PSNR
}

// Disagree reports whether the mean curves and the mean over images differ in sign.
func (f Forms) Disagree() bool {
	const rounding = 1e-9
	if f.Curves == nil || f.Images == nil {
		return false
	}
	low, high := min(f.Curves.Value, f.Images.Value), max(f.Curves.Value, f.Images.Value)
	return low < -rounding && high > rounding
}

// Forms returns a delta in each form that applies.
func (c *Contest) Forms(d Direction) Forms {
	forms := Forms{Curves: new(c.OfMeanCurves(d))}
	switch {
	case len(c.Images) == 0 || c.Axes.pooling() == WorstPSNR: // which says nothing of the other images
	case !c.Set:
		forms.Images = new(c.OverImages(d))
	case c.Axes.Y == PSNR:
		forms.Worst = new(c.under(WorstPSNR).OfMeanCurves(d))
	}
	return forms
}

func (c *Contest) delta(d Direction, anchor, test Curve) (Delta, error) {
	within, err := c.Qualities(anchor)
	if err != nil {
		return Delta{}, err
	}
	if d == InRate {
		return BDRate(anchor, test, within)
	}
	delta, err := BDPSNR(anchor, test, within)
	delta.Value *= c.Metric.Sign()
	return delta, err
}

// Qualities returns the range of Y that a delta against the anchor counts, or nil for all.
func (t Terms) Qualities(anchor Curve) (*Range, error) {
	if t.Rates == nil {
		return t.Range, nil
	}
	f, err := newFrontier(anchor)
	if err != nil {
		return nil, err
	}
	quality := newPCHIP(f.logRate, f.psnr)
	covered := quality.span().meet(Range{num.Log2(t.Rates.Min), num.Log2(t.Rates.Max)})
	if !(covered.width() > 0) {
		return nil, fmt.Errorf("%w between %g and %g bpp", ErrNoOverlap, t.Rates.Min, t.Rates.Max)
	}
	within := Range{quality.at(covered.Min), quality.at(covered.Max)}
	if t.Range != nil {
		within = within.meet(*t.Range)
	}
	return &within, nil
}

// OfMeanCurves returns the delta between the two methods' mean curves, as the paper takes it.
func (c *Contest) OfMeanCurves(d Direction) Gain {
	g := c.coverage(d, func(seed int) (anchor, test Curve) { return c.Curves(seed, None) })
	g.Estimate, g.Err = c.Estimate(func(anchor, test Curve) (float64, error) {
		delta, err := c.delta(d, anchor, test)
		return delta.Value, err
	})
	if d == InRate {
		g.Bounds = PerCent
	}
	return g
}

// coverage returns a gain that says only how much of two curves a delta speaks for.
func (c *Contest) coverage(d Direction, curves func(seed int) (anchor, test Curve)) Gain {
	g := Gain{Overlap: 1}
	for seed := range c.Seeds {
		anchor, test := curves(seed)
		delta, err := c.delta(d, anchor, test)
		if err != nil && !errors.Is(err, ErrNoOverlap) {
			return Gain{Overlap: 1}
		}
		g.Overlap = min(g.Overlap, delta.Overlap)
		g.Dropped += delta.Dropped
		g.Points += len(anchor.Points) + len(test.Points)
	}
	return g
}

// OfImage returns the delta between the curves of one of the Images. In a set, they have the set's rates.
func (c *Contest) OfImage(d Direction, image int) Gain {
	g := c.imageCoverage(d, image)
	g.Estimate, g.Err = Jackknife(c.imageDelta(d, image), c.Seeds, nil)
	return g
}

func (c *Contest) imageCoverage(d Direction, image int) Gain {
	return c.coverage(d, func(seed int) (anchor, test Curve) { return c.alone(seed, image) })
}

func (c *Contest) alone(seed, image int) (anchor, test Curve) {
	a, t := c.families(seed)
	return a.alone[image], t.alone[image]
}

func (c *Contest) imageDelta(d Direction, image int) Statistic {
	return func(seed, _ int) (float64, error) {
		anchor, test := c.alone(seed, image)
		delta, err := c.delta(d, anchor, test)
		return delta.Value, cmp.Or(c.checkSeeds(), err)
	}
}

// OverImages returns the mean of the images' own deltas, as JVET takes it. An image
// that has none under some seed is left out under all, and named.
func (c *Contest) OverImages(d Direction) Gain {
	g := Gain{Overlap: 1, Images: len(c.Images)}
	if d == InRate {
		g.Bounds = MeanPerCent
	}
	var kept []string
	deltas := make([][]float64, len(c.Seeds))
	for i, image := range c.Images {
		bySeed, err := c.imageDelta(d, i).bySeed(len(c.Seeds), None)
		if err != nil {
			g.LeftOut = append(g.LeftOut, image)
			continue
		}
		kept = append(kept, image)
		for seed, delta := range bySeed {
			deltas[seed] = append(deltas[seed], delta)
		}
	}
	if len(kept) == 0 {
		g.Value, g.Err = math.NaN(), errors.New("no image has a delta of its own")
		return g
	}
	g.Estimate, g.Err = Jackknife(MeanOf(deltas), c.Seeds, c.units(kept))
	return g
}

// MeanOverlap returns the mean of the images' own overlaps, which is the share that OverImages speaks for.
func (c *Contest) MeanOverlap(d Direction) float64 {
	if len(c.Images) == 0 {
		return 1
	}
	sum := 0.0
	for image := range c.Images {
		sum += c.imageCoverage(d, image).Overlap
	}
	return sum / float64(len(c.Images))
}

// SumForms returns the weighted sum of deltas in several panels, in each form that all of them have.
func SumForms(parts []Forms, weights []float64) Forms {
	var curves, images, worst []*Gain
	for _, part := range parts {
		curves = append(curves, part.Curves)
		images = append(images, part.Images)
		worst = append(worst, part.Worst)
	}
	return Forms{sumGains(curves, weights), sumGains(images, weights), sumGains(worst, weights)}
}

// sumGains is as doubtful as the most doubtful of its parts.
func sumGains(parts []*Gain, weights []float64) *Gain {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil
	}
	sum := &Gain{Bounds: parts[0].Bounds, Overlap: 1}
	for i, part := range parts {
		sum.Estimate = sum.Plus(weights[i], part.Estimate)
		if weights[i] < 0 {
			sum.Bounds = Unbounded
		}
		sum.Err = cmp.Or(sum.Err, part.Err)
		sum.Overlap = min(sum.Overlap, part.Overlap)
		sum.Dropped += part.Dropped
		sum.Points += part.Points
		sum.Images += part.Images
		sum.LeftOut = append(sum.LeftOut, part.LeftOut...)
	}
	return sum
}
