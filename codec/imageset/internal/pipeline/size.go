package pipeline

import (
	"context"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
)

// A size is met in one full pass. A budget forecasts each member's bytes. What the first members spend beyond it,
// the later ones save by a coarser step, and a pilot guides the last.

const (
	// evenSpread is how far, in dB, meeting a size may pull the images of an even set apart.
	evenSpread = 0.8
	// evenRepairs bounds the passes that draw them together again. A flat image stays finer at any step.
	evenRepairs = 2
)

// An allocator spreads a step over the members.
type allocator func(step int) []quantiser

// toSize returns a pass that has the size asked for, or else the nearest.
func (p *plan) toSize(ctx context.Context) (*Result, error) {
	b, err := p.firstBudget(ctx)
	if err != nil {
		return nil, err
	}
	g := p.sizeGoal()
	r, err := p.pass(ctx, false, b.after, b.spend)
	if err != nil {
		return nil, err
	}
	step, allocate := b.stepInHindsight(), b.allocate
	// The rest is rare but for tiny sets, for those of unlike sharpness, and at the ends of the range of steps.
	for range evenRepairs {
		if !p.Even || finitePSNR(slices.Min(r.MSE)) <= r.Worst+evenSpread {
			break
		}
		step, allocate = inProportion(r.stepsTo(p.psnrAtSize(r)))
		r, err = p.atSteps(ctx, allocate(step), false)
		if err != nil {
			return nil, err
		}
	}
	if g.isMet(logBytes(r)) {
		return r, nil
	}
	return settle(&g, step, p.passAt(ctx, allocate))
}

// psnrAtSize returns the PSNR that a result should have at the size asked for.
func (p *plan) psnrAtSize(r *Result) float64 {
	excess := logBytes(r) - p.sizeGoal().middle()
	return min(r.PSNR-float64(excess*psnrPerOctave)/logBytesPerOctave, maxPSNR)
}

func logBytes(r *Result) float64 { return num.Log2(float64(r.Bytes)) }

func scaled(step int, factor float64) int { return clampStep(float64(step) * factor) }

func (p *plan) sizeGoal() goal {
	most := float64(p.Bytes)
	return goal{
		bound:    num.Log2(most + 0.5), // the half byte keeps rounding from deciding
		other:    num.Log2((1 - SpareBytes) * most),
		slope:    logBytesPerOctave,
		draftGap: draftLogBytesGap,
		pixels:   p.newPixels(),
	}
}

// passAt returns a trial that codes the whole set.
func (p *plan) passAt(ctx context.Context, allocate allocator) trial[*Result] {
	return func(step int, draft bool) (*Result, reading, error) {
		r, err := p.atSteps(ctx, allocate(step), draft)
		return r, reading{measure: logBytes(r), unsteered: logBytes(r)}, err
	}
}

// firstBudget forecasts from drafts or, if those would take about as long as the pass itself, from the plan.
func (p *plan) firstBudget(ctx context.Context) (*budget, error) {
	step := typicalStep
	if p.Mode == container.Predictive {
		step = firstStepWhere(func(step int) bool { return sum(p.guessBytes(step)) < float64(p.Bytes) })
	}
	if !p.draftsPay() && !p.Even && p.Mode == container.Predictive {
		return p.newBudget(step, p.allocate, p.guessBytes(step)), nil
	}
	g := p.sizeGoal()
	try := p.passAt(ctx, p.allocate)
	draft, _, err := approach(&g, step, func(tried int, draft bool) (*Result, reading, error) {
		step = tried
		return try(tried, draft)
	})
	if err != nil {
		return nil, err
	}
	if p.Even {
		return p.evenBudget(ctx, draft)
	}
	return p.newBudget(step, p.allocate, draft.fullBytes()), nil
}

// fullBytes returns what each payload of a draft usually takes in a full pass.
func (r *Result) fullBytes() (bytes []float64) {
	for _, e := range r.File.Entries {
		bytes = append(bytes, float64(e.Payload.Len())*num.Exp2(draftLogBytesGap))
	}
	return bytes
}

// evenBudget finds the proportions of the steps by even drafts near the size.
func (p *plan) evenBudget(ctx context.Context, r *Result) (b *budget, err error) {
	const maxDrafts, nearOctaves = 3, 0.25
	var psnr float64
	for range maxDrafts {
		psnr = p.psnrAtSize(r)
		r, err = p.evenPass(ctx, psnr, r, true)
		if err != nil {
			return nil, err
		}
		if math.Abs(logBytes(r)-num.Log2(float64(p.Bytes))) <= nearOctaves {
			break
		}
	}
	// A draft only comes near its PSNR, so each step still moves by what is missing.
	steps, bytes := r.stepsTo(psnr), r.fullBytes()
	for k, e := range r.File.Entries {
		bytes[k] *= bytesFactor(float64(steps[k]) / float64(e.Step))
		if len(e.Links) == 0 {
			p.members[k].Links = nil
		}
	}
	middle, allocate := inProportion(steps)
	return p.newBudget(middle, allocate, bytes), nil
}

// inProportion returns the middle one of some steps, and an allocator that scales them all with it.
func inProportion(steps []int) (middle int, _ allocator) {
	middle = slices.Sorted(slices.Values(steps))[len(steps)/2]
	return middle, func(step int) (quantisers []quantiser) {
		for _, own := range steps {
			own = scaled(own, float64(step)/float64(middle))
			// At either end of the range all go there, so that the nearest target is truly that.
			if step == container.MinStep || step == container.MaxStep {
				own = step
			}
			quantisers = append(quantisers, quantiser{step: own})
		}
		return quantisers
	}
}

// bytesFactor returns the usual change in bytes for a change in the step.
func bytesFactor(stepFactor float64) float64 {
	return num.Exp2(logBytesPerOctave * num.Log2(stepFactor))
}

// guessBytes forecasts each payload from the frequencies that are worth bits and that no parent gives
// (the ρ-domain model of He and Mitra, 2002).
func (p *plan) guessBytes(step int) []float64 {
	bytes := make([]float64, len(p.members))
	for k, q := range p.allocate(step) {
		m := &p.members[k]
		var own, given float64
		for u := range m.detail {
			own += m.detail[u].At(q.at(u))
		}
		for _, flow := range m.propagation {
			given += flow.At(q.at(flow.To))
		}
		bytes[k] = bytesPerFrequency * max(own-given, own/20, 1)
		if m.Colour {
			bytes[k] *= colourBytes
		}
	}
	return bytes
}
