package pipeline

import (
	"context"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
	"gvcsr/metrics"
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
	draftPSNRGap     = 0.2
	draftLogBytesGap = -0.03
)

// maxPSNR stands in for the infinite PSNR of a copy without loss.
const maxPSNR = container.MaxPSNR / container.PSNRUnit

func finitePSNR(mse float64) float64 { return min(metrics.PSNR(mse), maxPSNR) }

// stepFor returns the step that usually gives a PSNR.
func stepFor(psnr float64) int {
	const typicalPSNR = 34
	return stepAfter(typicalStep, min(psnr, maxPSNR)-typicalPSNR)
}

// stepAfter returns the step that usually changes the PSNR of the given one by so many decibels.
func stepAfter(step int, decibels float64) int {
	return clampStep(float64(step) * num.Exp2(decibels/psnrPerOctave))
}

// An allocator spreads a step over the members.
type allocator func(step int) []quantiser

// toSize makes passes until the set has the size asked for, or, with draftsOnly, until a draft
// comes near.
func (p *plan) toSize(ctx context.Context, start int, allocate allocator, draftsOnly bool) (*Result, error) {
	most := float64(p.Bytes)
	g := goal{
		bound:    num.Log2(most + 0.5), // the half byte keeps rounding from deciding
		other:    num.Log2((1 - SpareBytes) * most),
		slope:    logBytesPerOctave,
		draftGap: draftLogBytesGap,
		drafts:   p.Mode == container.Predictive,
	}
	for _, m := range p.members {
		g.pixels += int64(m.Size.X * m.Size.Y)
	}
	return seek(g, start, draftsOnly, func(step int, draft bool) (*Result, float64, error) {
		r, err := p.atSteps(ctx, allocate(step), draft)
		return r, num.Log2(float64(r.Bytes)), err
	})
}
