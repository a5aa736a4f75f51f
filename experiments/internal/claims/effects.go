package claims

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"gvcsr/internal/report/repeats"
	"gvcsr/results"
)

func (c Claim) axes() results.Axes {
	if c.Sparsity {
		return results.SparsityDistortion()
	}
	return results.RateDistortion()
}

func (j *judge) images(panel string) []string {
	return slices.Sorted(slices.Values(results.Images(j.run.Records, panel)))
}

// curves returns the mean curve of a method in each resample of the panel's images.
func (j *judge) curves(panel, method string, axes results.Axes) func(resample int) results.Curve {
	type sample struct {
		image int
		x, y  float64
	}
	images := j.images(panel)
	var points [][]sample
	for _, group := range results.ByPoint(results.Select(j.run.Records, panel, method)) {
		var point []sample
		for _, r := range group {
			if x, y := r.Value(axes.X), r.Value(axes.Y); !math.IsNaN(x) && !math.IsNaN(y) {
				image, _ := slices.BinarySearch(images, r.Image)
				point = append(point, sample{image, x, y})
			}
		}
		points = append(points, point)
	}
	d := j.draw(images)
	return func(resample int) results.Curve {
		curve, weights := results.Curve{Name: method, Points: make([]results.Point, 0, len(points))}, d.weights(resample)
		for _, point := range points {
			var x, y, n float64
			for _, s := range point {
				if w := weights[s.image]; w > 0 { // 0·∞ would be NaN
					x, y, n = x+float64(w*s.x), y+float64(w*s.y), n+w
				}
			}
			if n > 0 {
				curve.Points = append(curve.Points, results.Point{X: x / n, Y: y / n})
			}
		}
		return curve
	}
}

func (j *judge) gain(panel, a, b string) comparison {
	test, anchor := j.curves(panel, a, j.axes()), j.curves(panel, b, j.axes())
	return comparison{units: len(j.images(panel)), effect: func(resample int) (float64, error) {
		if j.Measure == PSNRAt {
			ours, errA := results.PSNRAt(test(resample), j.At)
			theirs, errB := results.PSNRAt(anchor(resample), j.At)
			return ours - theirs, cmp.Or(errA, errB)
		}
		measure := results.BDPSNR
		if j.Measure == BDRate {
			measure = results.BDRate
		}
		delta, err := measure(anchor(resample), test(resample), j.Range)
		return delta.Value, err
	}}
}

// timeRatio uses timed repeats where the panel has them, and else the images' coding times.
func (j *judge) timeRatio(panel, a, b string) comparison {
	if slices.ContainsFunc(j.run.Timings, func(t results.Timing) bool { return t.Panel == panel }) {
		return j.repeatRatio(panel, a, b)
	}
	axes := results.Axes{X: results.Seconds, Y: results.Seconds}
	if j.At > 0 {
		axes.X = j.axes().X
	}
	ours, theirs := j.curves(panel, a, axes), j.curves(panel, b, axes)
	return comparison{units: len(j.images(panel)), effect: func(resample int) (float64, error) {
		timeA, errA := secondsAt(ours(resample), j.At)
		timeB, errB := secondsAt(theirs(resample), j.At)
		return timeA / timeB, cmp.Or(errA, errB)
	}}
}

// secondsAt interpolates a curve of times linearly; at 0 it takes the mean of all its points.
func secondsAt(curve results.Curve, x float64) (float64, error) {
	points := curve.Points
	if len(points) == 0 {
		return 0, fmt.Errorf("%s has no times", curve.Name)
	}
	if x == 0 {
		sum := 0.0
		for _, p := range points {
			sum += p.Y
		}
		return sum / float64(len(points)), nil
	}
	slices.SortFunc(points, func(p, q results.Point) int { return cmp.Compare(p.X, q.X) })
	for i := 1; i < len(points); i++ {
		if p, q := points[i-1], points[i]; p.X <= x && x <= q.X && p.X < q.X {
			return p.Y + (q.Y-p.Y)*(x-p.X)/(q.X-p.X), nil
		}
	}
	return 0, fmt.Errorf("%s spans %.3g to %.3g, not %g", curve.Name, points[0].X, points[len(points)-1].X, x)
}

// repeatRatio is the ratio of the medians. Repeats are interleaved, so they are resampled in pairs.
func (j *judge) repeatRatio(panel, a, b string) comparison {
	ours, theirs := repeats.Totals(j.run.Timings, panel, a, j.Stages), repeats.Totals(j.run.Timings, panel, b, j.Stages)
	if len(ours) == 0 || len(theirs) == 0 {
		return impossible("", fmt.Errorf("%s has %d timed repeats and %s has %d", a, len(ours), b, len(theirs)))
	}
	drawA, drawB := j.draw(numbered(len(ours))), j.draw(numbered(len(theirs)))
	return comparison{units: min(len(ours), len(theirs)), effect: func(resample int) (float64, error) {
		return repeats.Median(drawA.repeat(resample, ours)) / repeats.Median(drawB.repeat(resample, theirs)), nil
	}}
}

var seriesAxes = results.Axes{X: results.X, Y: results.Y}

// change is the mean over images of a series' change, in per cent of the larger
// of its two ends, since a series may start from zero.
func (j *judge) change(panel, series string) comparison {
	records := results.Select(j.run.Records, panel, series)
	images := slices.Sorted(slices.Values(results.Images(records, panel)))
	if len(images) == 0 {
		return impossible("", fmt.Errorf("%s has no points", series))
	}
	changes := make([]float64, len(images))
	for i, image := range images {
		own := slices.DeleteFunc(slices.Clone(records), func(r results.Record) bool { return r.Image != image })
		points := results.MeanCurve(own, panel, series, seriesAxes).Points
		if len(points) < 2 {
			return impossible("", fmt.Errorf("%s has fewer than two points", series))
		}
		first, last := points[0].Y, points[len(points)-1].Y
		change := last - first
		for k := 1; j.Steadily && k < len(points); k++ {
			if step := points[k].Y - points[k-1].Y; k == 1 || j.slack(step) < j.slack(change) {
				change = step
			}
		}
		if change != 0 {
			changes[i] = 100 * change / max(math.Abs(first), math.Abs(last))
		}
	}
	d := j.draw(images)
	return comparison{units: len(images), effect: func(resample int) (float64, error) {
		return stat.Mean(changes, d.weights(resample)), nil
	}}
}

// correlation resamples the points of the mean series.
func (j *judge) correlation(panel, a, b string) comparison {
	var us, vs []float64
	other := results.MeanCurve(j.run.Records, panel, b, seriesAxes).Points
	for _, p := range results.MeanCurve(j.run.Records, panel, a, seriesAxes).Points {
		if b == "" {
			us, vs = append(us, p.X), append(vs, p.Y)
		} else if i := slices.IndexFunc(other, func(q results.Point) bool { return q.X == p.X }); i >= 0 {
			us, vs = append(us, other[i].Y), append(vs, p.Y)
		}
	}
	if len(us) < 3 {
		return impossible("", errors.New("a correlation needs three or more points, at the same x in both series"))
	}
	d := j.draw(numbered(len(us)))
	return comparison{units: len(us), effect: func(resample int) (float64, error) {
		u, v := d.repeat(resample, us), d.repeat(resample, vs)
		if slices.Min(u) == slices.Max(u) || slices.Min(v) == slices.Max(v) {
			return 0, errors.New("a series is constant")
		}
		return stat.Correlation(u, v, nil), nil
	}}
}
