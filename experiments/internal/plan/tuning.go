package plan

import (
	"cmp"
	"slices"

	"gvcsr/internal/num"
)

// A Trial is one candidate setting, really encoded at one quantiser step.
type Trial struct {
	Candidate int
	Step      float64
	BPP, MSE  float64

	Nonzeros, UnquantisedMSE float64 // only for chooseBySparsity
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
	excess := aboveHull(front)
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

// chooseBySparsity is choose on the plane of nonzeros and unquantised error.
func chooseBySparsity(trials []Trial, nonzeros []float64) []Trial {
	points := make([]Trial, len(trials))
	for i, t := range trials {
		// Empty codes get a tiny count, since the choice works on ratios.
		points[i] = Trial{Candidate: i, BPP: max(t.Nonzeros, 1e-9), MSE: t.UnquantisedMSE}
	}
	chosen := choose(points, nonzeros)
	for i, point := range chosen {
		chosen[i] = trials[point.Candidate]
	}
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
	slices.SortStableFunc(sorted, func(a, b Trial) int { return cmp.Or(cmp.Compare(a.BPP, b.BPP), cmp.Compare(a.MSE, b.MSE)) })
	var front []Trial
	for _, t := range sorted {
		if len(front) == 0 || t.MSE < front[len(front)-1].MSE {
			front = append(front, t)
		}
	}
	return front
}

// aboveHull returns how far each point's log error lies above the convex hull: 0 for a vertex.
func aboveHull(front []Trial) []float64 {
	var hull []int
	for i, t := range front {
		for n := len(hull); n > 1 && logError(front[hull[n-1]]) > chord(front[hull[n-2]], t, front[hull[n-1]].BPP); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, i)
	}
	excess := make([]float64, len(front))
	for h := 1; h < len(hull); h++ {
		for i := hull[h-1] + 1; i < hull[h]; i++ {
			excess[i] = logError(front[i]) - chord(front[hull[h-1]], front[hull[h]], front[i].BPP)
		}
	}
	return excess
}

func chord(a, b Trial, bpp float64) float64 {
	return logError(a) + (logError(b)-logError(a))*(bpp-a.BPP)/(b.BPP-a.BPP)
}

func logError(t Trial) float64 { return num.Log2(max(t.MSE, 1e-9)) }
