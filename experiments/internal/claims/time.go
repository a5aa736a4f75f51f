package claims

import (
	"cmp"
	"fmt"
	"slices"

	"gvcsr/internal/num"
	"gvcsr/results"
)

// timeRatio uses timed repeats where the panel has them, and else the images' coding times.
func (j *judge) timeRatio(panel Panel, a, b string) comparison {
	elsewhere := func(t results.Timing) bool { return t.Panel != panel.Label || t.Stage == results.TrainingStage }
	timings := slices.DeleteFunc(slices.Clone(j.run.Timings), elsewhere)
	if len(timings) > 0 {
		return j.repeatRatio(timings, a, b)
	}
	axes := results.Axes{X: results.Seconds, Y: results.Seconds}
	if j.At > 0 {
		axes.X = j.axes().X
	}
	contest := j.contest(panel, a, b, axes)
	ratio := func(seed, without int) (float64, error) {
		theirs, ours := contest.Curves(seed, without)
		timeA, errA := secondsAt(ours, j.At)
		timeB, errB := secondsAt(theirs, j.At)
		return timeA / timeB, cmp.Or(errA, errB)
	}
	if panel.Set { // its images share one reading of the clock, so their agreement shows nothing
		return j.measure(ratio, contest.Seeds, "timings of the set", []string{panel.Label})
	}
	return j.measure(ratio, contest.Seeds, "images", contest.Images)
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
	slices.SortFunc(points, byX)
	for i := 1; i < len(points); i++ {
		if p, q := points[i-1], points[i]; p.X <= x && x <= q.X && p.X < q.X {
			return p.Y + (q.Y-p.Y)*(x-p.X)/(q.X-p.X), nil
		}
	}
	return 0, fmt.Errorf("%s runs from %.3g to %.3g, and so does not reach %g",
		curve.Name, points[0].X, points[len(points)-1].X, x)
}

// repeatRatio is the geometric mean of the repeats' ratios in one panel. Repeats
// are interleaved, so the machine's load cancels within each.
func (j *judge) repeatRatio(timings []results.Timing, a, b string) comparison {
	var seeds, names []string
	for _, t := range timings {
		seeds = append(seeds, t.Seed)
	}
	slices.Sort(seeds)
	seeds = slices.Compact(seeds)
	logRatios := make([][]float64, len(seeds))
	for i, seed := range seeds {
		own := slices.DeleteFunc(slices.Clone(timings), func(t results.Timing) bool { return t.Seed != seed })
		ours := results.RepeatTotals(own, own[0].Panel, a, j.Stages)
		theirs := results.RepeatTotals(own, own[0].Panel, b, j.Stages)
		if len(ours) == 0 || len(ours) != len(theirs) {
			const fault = "%s has %d timed repeats and %s has %d"
			return impossible(fmt.Errorf(fault, j.label(a), len(ours), j.label(b), len(theirs)))
		}
		for k := range ours {
			if !(ours[k] > 0 && theirs[k] > 0) {
				return impossible(fmt.Errorf("repeat %d was too short to time", k+1))
			}
			logRatios[i] = append(logRatios[i], num.Log2(ours[k]/theirs[k]))
		}
	}
	for k := range logRatios[0] {
		names = append(names, fmt.Sprint("repeat ", k+1))
	}
	meanLog := results.MeanOf(logRatios)
	ratio := func(seed, without int) (float64, error) {
		log, err := meanLog(seed, without)
		return num.Exp2(log), err
	}
	return j.measure(ratio, seeds, "repeats", names)
}
