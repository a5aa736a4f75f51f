package pipeline

import (
	"context"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
	"gvcsr/metrics"
)

// How far a result may lie on the safe side of its target.
const (
	SparePSNR     = 0.2 // dB
	SpareEvenPSNR = 0.5
	SpareBytes    = 0.03
)

// spareEach is the window of each image of an even set. It leaves room for one that cannot be brought down to it.
const spareEach = 0.4

// What is usual on the development data. The search corrects for the rest.
const (
	psnrPerOctave     = -3.8 // of the step
	logBytesPerOctave = -1.3 // in octaves
	// What a full pass adds to a draft's figures.
	draftPSNRGap     = 0.2
	draftLogBytesGap = -0.03
)

// maxPSNR stands in for the infinite PSNR of a copy without loss.
const maxPSNR = 200

func (p *plan) psnrGoal(least, spare float64, pixels int) goal {
	return goal{bound: min(least, maxPSNR), other: min(least, maxPSNR) + spare, slope: psnrPerOctave, draftGap: draftPSNRGap, drafts: p.Mode == Predictive, pixels: pixels}
}

// toTarget makes passes until the set has the size or the pooled PSNR asked for, or, with
// draftsOnly, until a draft comes near. Allocate spreads a step over the members.
func (p *plan) toTarget(ctx context.Context, start int, allocate func(step int) []quantiser, draftsOnly bool) (*Result, error) {
	pixels := 0
	for _, m := range p.members {
		pixels += m.Size.X * m.Size.Y
	}
	g := p.psnrGoal(p.PSNR, SparePSNR, pixels)
	if p.Bytes > 0 {
		// The half byte keeps rounding from deciding.
		most := float64(p.Bytes)
		g.bound, g.other, g.slope, g.draftGap = num.Log2(most+0.5), num.Log2((1-SpareBytes)*most), logBytesPerOctave, draftLogBytesGap
	} else {
		start = stepFor(p.PSNR)
	}
	return seek(g, start, draftsOnly, func(step int, draft bool) (*Result, float64, error) {
		r, err := p.atSteps(ctx, allocate(step), draft)
		if p.Bytes > 0 {
			return r, num.Log2(float64(len(r.Data))), err
		}
		return r, min(r.PSNR, maxPSNR), err
	})
}

// stepFor returns the step that usually gives a PSNR.
func stepFor(psnr float64) int {
	return clampStep(typicalStep * num.Exp2((min(psnr, maxPSNR)-34)/psnrPerOctave))
}

// encodeEven gives every member the same PSNR.
func (p *plan) encodeEven(ctx context.Context) (*Result, error) {
	if p.PSNR > 0 {
		return p.evenPass(ctx, p.PSNR, nil, false)
	}
	// A draft at one step for all tells about which PSNR that is.
	var r *Result
	var err error
	if p.Step > 0 {
		r, err = p.atSteps(ctx, p.allocate(p.Step), true)
	} else {
		r, err = p.toTarget(ctx, typicalStep, p.allocate, true)
	}
	if err != nil {
		return nil, err
	}
	if p.Step > 0 {
		return p.evenPass(ctx, r.PSNR, r, false)
	}
	// Even drafts find the steps' proportions near that size. Scaling them all then meets it.
	for miss, tries := 1.0, 0; max(miss, -miss) > 0.15 && tries < 3; tries++ {
		miss = num.Log2(float64(len(r.Data)) / float64(p.Bytes))
		if r, err = p.evenPass(ctx, r.PSNR-float64(miss*psnrPerOctave)/logBytesPerOctave, r, true); err != nil {
			return nil, err
		}
		miss = num.Log2(float64(len(r.Data)) / float64(p.Bytes))
	}
	middle := clampStep(num.Exp2(meanOctave(r.File.Entries)))
	return p.toTarget(ctx, middle, func(step int) (quantisers []quantiser) {
		for _, e := range r.File.Entries {
			// At either end of the range all go there, so that the nearest target is truly that.
			own := clampStep(float64(e.Step) * float64(step) / float64(middle))
			if step == container.MinStep || step == container.MaxStep {
				own = step
			}
			quantisers = append(quantisers, quantiser{step: own})
		}
		return quantisers
	}, false)
}

func meanOctave(entries []container.Entry) (mean float64) {
	for _, e := range entries {
		mean += num.Log2(float64(e.Step)) / float64(len(entries))
	}
	return mean
}

// evenPass brings each member in turn to just above a PSNR. An earlier result, if any, hints at the steps.
func (p *plan) evenPass(ctx context.Context, psnr float64, earlier *Result, draft bool) (*Result, error) {
	steps := make([]int, len(p.members))
	return p.pass(ctx, draft, func(k int, code coder) (*attempt, error) {
		m, start := &p.members[k], stepFor(psnr)
		if earlier != nil {
			octaves := (min(psnr, maxPSNR) - min(metrics.PSNR(earlier.MSE[m.Place]), maxPSNR)) / psnrPerOctave
			start = clampStep(float64(earlier.File.Entries[k].Step) * num.Exp2(octaves))
		} else if len(m.Links) > 0 {
			start = steps[m.Links[0].Source]
		}
		a, err := seek(p.psnrGoal(psnr, spareEach, m.Size.X*m.Size.Y), start, draft, func(step int, draft bool) (*attempt, float64, error) {
			a, err := code(quantiser{step: step}, draft)
			if err != nil {
				return nil, 0, err
			}
			return a, min(metrics.PSNR(a.mse), maxPSNR), nil
		})
		if err == nil {
			steps[k] = a.Step
		}
		return a, err
	})
}
