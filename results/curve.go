package results

import (
	"cmp"
	"math"
	"slices"
)

// Axes choose the two quantities of a curve.
type Axes struct{ X, Y Quantity }

// RateDistortion returns the axes of PSNR against bpp.
func RateDistortion() Axes { return Axes{BPP, PSNR} }

// SparsityDistortion returns the axes of PSNR against nonzeros, both before quantisation.
func SparsityDistortion() Axes { return Axes{UnquantisedNonzeros, UnquantisedPSNR} }

// A Point is a point of a curve. Label says which setting gave it.
type Point struct {
	X, Y  float64
	Label string
}

// A Curve is a named list of points, in order of X.
type Curve struct {
	Name   string
	Points []Point
}

// MeanCurve returns the curve of a method in a panel. Each point is the mean
// over images of both quantities. Records that lack either are left out.
func MeanCurve(records []Record, panel, method string, axes Axes) Curve {
	curve := Curve{Name: method}
	var counts []float64
	place := map[string]int{}
	for _, r := range Select(records, panel, method) {
		x, y := r.Value(axes.X), r.Value(axes.Y)
		if math.IsNaN(x) || math.IsNaN(y) {
			continue
		}
		name := r.Point()
		i, ok := place[name]
		if !ok {
			i, place[name] = len(counts), len(counts)
			curve.Points, counts = append(curve.Points, Point{Label: r.Setting}), append(counts, 0)
		}
		curve.Points[i].X += x
		curve.Points[i].Y += y
		counts[i]++
	}
	for i, n := range counts {
		curve.Points[i].X /= n
		curve.Points[i].Y /= n
	}
	sortByX(curve.Points)
	return curve
}

func sortByX(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
}
