package plan

import (
	"cmp"
	"slices"

	"gvcsr/internal/num"
)

// A Trial is one candidate setting, really encoded at one quantiser step.
type Trial struct {
	Candidate int
	Rung      int // of the step, among the panel's
	Step      float64
	BPP, MSE  float64

	Nonzeros, UnquantisedMSE float64 // only in a tuning for sparsity

	idle bool // its step lies beyond the range, and gains nothing there
}

// apart is the least ratio between the rates of two chosen points. Closer ones
// add nothing to a curve, and may change places on the test images.
const apart = 1.1

// choose returns at most one trial for each of the ascending target rates, by ascending rate.
//
// A target takes the nearest vertex of the hull of the trials in rate and PSNR. Where none is near,
// it takes the nearby Pareto point that lies closest to the hull, or failing that the nearest one.
// Near means within half the way to the neighbouring target, in log rate.
func choose(trials []Trial, rates []float64) []Trial {
	front := pareto(trials)
	hull, excess := lowerHull(front), make([]float64, len(front))
	for i, t := range front {
		excess[i] = gapTo(hull, t)
	}
	var chosen []Trial
	pick := func(rate, reach float64) bool {
		best := -1
		for i, t := range front {
			distance := ratio(t.BPP, rate)
			if reach > 0 && distance*distance > reach ||
				slices.ContainsFunc(chosen, func(c Trial) bool { return ratio(c.BPP, t.BPP) < apart }) {
				continue
			}
			order := -1
			if best >= 0 {
				order = cmp.Compare(distance, ratio(front[best].BPP, rate))
				if reach > 0 {
					order = cmp.Or(cmp.Compare(excess[i], excess[best]), order)
				}
			}
			if order < 0 {
				best = i
			}
		}
		if best >= 0 {
			chosen = append(chosen, front[best])
		}
		return best >= 0
	}
	var unmet []float64
	for i, rate := range rates {
		if !pick(rate, spacing(rates, i)) {
			unmet = append(unmet, rate)
		}
	}
	for _, rate := range unmet {
		pick(rate, 0)
	}
	slices.SortFunc(chosen, func(a, b Trial) int { return cmp.Compare(a.BPP, b.BPP) })
	return chosen
}

// ratio orders pairs as their distance in log rate does, with no logarithm to differ between CPUs.
func ratio(a, b float64) float64 { return max(a/b, b/a) }

// spacing returns the ratio of target i to its closer neighbour, at most 2.
func spacing(rates []float64, i int) float64 {
	least := 2.0
	if i > 0 {
		least = min(least, rates[i]/rates[i-1])
	}
	if i+1 < len(rates) {
		least = min(least, rates[i+1]/rates[i])
	}
	return least
}

// pareto returns the trials that no other beats in both rate and error, by ascending rate.
func pareto(trials []Trial) []Trial {
	sorted := slices.Clone(trials)
	slices.SortStableFunc(sorted, func(a, b Trial) int {
		return cmp.Or(cmp.Compare(a.BPP, b.BPP), cmp.Compare(a.MSE, b.MSE))
	})
	var front []Trial
	for _, t := range sorted {
		if len(front) == 0 || t.MSE < front[len(front)-1].MSE {
			front = append(front, t)
		}
	}
	return front
}

// lowerHull returns the vertices of the convex hull of a front, in rate and log error.
func lowerHull(front []Trial) (hull []Trial) {
	for _, t := range front {
		for n := len(hull); n > 1 && logError(hull[n-1]) > chord(hull[n-2], t, hull[n-1].BPP); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, t)
	}
	return hull
}

// gapTo returns how far a trial's log error lies above a hull, whose ends go on straight. It is 0 for a vertex.
func gapTo(hull []Trial, t Trial) float64 {
	right, isAtVertex := slices.BinarySearchFunc(hull, t, func(a, b Trial) int { return cmp.Compare(a.BPP, b.BPP) })
	if isAtVertex || len(hull) == 1 {
		return logError(t) - logError(hull[min(right, len(hull)-1)])
	}
	right = min(max(right, 1), len(hull)-1)
	return logError(t) - chord(hull[right-1], hull[right], t.BPP)
}

func chord(a, b Trial, bpp float64) float64 {
	return logError(a) + (logError(b)-logError(a))*(bpp-a.BPP)/(b.BPP-a.BPP)
}

func logError(t Trial) float64 { return num.Log2(max(t.MSE, 1e-9)) }
