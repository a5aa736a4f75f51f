package pipeline

import (
	"cmp"
	"context"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/search"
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

// evenPass brings each member to just above a PSNR, or near it in a draft. An earlier result, if any, hints at
// the steps.
func (p *plan) evenPass(ctx context.Context, psnr float64, earlier *Result, draft bool) (*Result, error) {
	psnr = min(psnr, maxPSNR)
	hints := make([]int, len(p.members))
	if earlier != nil {
		hints = earlier.stepsTo(psnr)
	}
	return p.pass(ctx, draft, nil, func(ctx context.Context, j *job) (*attempt, error) {
		a, err := j.toPSNR(ctx, psnr, request{quantiser: quantiser{step: hints[j.k]}, draft: draft})
		if err != nil || !p.Even || len(a.Links) == 0 || finitePSNR(a.mse) < psnr+evenExcess(draft) {
			return a, err
		}
		// A sharper parent can give more than is asked for at any step. Only doing without it makes the set even.
		return j.toPSNR(ctx, psnr, request{draft: draft, alone: true})
	})
}

// stepsTo returns the steps that should bring each entry to a PSNR.
func (r *Result) stepsTo(psnr float64) (steps []int) {
	for _, e := range r.File.Entries {
		steps = append(steps, stepAfter(e.Step, psnr-finitePSNR(r.MSE[e.Place])))
	}
	return steps
}

// evenExcess is how far above the PSNR of an even set an image may stay.
func evenExcess(draft bool) float64 {
	if draft {
		return 1.5
	}
	return spareEach
}

// toPSNR seeks the step of a request, from its own unless that is 0.
//
// If the request is for a draft, it makes only drafts.
func (j *job) toPSNR(ctx context.Context, psnr float64, r request) (*attempt, error) {
	window := j.psnrGoal(psnr)
	g := &guide{job: j, quantity: squaredError, aim: mseOf(window.middle()), measure: finitePSNR}
	g.value = func(a *attempt) float64 { return a.mse }
	guess, forecast := j.firstGuess(g.aim)
	g.forecast = forecast
	return seek(window, cmp.Or(r.step, guess), r.draft, func(step int, draft bool) (*attempt, reading, error) {
		a, got, err := g.try(ctx, request{quantiser: quantiser{step: step}, draft: draft, alone: r.alone})
		if !draft && g.steered > 0 {
			j.filters = new(g.forecast.filters)
		}
		got.isFree = err == nil && a.isAlmostFree()
		return a, got, err
	})
}

// isAlmostFree reports that references give an image its quality, so that a coarser step would save next to nothing.
func (a *attempt) isAlmostFree() bool {
	const pixelsPerByte = 1000
	return len(a.Links) > 0 && a.Payload.Len() < area(a.Size)/pixelsPerByte
}

// firstGuess returns the step at which the photo's spectrum promises a mean squared error, and the course there.
func (j *job) firstGuess(mse float64) (step int, c course) {
	if j.plan.Mode == container.Paper {
		return stepFor(finitePSNR(mse)), c
	}
	forecast := search.NewForecast(j.photo.Pixels, j.basis)
	c.filters = j.likelyFilters()
	c.extra = roundingError
	step = firstStepWhere(func(step int) bool {
		c.units = forecast.Errors(step)
		return c.total() > mse
	})
	return step, c
}

// likelyFilters forecasts the loop filters' gains, which vary with the scene, from the parent's.
func (j *job) likelyFilters() [3]float64 {
	likely := j.plan.usualFilters()
	if j.parent() < 0 || j.plan.members[j.parent()].filters == nil {
		return likely
	}
	parent := &j.plan.members[j.parent()]
	if parent.parent() >= 0 {
		return *parent.filters
	}
	for plane, gain := range parent.filters { // a root, having no references, says less about its children
		likely[plane] = (likely[plane] + gain) / 2
	}
	return likely
}

// firstStepWhere returns about the least step for which a rising condition holds.
func firstStepWhere(holds func(step int) bool) int {
	low, high := octave(container.MinStep), octave(container.MaxStep)
	for range 10 {
		middle := (low + high) / 2
		if holds(clampStep(num.Exp2(middle))) {
			high = middle
		} else {
			low = middle
		}
	}
	return clampStep(num.Exp2(high))
}

func (j *job) psnrGoal(least float64) goal {
	spare := spareEach
	if j.plan.PSNR > 0 {
		spare = SparePSNR
	}
	return goal{
		bound:    least,
		other:    least + spare,
		slope:    psnrPerOctave,
		draftGap: draftPSNRGap,
		drafts:   j.plan.draftsPay(),
		pixels:   int64(area(j.Size)),
	}
}
