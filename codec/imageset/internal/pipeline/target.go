package pipeline

import (
	"context"
	"math"
	"slices"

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

// toSize makes passes until the set has the size asked for, or, with draftsOnly, until a draft
// comes near. Allocate spreads a step over the members.
func (p *plan) toSize(ctx context.Context, start int, allocate func(step int) []quantiser, draftsOnly bool) (*Result, error) {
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

// psnrGoal is a window above a PSNR for member k.
func (p *plan) psnrGoal(k int, least, spare float64) goal {
	size := p.members[k].Size
	return goal{
		bound:    min(least, maxPSNR),
		other:    min(least, maxPSNR) + spare,
		slope:    psnrPerOctave,
		draftGap: draftPSNRGap,
		drafts:   p.Mode == container.Predictive,
		pixels:   int64(size.X * size.Y),
	}
}

// seekPSNR moves a quantiser's step until one photo meets the goal.
func seekPSNR(g goal, start quantiser, draftsOnly bool, code coder) (*attempt, error) {
	return seek(g, start.step, draftsOnly, func(step int, draft bool) (*attempt, float64, error) {
		a, err := code(quantiser{step, start.deltaQP}, draft)
		if err != nil {
			return nil, 0, err
		}
		return a, finitePSNR(a.mse), nil
	})
}

// toPSNR brings every new member to the PSNR asked for. A parent may stay above it, since its
// descendants then cost less.
func (p *plan) toPSNR(ctx context.Context) (*Result, error) {
	isParent := make([]bool, len(p.members))
	for _, m := range p.members {
		if len(m.propagation) > 0 {
			isParent[m.parent()] = true
		}
	}
	steps, err := p.treeSteps(ctx, isParent)
	if err != nil {
		return nil, err
	}
	quantisers := p.allocateEach(steps)
	return p.pass(ctx, false, func(k int, code coder) (*attempt, error) {
		if isParent[k] {
			a, err := code(quantisers[k], false)
			if err != nil || finitePSNR(a.mse) >= p.PSNR {
				return a, err
			}
		}
		return seekPSNR(p.psnrGoal(k, p.PSNR, SparePSNR), quantisers[k], false, code)
	})
}

// treeSteps returns for each member the step at which drafts of its tree's leaves have about the PSNR
// asked for. Each tree has its own, since a busy scene needs a far finer step than a plain one.
func (p *plan) treeSteps(ctx context.Context, isParent []bool) ([]int, error) {
	const maxDrafts, near = 3, 1.0 // dB
	steps := slices.Repeat([]int{stepFor(p.PSNR)}, len(p.members))
	if !slices.Contains(isParent, true) {
		return steps, nil
	}
	root := make([]int, len(p.members))
	for k, m := range p.members {
		root[k] = k
		if len(m.propagation) > 0 {
			root[k] = root[m.parent()]
		}
	}
	for range maxDrafts {
		r, err := p.atSteps(ctx, p.allocateEach(steps), true)
		if err != nil {
			return nil, err
		}
		sum := make([]float64, len(p.members))
		leaves := make([]float64, len(p.members))
		for k := p.kept; k < len(p.members); k++ {
			if !isParent[k] {
				sum[root[k]] += finitePSNR(r.MSE[p.members[k].Place]) + draftPSNRGap
				leaves[root[k]]++
			}
		}
		farthest := 0.0
		for k := p.kept; k < len(p.members); k++ {
			const longest = 12 // dB; a flat picture may have no error at all
			shortfall := max(p.PSNR-sum[root[k]]/leaves[root[k]], -longest)
			steps[k] = stepAfter(steps[k], shortfall)
			if isParent[k] {
				farthest = max(farthest, math.Abs(shortfall))
			}
		}
		if farthest < near {
			break
		}
	}
	return steps, nil
}
