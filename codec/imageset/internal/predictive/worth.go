package predictive

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/transform"
	"gvcsr/internal/num/portable"
)

// noise returns the mean squared error that a step leaves in a busy block.
func noise(step int) float64 {
	grey := float64(step) / container.StepUnit
	return float64(grey*grey) / 16
}

// linkBits is the saving that pays for a link's warp and for naming it in blocks.
const linkBits = 250.0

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
			bits[i] = append(bits[i], float64(float64(p.W*p.H)/8*portable.Log2(1+min(p.error, p.spread/2)/noise(step))))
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

// Inheritance estimates what share of a parent's coding error reappears in img, from
// 0 to 1. The links hold the parent's original. A frequency that the parent predicts
// to well within the quantiser's noise passes its error on; the others are coded anew.
func Inheritance(ctx context.Context, img *image.Gray, links []Link, step int) (float64, error) {
	size := img.Rect.Size()
	source := dsp.NewPlane(padded(size), 0)
	source.Load(img)
	surveys, err := surveyLinks(ctx, source, size, links)
	if err != nil {
		return 0, err
	}
	var transformer transform.Transformer
	var spectra [2]dsp.Buffer
	var shared, total int64
	square := dsp.Size{W: patchSide, H: patchSide}
	limit := int16(min(step<<transform.Fraction(square)/container.StepUnit*5/8, math.MaxInt16))
	for k := range surveys[0].patches {
		best := surveys[0]
		for _, s := range surveys {
			if s.patches[k].error < best.patches[k].error {
				best = s
			}
		}
		if best.patches[k].Size != square {
			continue
		}
		own, match := best.blocks(source, best.patches[k])
		transformer.Forward(spectra[0].Block(patchSide), own, square, square, transform.Cosine)
		transformer.Forward(spectra[1].Block(patchSide), match, square, square, transform.Cosine)
		// Only frequencies large enough to be worth bits count.
		for i := 1; i < patchSide*patchSide; i++ {
			if a, b := spectra[0][i], spectra[1][i]; dsp.Abs(a) > limit {
				total++
				if dsp.Abs(a-b) < limit {
					shared++
				}
			}
		}
	}
	return float64(shared) / float64(total+1), nil
}
