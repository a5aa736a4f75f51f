package results

import (
	"cmp"
	"math"
	"slices"
)

// Seeds returns the seeds of a panel, in order of first appearance. A run
// without a list of seeds has the one seed "".
func Seeds(records []Record, panel string) []string {
	return distinct(records, func(r *Record) (string, bool) { return r.Seed, r.Panel == panel })
}

// BySeed groups records by their seed, in order of first appearance.
func BySeed(records []Record) [][]Record {
	return groupBy(records, func(r *Record) string { return r.Seed })
}

// SeedCurves returns the curve of a method in a panel under each of its seeds, in order of first appearance.
func SeedCurves(records []Record, panel, method string, axes Axes) []Curve {
	return seedCurves(Select(records, panel, method), method, axes)
}

func seedCurves(records []Record, name string, axes Axes) []Curve {
	var curves []Curve
	for _, own := range BySeed(records) {
		curve := Curve{Name: name}
		for _, images := range ByPoint(own) {
			if p, ok := axes.Point(images); ok {
				curve.Points = append(curve.Points, p)
			}
		}
		sortByX(curve.Points)
		curves = append(curves, curve)
	}
	return curves
}

// meanPoints are labelled as those of the first of the shortest curves.
func meanPoints(curves []Curve) []Point {
	if len(curves) == 0 {
		return nil
	}
	byLength := func(a, b Curve) int { return cmp.Compare(len(a.Points), len(b.Points)) }
	shortest := slices.MinFunc(curves, byLength).Points
	if len(curves) == 1 {
		return shortest
	}
	var mean []Point
	for i, p := range shortest {
		var x, y float64
		for _, curve := range curves {
			match := curve.Points[i]
			if len(curve.Points) > len(shortest) {
				byDistance := func(a, b Point) int { return cmp.Compare(math.Abs(a.X-p.X), math.Abs(b.X-p.X)) }
				match = slices.MinFunc(curve.Points, byDistance)
			}
			x, y = x+match.X, y+match.Y
		}
		mean = append(mean, Point{x / float64(len(curves)), y / float64(len(curves)), p.Label})
	}
	sortByX(mean)
	return mean
}

// Spread returns, for each point of the [MeanCurve], the range of Y over the
// seeds; nil for fewer than two seeds. Seeds differ in X too, so each seed's
// curve is read at the point's X, along straight lines.
func Spread(records []Record, panel, method string, axes Axes) []Range {
	curves := SeedCurves(records, panel, method, axes)
	if len(curves) < 2 {
		return nil
	}
	var spread []Range
	for _, p := range meanPoints(curves) {
		r := Range{p.Y, p.Y}
		for _, curve := range curves {
			if y := heightAt(curve.Points, p.X); finite(y) && finite(p.Y) {
				r = r.join(Range{y, y})
			}
		}
		spread = append(spread, r)
	}
	return spread
}

// heightAt extends the first and the last segment beyond the curve's ends.
func heightAt(points []Point, x float64) float64 {
	i, found := slices.BinarySearchFunc(points, x, func(p Point, x float64) int { return cmp.Compare(p.X, x) })
	if found || len(points) == 1 {
		return points[min(i, len(points)-1)].Y
	}
	i = min(max(i, 1), len(points)-1)
	p, q := points[i-1], points[i]
	return p.Y + (q.Y-p.Y)*(x-p.X)/(q.X-p.X)
}
