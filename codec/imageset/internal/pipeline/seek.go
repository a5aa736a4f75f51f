package pipeline

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/num"
)

// A goal is a window for a measure that, but for noise, falls as the step rises.
type goal struct {
	bound, other float64 // the side that must not be crossed, and the side that should not
	slope        float64 // the measure's usual change for each octave of the step
	draftGap     float64 // what a full try usually adds to a draft's measure
	drafts       bool    // whether they are any quicker
	pixels       int     // that a try codes
}

// spare returns where a measure lies: at 0 on the bound, at 1 on the other side.
func (g goal) spare(measure float64) float64 { return (measure - g.bound) / (g.other - g.bound) }

// A probe is one try: its step, and how far its measure lay above the middle of the window.
type probe struct {
	step int
	miss float64
}

func octave(step int) float64 { return num.Log2(float64(step)) }

// seek returns the result of a try that meets the goal, or else the nearest: on the safe side, if
// there is one. Drafts come near first; with draftsOnly it returns the last of them.
func seek[T any](g goal, step int, draftsOnly bool, try func(step int, draft bool) (T, float64, error)) (best T, err error) {
	const maxDrafts, nearOctaves = 5, 0.25
	middle := (g.bound + g.other) / 2
	var probes []probe
	for g.drafts || draftsOnly {
		var measure float64
		if best, measure, err = try(step, true); err != nil {
			return best, err
		}
		probes = append(probes, probe{step, measure + g.draftGap - middle})
		last := step
		if step = g.next(probes); math.Abs(octave(step)-octave(last)) < nearOctaves || len(probes) == maxDrafts {
			break
		}
	}
	if draftsOnly {
		return best, nil
	}

	// A small set is cheap to try again, and its measure is noisy.
	patience := 6 + min(1<<20/g.pixels, 150)
	nearest := math.Inf(-1)
	for probes = nil; ; {
		result, measure, err := try(step, false)
		if err != nil {
			return best, err
		}
		spare := g.spare(measure)
		if spare >= 0 && (nearest < 0 || spare < nearest) || nearest < 0 && spare > nearest {
			best, nearest = result, spare
		}
		probes = append(probes, probe{step, measure - middle})
		beyondRange := step == container.MinStep && measure < middle || step == container.MaxStep && measure > middle
		if nearest >= 0 && (nearest <= 1 || len(probes) >= patience) || beyondRange {
			return best, nil
		}
		if step = g.next(probes); len(probes) >= patience { // and none was safe
			step = clampStep(float64(probes[len(probes)-1].step) * num.Exp2(math.Copysign(float64(len(probes)-patience+1)/8, g.bound-g.other)))
		} else {
			step = untried(step, probes)
		}
	}
}

// next returns the step at which the probes so far put the middle of the window. It updates the slope.
func (g *goal) next(probes []probe) int {
	last := probes[len(probes)-1]
	if len(probes) > 1 {
		// Close probes say little about the slope, and a flat stretch must not send the step far.
		before := probes[len(probes)-2]
		const trust, flattest = 0.002, -0.1
		run := octave(last.step) - octave(before.step)
		g.slope = min((float64(run*(last.miss-before.miss))+float64(trust*g.slope))/(float64(run*run)+trust), flattest)
	}
	const longest = 4 // octaves
	guess := octave(last.step) + min(max(-last.miss/g.slope, -longest), longest)
	// Stay between the nearest probes on either side.
	low, high := math.Inf(-1), math.Inf(1)
	for _, p := range probes {
		if p.miss > 0 {
			low = max(low, octave(p.step))
		} else {
			high = min(high, octave(p.step))
		}
	}
	if margin := (high - low) / 16; !math.IsInf(margin, 0) && (guess < low+margin || guess > high-margin) {
		guess = (low + high) / 2
	}
	return clampStep(num.Exp2(guess))
}

// untried returns the nearest step to the given one that lies clear of the probes. Where the
// measure jumps over the window, its noise may still bring a neighbour into it.
func untried(step int, probes []probe) int {
	gap := 1 + step*len(probes)/8192
	for n := 0; ; n++ {
		candidate := clampStep(float64(step + (n+1)/2*gap*(1-n%2*2)))
		if n > 4*len(probes) || !slices.ContainsFunc(probes, func(p probe) bool { return max(p.step-candidate, candidate-p.step) < gap }) {
			return candidate
		}
	}
}
