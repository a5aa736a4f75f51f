package predictive

import (
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
)

// noise returns the mean squared error that a step leaves in a busy block.
func noise(step int) float64 {
	grey := float64(step) / container.StepUnit
	return float64(grey*grey) / 16
}

// linkBits is the saving that pays for a link's warp and for naming it in blocks.
const linkBits = 150.0

// worthwhile keeps the first link, and then, greedily, those that seem to save
// more bits than they cost. A new source has only to be better somewhere, since a
// second view also pays by averaging.
func worthwhile(surveys []*survey, step int) []int {
	if len(surveys) == 0 {
		return nil
	}
	bits := make([][]float64, len(surveys))
	for i, s := range surveys {
		for _, p := range s.patches {
			bits[i] = append(bits[i], float64(float64(p.W*p.H)/8*num.Log2(1+min(p.error, p.spread/2)/noise(step))))
		}
	}
	kept, lowest := []int{0}, slices.Clone(bits[0])
	for len(kept) < min(len(surveys), container.MaxLinks) {
		best, most := -1, linkBits
		for i, s := range surveys {
			saved := 0.0
			if !slices.ContainsFunc(kept, func(k int) bool { return surveys[k].image == s.image }) {
				saved = linkBits
			}
			for k, b := range bits[i] {
				saved += max(lowest[k]-b, 0)
			}
			if saved > most {
				best, most = i, saved
			}
		}
		if best < 0 {
			break
		}
		kept = append(kept, best)
		for k, b := range bits[best] {
			lowest[k] = min(lowest[k], b)
		}
	}
	return kept
}
