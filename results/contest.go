package results

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"

	"gvcsr/metrics"
)

// A Side is one of two methods that are compared: its name in messages, and its records in one panel.
type Side struct {
	Name    string
	Records []Record
}

// Terms say how two methods are compared. The zero value compares all of their curves of mean PSNR against bpp.
type Terms struct {
	Axes   Axes
	Metric metrics.Metric // what the Y axis holds; the zero value stands for PSNR
	Range  *Range         // of Y on the metric's scale; nil for all that the curves share
	Rates  *Range         // if set, a delta counts only the qualities that the anchor has at these rates

	// Set says that the images were coded together. Their bits then belong to no one of them:
	// without those of the image that the rest are predicted from, none would decode.
	Set bool

	// Dataset tells the images apart from others of the same names, when estimates are added up.
	Dataset string
}

// A Contest holds the curves of two methods under each seed: those of all images,
// those without each image in turn, and those of each image alone.
type Contest struct {
	Terms
	Seeds  []string // sorted; a run without a list of seeds has the one seed ""
	Images []string // sorted; none if a side does not name its images, as a published curve does not

	sides  [2]Side
	curves [2][]curveFamily // of the anchor and of the test, by seed
}

// A curveFamily holds the curves of one method under one seed. Y is on the metric's scale, and higher is better.
type curveFamily struct {
	all            Curve
	without, alone []Curve // by image
}

// NewContest sets a method against an anchor. A side with one seed stands for every seed of the other.
func NewContest(anchor, test Side, terms Terms) *Contest {
	terms.Axes.X = cmp.Or(terms.Axes.X, BPP)
	terms.Axes.Y = cmp.Or(terms.Axes.Y, PSNR)
	if terms.Metric.Label == "" {
		terms.Metric = metrics.Primary()
	}
	c := &Contest{Terms: terms, Seeds: []string{""}, sides: [2]Side{anchor, test}}
	images := sortedNames(slices.Concat(anchor.Records, test.Records), func(r *Record) string { return r.Image })
	if !slices.Contains(images, "") {
		c.Images = images
	}
	for i, side := range c.sides {
		bySeed := BySeed(side.Records)
		slices.SortFunc(bySeed, func(a, b []Record) int { return cmp.Compare(a[0].Seed, b[0].Seed) })
		if len(bySeed) > len(c.Seeds) {
			c.Seeds = sortedNames(side.Records, func(r *Record) string { return r.Seed })
		}
		if len(bySeed) == 0 {
			bySeed = [][]Record{nil}
		}
		for _, records := range bySeed {
			c.curves[i] = append(c.curves[i], c.family(side.Name, records))
		}
	}
	return c
}

func sortedNames(records []Record, name func(*Record) string) []string {
	names := distinct(records, func(r *Record) (string, bool) { return name(r), true })
	slices.Sort(names)
	return names
}

func (c *Contest) family(name string, records []Record) curveFamily {
	empty := Curve{Name: name}
	f := curveFamily{
		all:     empty,
		without: slices.Repeat([]Curve{empty}, len(c.Images)),
		alone:   slices.Repeat([]Curve{empty}, len(c.Images)),
	}
	for _, images := range ByPoint(records) {
		whole, ok := c.Axes.Point(images)
		if !ok {
			continue
		}
		add := func(curve *Curve, sum pool, pooling Pooling) {
			p, ok := sum.point(pooling)
			if c.Set {
				p.X = whole.X
			}
			if ok {
				curve.Points = append(curve.Points, c.onScale(p))
			}
		}
		f.all.Points = append(f.all.Points, c.onScale(whole))
		own := c.poolByImage(images)
		for i, others := range poolOthers(own) {
			add(&f.without[i], others, c.Axes.pooling())
			add(&f.alone[i], own[i], c.Axes.pooling())
		}
	}
	return f
}

func (c *Contest) onScale(p Point) Point {
	p.Y = c.Metric.Sign() * c.Metric.Scaled(p.Y)
	return p
}

// poolByImage returns the share of each of the contest's images in one point.
func (c *Contest) poolByImage(point []Record) []pool {
	own := make([]pool, len(c.Images))
	for i, share := range c.Axes.shares(point) {
		image, found := slices.BinarySearch(c.Images, point[i].Image)
		if found {
			own[image] = own[image].plus(share)
		}
	}
	return own
}

// poolOthers returns for each pool the sum of all the others. It subtracts nothing, since a PSNR may be infinite.
func poolOthers(own []pool) []pool {
	others := make([]pool, len(own))
	var before, after pool
	for i := range own {
		others[i] = before
		before = before.plus(own[i])
	}
	for i := range slices.Backward(own) {
		others[i] = others[i].plus(after)
		after = after.plus(own[i])
	}
	return others
}

func (c *Contest) families(seed int) (anchor, test curveFamily) {
	anchors, tests := c.curves[0], c.curves[1]
	return anchors[min(seed, len(anchors)-1)], tests[min(seed, len(tests)-1)]
}

// Curves returns the two mean curves under one seed, without one of the Images or [None].
// Their Y is on the metric's scale, and negated if lower is better.
func (c *Contest) Curves(seed, without int) (anchor, test Curve) {
	a, t := c.families(seed)
	if without == None {
		return a.all, t.all
	}
	return a.without[without], t.without[without]
}

// Estimate returns an effect that is measured on the two mean curves, by the [Jackknife] over images.
func (c *Contest) Estimate(effect func(anchor, test Curve) (float64, error)) (Estimate, error) {
	if err := c.checkSeeds(); err != nil {
		return Estimate{Value: math.NaN()}, err
	}
	statistic := func(seed, without int) (float64, error) { return effect(c.Curves(seed, without)) }
	e, err := Jackknife(statistic, c.Seeds, c.units(c.Images))
	if c.Axes.pooling() != WorstPSNR {
		return e, err
	}
	// A minimum rests on one image, and leaving out any other shows nothing.
	// It errs as one image's gain does, which is √n times as much as their mean.
	ofMean, errOfMean := c.under(MeanPSNR).Estimate(effect)
	e.Units = Scatter{}.plus(math.Sqrt(float64(len(c.Images))), ofMean.Units)
	if err == nil && errOfMean != nil {
		err = fmt.Errorf("no interval: by the mean PSNR, %w", errOfMean)
	}
	return e, err
}

func (c *Contest) units(images []string) []string {
	var units []string
	for _, image := range images {
		units = append(units, path.Join(c.Dataset, image))
	}
	return units
}

func (c *Contest) checkSeeds() error {
	anchors, tests := len(c.curves[0]), len(c.curves[1])
	if anchors > 1 && tests > 1 && anchors != tests {
		return fmt.Errorf("%s has %d seeds, but %s has %d", c.sides[1].Name, tests, c.sides[0].Name, anchors)
	}
	return nil
}

// under returns the contest with another pooling.
func (c *Contest) under(pooling Pooling) *Contest {
	terms := c.Terms
	terms.Axes.Pooling = pooling
	return NewContest(c.sides[0], c.sides[1], terms)
}
