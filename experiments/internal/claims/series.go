package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gvcsr/results"
)

// series returns the points of a series from x = from on, under one seed: a list for each image, or one if it has no images.
func (s sample) series(name string, seed int, from float64) [][]results.Point {
	all := make([][]results.Point, max(len(s.images), 1))
	for _, r := range s.records {
		if r.Method == name && r.Seed == s.seeds[seed] && !math.IsNaN(r.X) && !math.IsNaN(r.Y) && (from == 0 || r.X >= from) {
			image, _ := slices.BinarySearch(s.images, r.Image)
			all[image] = append(all[image], results.Point{X: r.X, Y: r.Y})
		}
	}
	for _, points := range all {
		slices.SortStableFunc(points, func(p, q results.Point) int { return cmp.Compare(p.X, q.X) })
	}
	return all
}

// change is the images' mean change in per cent of their mean start. The mean of
// each image's own percentage would not do: noise alone makes it positive.
func (j *judge) change(panel Panel, name string) comparison {
	s, fromZero := j.sample(panel, name), false
	changes, starts := make([][]float64, len(s.seeds)), make([][]float64, len(s.seeds))
	for seed := range s.seeds {
		for _, points := range s.series(name, seed, j.From) {
			if len(points) < 2 {
				return impossible(fmt.Errorf("%s has fewer than two points", name))
			}
			start := max(0, slices.IndexFunc(points, func(p results.Point) bool { return p.Y != 0 }))
			if start == len(points)-1 {
				return impossible(fmt.Errorf("%s is zero until its last point, so its change has no scale", name))
			}
			fromZero = fromZero || start > 0
			changes[seed], starts[seed] = append(changes[seed], j.changeOf(points, start)), append(starts[seed], math.Abs(points[start].Y))
		}
	}
	c := j.measure(func(seed, without int) (float64, error) {
		if change := meanWithout(changes[seed], without); change != 0 {
			return 100 * change / meanWithout(starts[seed], without), nil
		}
		return 0, nil
	}, s.seeds, "images", s.images)
	if fromZero {
		c.remarks = append(c.remarks, name+" starts at zero, so it is also measured from its first other value")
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
// together and its images do not. Without images, only the points are left to count.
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
	c := j.measure(func(seed, without int) (float64, error) { return meanWithout(rs[seed], without), nil }, s.seeds, "images", s.images)
	if len(s.images) == 0 { // Fisher's z has the variance 1/(n − 3), and dr/dz = 1 − r²
		deviation := (1 + c.value) * (1 - c.value) / math.Sqrt(float64(max(fewest-3, 1)))
		c.unit, c.units = "points", errorTerm{map[string]float64{"points": deviation}, fewest}
	}
	return c
}

// against pairs the values that two series have at the same x.
func against(series, other []results.Point) []results.Point {
	var pairs []results.Point
	for _, p := range series {
		if i, ok := slices.BinarySearchFunc(other, p.X, func(q results.Point, x float64) int { return cmp.Compare(q.X, x) }); ok {
			pairs = append(pairs, results.Point{X: other[i].Y, Y: p.Y})
		}
	}
	return pairs
}

func pearson(points []results.Point) (float64, error) {
	if len(points) < 3 {
		return 0, errors.New("a correlation needs three or more points, at the same x in both series")
	}
	var xs, ys []float64
	for _, p := range points {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	var xx, xy, yy float64
	meanX, meanY := mean(xs), mean(ys)
	for _, p := range points {
		x, y := p.X-meanX, p.Y-meanY
		xx, xy, yy = xx+float64(x*x), xy+float64(x*y), yy+float64(y*y)
	}
	if xx == 0 || yy == 0 {
		return 0, errors.New("a series is constant")
	}
	return min(max(xy/math.Sqrt(xx*yy), -1), 1), nil
}
