package pipeline

import (
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/num"
	"gvcsr/metrics"
	"math"
)

// How far a result may lie on the safe side of its target.
const (
	SparePSNR  = 0.2 // dB
	SpareBytes = 0.03
)

// What is usual on the development data. The search corrects for the rest.
const (
	psnrPerOctave     = -3.8 // of the step
	logBytesPerOctave = -1.3 // in octaves
	// What a full pass adds to a draft's figures.
	draftPSNRGap     = 0.25
	draftLogBytesGap = -0.07

	bytesPerFrequency = 0.41 // of those in the luma that are worth bits
	colourBytes       = 1.2  // against the luma's
	roundingError     = 0.07 // that 8 bits add to the mean square
)

// usualFilters returns what the loop filters add to each plane's squared error.
func (p *plan) usualFilters() [3]float64 {
	switch {
	case p.Without&format.LearnedFilter != 0:
		return [3]float64{-0.008, -0.022, -0.015}
	case p.Effort == search.Fastest: // which filters only the luma
		return [3]float64{-0.055, -0.022, -0.015}
	default:
		return [3]float64{-0.045, -0.04, -0.025}
	}
}

// maxPSNR stands in for the infinite PSNR of a copy without loss.
const maxPSNR = container.MaxPSNR / container.PSNRUnit

func finitePSNR(mse float64) float64 { return min(metrics.PSNR(mse), maxPSNR) }

func mseOf(psnr float64) float64 { return 255 * 255 / num.Exp2(psnr*math.Ln10/math.Ln2/10) }

// stepFor returns the step that usually gives a PSNR.
func stepFor(psnr float64) int {
	const typicalPSNR = 34
	return stepAfter(typicalStep, min(psnr, maxPSNR)-typicalPSNR)
}

// stepAfter returns the step that usually changes the PSNR of the given one by so many decibels.
func stepAfter(step int, decibels float64) int {
	return clampStep(float64(step) * num.Exp2(decibels/psnrPerOctave))
}

// draftsPay reports whether a draft is much quicker than a full try.
func (p *plan) draftsPay() bool { return p.Mode == container.Predictive && p.Effort != search.Fastest }
