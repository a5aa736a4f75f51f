package pipeline

import (
	"context"
	"math"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
)

// spareEach is the window of each image when no PSNR was asked for. A wider one takes fewer tries.
const spareEach = 0.4

// evenAtStep gives every member the pooled PSNR of a draft at one step for all.
func (p *plan) evenAtStep(ctx context.Context) (*Result, error) {
	draft, err := p.atSteps(ctx, p.allocate(p.Step), true)
	if err != nil {
		return nil, err
	}
	return p.evenPass(ctx, draft.PSNR, draft, false)
}

// evenToSize finds the steps' proportions by even drafts near the size, and then scales them all to meet it.
func (p *plan) evenToSize(ctx context.Context) (*Result, error) {
	const maxDrafts, nearOctaves = 3, 0.15
	r, err := p.toSize(ctx, typicalStep, p.allocate, true)
	if err != nil {
		return nil, err
	}
	excess := func() float64 { return num.Log2(float64(r.Bytes) / float64(p.Bytes)) }
	for range maxDrafts {
		psnr := r.PSNR - float64(excess()*psnrPerOctave)/logBytesPerOctave
		r, err = p.evenPass(ctx, psnr, r, true)
		if err != nil {
			return nil, err
		}
		if math.Abs(excess()) <= nearOctaves {
			break
		}
	}
	middle := clampStep(num.Exp2(meanOctave(r.File.Entries)))
	scale := func(step int) (quantisers []quantiser) {
		for _, e := range r.File.Entries {
			own := clampStep(float64(e.Step) * float64(step) / float64(middle))
			// At either end of the range all go there, so that the nearest target is truly that.
			if step == container.MinStep || step == container.MaxStep {
				own = step
			}
			quantisers = append(quantisers, quantiser{step: own})
		}
		return quantisers
	}
	return p.toSize(ctx, middle, scale, false)
}

func meanOctave(entries []container.Entry) (mean float64) {
	for _, e := range entries {
		mean += octave(e.Step) / float64(len(entries))
	}
	return mean
}

// evenPass brings each member in turn to just above a PSNR. An earlier result, if any, hints at the steps.
func (p *plan) evenPass(ctx context.Context, psnr float64, earlier *Result, draft bool) (*Result, error) {
	psnr = min(psnr, maxPSNR)
	steps := make([]int, len(p.members))
	for k, m := range p.members[:p.kept] {
		steps[k] = m.Step
	}
	return p.pass(ctx, draft, func(k int, code coder) (*attempt, error) {
		m := &p.members[k]
		start := stepFor(psnr)
		if earlier != nil {
			start = stepAfter(earlier.File.Entries[k].Step, psnr-finitePSNR(earlier.MSE[m.Place]))
		} else if m.parent() >= 0 {
			start = steps[m.parent()]
		}
		a, err := seek(p.psnrGoal(m, psnr), start, draft, func(step int, draft bool) (*attempt, float64, error) {
			a, err := code(quantiser{step: step}, draft)
			if err != nil {
				return nil, 0, err
			}
			return a, finitePSNR(a.mse), nil
		})
		if err == nil {
			steps[k] = a.Step
		}
		return a, err
	})
}

func (p *plan) psnrGoal(m *member, least float64) goal {
	spare := spareEach
	if p.PSNR > 0 {
		spare = SparePSNR
	}
	return goal{
		bound:    least,
		other:    least + spare,
		slope:    psnrPerOctave,
		draftGap: draftPSNRGap,
		drafts:   p.Mode == container.Predictive,
		pixels:   int64(m.Size.X * m.Size.Y),
	}
}
