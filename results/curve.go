package results

import (
	"cmp"
	"slices"
)

// Axes choose the two quantities of a curve, and how a point sums up its images.
type Axes struct {
	X, Y    Quantity
	Pooling Pooling // counts only where Y is a PSNR
}

// RateDistortion returns the axes of PSNR against bpp.
func RateDistortion() Axes { return Axes{X: BPP, Y: PSNR} }

// SparsityDistortion returns the axes of PSNR against nonzeros, both before quantisation.
func SparsityDistortion() Axes { return Axes{X: UnquantisedNonzeros, Y: UnquantisedPSNR} }

// With returns the axes under another pooling.
func (a Axes) With(pooling Pooling) Axes {
	a.Pooling = pooling
	return a
}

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

// MeanCurve returns the curve of a method in a panel. Each point sums up its
// images by [Axes.Point]. With several seeds it is the mean of the [SeedCurves],
// point by point in order of X. If some have fewer points, each point of the
// shortest is matched with the nearest of every other, so that no point lacks a seed.
func MeanCurve(records []Record, panel, method string, axes Axes) Curve {
	return Curve{Name: method, Points: meanPoints(SeedCurves(records, panel, method, axes))}
}

// ByPoint groups the records of one curve by their seed and point, in order of first appearance.
func ByPoint(records []Record) [][]Record {
	return groupBy(records, func(r *Record) [2]string { return [2]string{r.Seed, r.Point()} })
}

func groupBy[K comparable](records []Record, key func(*Record) K) [][]Record {
	var groups [][]Record
	place := map[K]int{}
	for start, end := 0, 0; start < len(records); start = end {
		k := key(&records[start])
		for end < len(records) && key(&records[end]) == k {
			end++
		}
		if _, ok := place[k]; !ok {
			place[k], groups = len(groups), append(groups, nil)
		}
		groups[place[k]] = append(groups[place[k]], records[start:end]...)
	}
	return groups
}

func sortByX(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(a.X, b.X) })
}
