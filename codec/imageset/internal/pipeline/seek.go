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
	pixels       int64   // that a try codes
}

// spare returns where a measure lies: at 0 on the bound, at 1 on the other side.
func (g goal) spare(measure float64) float64 { return (measure - g.bound) / (g.other - g.bound) }

func (g goal) isMet(measure float64) bool { return g.spare(measure) >= 0 && g.spare(measure) <= 1 }

func (g goal) middle() float64 { return (g.bound + g.other) / 2 }

// A probe is one try: its step, and how far its measure lay above the middle of the window.
type probe struct {
	step       int
	miss       float64
	isEstimate bool // a pilot steered the try
}

func octave(step int) float64 { return num.Log2(float64(step)) }

// A reading is the measure of a try.
type reading struct {
	measure   float64
	unsteered float64 // what the step alone would have given
	isFree    bool    // so that any measure on the safe side will do
}

// A trial codes at a step.
type trial[T any] func(step int, draft bool) (T, reading, error)

// seek returns the result of a try that meets the goal, or else the nearest: on the safe side, if
// there is one. Drafts come near first; with draftsOnly it returns the last of them.
func seek[T any](g goal, step int, draftsOnly bool, try trial[T]) (T, error) {
	if g.drafts || draftsOnly {
		last, next, err := approach(&g, step, try)
		if err != nil || draftsOnly {
			return last, err
		}
		step = next
	}
	return settle(&g, step, try)
}

// approach makes drafts until the step hardly moves. It returns the last, and the step to try next.
func approach[T any](g *goal, step int, try trial[T]) (last T, next int, err error) {
	const maxDrafts, nearOctaves = 5, 0.4
	var probes []probe
	for {
		result, got, err := try(step, true)
		if err != nil {
			return result, 0, err
		}
		probes = append(probes, probe{step: step, miss: got.measure + g.draftGap - g.middle()})
		next := g.next(probes)
		if got.isFree && g.spare(got.measure) >= 0 {
			return result, step, nil
		}
		if math.Abs(octave(next)-octave(step)) < nearOctaves || len(probes) == maxDrafts {
			return result, next, nil
		}
		step = next
	}
}

// settle makes full tries until one lies in the window, or its patience ends with one on the safe side.
func settle[T any](g *goal, step int, try trial[T]) (best T, err error) {
	// A small set is cheap to try again, and its measure is noisy.
	patience := 6 + int(min(1<<20/g.pixels, 150))
	nearest := math.Inf(-1)
	var probes []probe
	for {
		result, got, err := try(step, false)
		if err != nil {
			return best, err
		}
		spare := g.spare(got.measure)
		if spare >= 0 && (nearest < 0 || spare < nearest) || nearest < 0 && spare > nearest {
			best, nearest = result, spare
		}
		miss := got.measure - g.middle()
		probes = append(probes, probe{step, got.unsteered - g.middle(), got.unsteered != got.measure})
		beyondRange := step == container.MinStep && miss < 0 || step == container.MaxStep && miss > 0
		impatient := len(probes) >= patience
		if nearest >= 0 && (nearest <= 1 || impatient || got.isFree) || beyondRange {
			return best, nil
		}
		if impatient { // and none was safe, so go ever faster towards the safe side
			octaves := math.Copysign(float64(len(probes)-patience+1)/8, g.bound-g.other)
			step = clampStep(float64(step) * num.Exp2(octaves))
		} else {
			step = untried(g.next(probes), probes)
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
		rise := last.miss - before.miss
		fitted := (float64(run*rise) + float64(trust*g.slope)) / (float64(run*run) + trust)
		g.slope = min(fitted, flattest)
	}
	const longest = 4 // octaves
	guess := octave(last.step) + min(max(-last.miss/g.slope, -longest), longest)
	// Stay between the nearest probes on either side.
	low, high := math.Inf(-1), math.Inf(1)
	for _, p := range probes {
		switch {
		case p.isEstimate:
		case p.miss > 0:
			low = max(low, octave(p.step))
		default:
			high = min(high, octave(p.step))
		}
	}
	margin := (high - low) / 16
	if !math.IsInf(margin, 0) && (guess < low+margin || guess > high-margin) {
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
		isNear := func(p probe) bool { return max(p.step-candidate, candidate-p.step) < gap }
		if n > 4*len(probes) || !slices.ContainsFunc(probes, isNear) {
			return candidate
		}
	}
}
