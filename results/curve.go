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
	for _, point := range ByPoint(Select(records, panel, method)) {
		var sumX, sumY, n float64
		for i := range point {
			if x, y := point[i].Value(axes.X), point[i].Value(axes.Y); !math.IsNaN(x) && !math.IsNaN(y) {
				sumX, sumY, n = sumX+x, sumY+y, n+1
			}
		}
		if n > 0 {
			curve.Points = append(curve.Points, Point{sumX / n, sumY / n, point[0].Setting})
		}
	}
	sortByX(curve.Points)
	return curve
}

// ByPoint groups the records of one curve by their point, in order of first appearance.
func ByPoint(records []Record) [][]Record {
	var groups [][]Record
	place := map[string]int{}
	for _, r := range records {
		name := r.Point()
		if _, ok := place[name]; !ok {
			place[name], groups = len(groups), append(groups, nil)
		}
		groups[place[name]] = append(groups[place[name]], r)
	}
	return groups
}

func sortByX(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
}
