package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/results"
)

// A sample holds the records of some series of one panel.
type sample struct {
	records       []results.Record
	seeds, images []string // sorted; there are no images in a series of training rounds
}

func (j *judge) sample(panel Panel, names ...string) sample {
	var s sample
	for _, name := range names {
		s.records = append(s.records, results.Select(j.run.Records, panel.Label, name)...)
	}
	s.images = slices.DeleteFunc(results.Images(s.records, panel.Label), func(name string) bool { return name == "" })
	s.seeds = results.Seeds(s.records, panel.Label)
	if len(s.seeds) == 0 {
		s.seeds = []string{""}
	}
	slices.Sort(s.images)
	slices.Sort(s.seeds)
	return s
}

// series returns the points of a series from x = from on, under one seed:
// a list for each image, or one if it has no images.
func (s sample) series(name string, seed int, from float64) [][]results.Point {
	all := make([][]results.Point, max(len(s.images), 1))
	for _, r := range s.records {
		counts := !math.IsNaN(r.X) && !math.IsNaN(r.Y) && (from == 0 || r.X >= from)
		if counts && r.Method == name && r.Seed == s.seeds[seed] {
			image, _ := slices.BinarySearch(s.images, r.Image)
			all[image] = append(all[image], results.Point{X: r.X, Y: r.Y})
		}
	}
	for _, points := range all {
		slices.SortStableFunc(points, byX)
	}
	return all
}

// change is the images' mean change in per cent of their mean start. The mean of
// each image's own percentage would not do: noise alone makes it positive.
func (j *judge) change(panel Panel, name string) comparison {
	s, label, fromZero := j.sample(panel, name), j.label(name), false
	changes, starts := make([][]float64, len(s.seeds)), make([][]float64, len(s.seeds))
	for seed := range s.seeds {
		for _, points := range s.series(name, seed, j.From) {
			if len(points) < 2 {
				return impossible(fmt.Errorf("%s has fewer than two points", label))
			}
			start := max(0, slices.IndexFunc(points, func(p results.Point) bool { return p.Y != 0 }))
			if start == len(points)-1 {
				return impossible(fmt.Errorf("%s is zero until its last point, "+
					"so its change cannot be given in per cent", label))
			}
			fromZero = fromZero || start > 0
			changes[seed] = append(changes[seed], j.changeOf(points, start))
			starts[seed] = append(starts[seed], math.Abs(points[start].Y))
		}
	}
	meanChange, meanStart := results.MeanOf(changes), results.MeanOf(starts)
	perCent := func(seed, without int) (float64, error) {
		change, errOfChange := meanChange(seed, without)
		start, errOfStart := meanStart(seed, without)
		if change == 0 {
			return 0, nil
		}
		return 100 * change / start, cmp.Or(errOfChange, errOfStart)
	}
	c := j.measure(perCent, s.seeds, "images", s.images)
	if fromZero {
		c.remarks = append(c.remarks, label+" starts at zero, so it is also measured from its first nonzero value")
	}
	return c
}

// changeOf returns a series' change from end to end, or with Steadily its least
// favourable step. points[start] is its first value other than zero. An error that
// starts at zero cannot but rise, so the change must hold from there as well.
func (c Claim) changeOf(points []results.Point, start int) float64 {
	last := points[len(points)-1].Y
	changes := []float64{last - points[0].Y, last - points[start].Y}
	if c.Steadily {
		changes = nil
		for k := 1; k < len(points); k++ {
			changes = append(changes, points[k].Y-points[k-1].Y)
		}
	}
	if c.Kind == Falls {
		return slices.Max(changes)
	}
	return slices.Min(changes)
}

// correlation is the mean of each image's own r, since the points of a trace hang
// together and its images do not. Without images, the points count as a sample,
// unless they are a learner's rounds, which hang together too.
func (j *judge) correlation(panel Panel, a, b string) comparison {
	s, fewest := j.sample(panel, a, b), math.MaxInt
	rs := make([][]float64, len(s.seeds))
	for seed := range s.seeds {
		others := s.series(b, seed, j.From)
		for image, points := range s.series(a, seed, j.From) {
			if b != "" {
				points = against(points, others[image])
			}
			r, err := pearson(points)
			if err != nil {
				return impossible(err)
			}
			rs[seed], fewest = append(rs[seed], r), min(fewest, len(points))
		}
	}
	c := j.measure(results.MeanOf(rs), s.seeds, "images", s.images)
	if len(s.images) == 0 && !panel.Rounds { // Fisher's z has the variance 1/(n − 3), and dr/dz = 1 − r²
		deviation := (1 + c.Value) * (1 - c.Value) / math.Sqrt(float64(max(fewest-3, 1)))
		c.unit = "points"
		c.Units = results.Scatter{Deviations: map[string]float64{"points": deviation}, Count: fewest}
	}
	return c
}

// against pairs the values that two series have at the same x.
func against(series, other []results.Point) []results.Point {
	var pairs []results.Point
	for _, p := range series {
		i, found := slices.BinarySearchFunc(other, p, byX)
		if found {
			pairs = append(pairs, results.Point{X: other[i].Y, Y: p.Y})
		}
	}
	return pairs
}

func pearson(points []results.Point) (float64, error) {
	if len(points) < 3 {
		return 0, errors.New("a correlation needs three or more points, at the same x in both curves")
	}
	// Measuring from the first point makes the mean of a constant series exact.
	first, n := points[0], float64(len(points))
	var sumX, sumY, xx, xy, yy float64
	for _, p := range points {
		sumX += p.X - first.X
		sumY += p.Y - first.Y
	}
	meanX, meanY := first.X+sumX/n, first.Y+sumY/n
	for _, p := range points {
		x, y := p.X-meanX, p.Y-meanY
		xx, xy, yy = xx+float64(x*x), xy+float64(x*y), yy+float64(y*y)
	}
	if xx == 0 || yy == 0 {
		return 0, errors.New("a curve is constant, so it has no correlation")
	}
	return min(max(xy/math.Sqrt(xx*yy), -1), 1), nil
}

func byX(p, q results.Point) int { return cmp.Compare(p.X, q.X) }
