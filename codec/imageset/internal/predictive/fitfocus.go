package predictive

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/num"
)

const (
	// focusPatches bounds the patches that a focus is fitted to.
	focusPatches = 300
	// focusRim is how far around a patch its match is kept.
	focusRim  = 8
	focusSide = patchSide + 2*focusRim
	// leastFocusGain is the saving, in bits, for which a focus is sent.
	leastFocusGain = 400
)

var patchSize = dsp.Size{W: patchSide, H: patchSide}

// A pair is a patch of the source, and its match with a rim, both less their means.
type pair struct {
	own   [patchSide * patchSide]int16
	match [focusSide * focusSide]int16
	error float64 // the mean square that the focus so far leaves, plus the quantiser's
}

// pairs returns some of the patches that resemble their matches, aligned to a quarter pixel.
// It also returns how many patches each stands for.
func (s *survey) pairs(source *dsp.Plane, gain int) (pairs []pair, stride int) {
	stride = len(s.patches)/focusPatches | 1
	var f fetcher
	var buffer dsp.Buffer
	for i := 0; i < len(s.patches); i += stride {
		p, own := s.patches[i], source.At(s.patches[i].x, s.patches[i].y)
		_, match := s.blocks(source, p)
		spreads := p.variance(dsp.Energy(own, p.Size), dsp.SumAbs(own, p.Size)) + p.variance(dsp.Energy(match, p.Size), dsp.SumAbs(match, p.Size))
		if p.Size != patchSize || 2*s.mismatch(source, p) >= spreads {
			continue
		}
		var next pair
		centred := dsp.Block{Pix: next.own[:], Stride: patchSide}
		dsp.Centre(centred, own, patchSize)
		// The soft filter does not favour the half pixels, which the sharp one blurs.
		v, _ := descend([]vector{p.vector}, 1, func(v vector) int64 {
			moved := buffer.Block(patchSide)
			dsp.Centre(moved, f.fetch(moved, s.plane, p.rect, v, true), patchSize)
			return dsp.SAD(centred, moved, patchSize)
		})
		wide, to := rect{p.x - focusRim, p.y - focusRim, dsp.Size{W: focusSide, H: focusSide}}, dsp.Block{Pix: next.match[:], Stride: focusSide}
		dsp.Centre(to, f.fetch(to, s.plane, wide, v, false), wide.Size)
		dsp.Blend(to, to, to, wide.Size, dsp.Mix{A: int16(64 + gain), Add: 32, Shift: 6, Min: -dsp.White, Max: dsp.White})
		pairs = append(pairs, next)
	}
	return pairs, stride
}

// fitFocus fits the two filters in turn, by least squares. It weighs each patch by the
// inverse of its error, since bits grow with the logarithm of that.
func (s *survey) fitFocus(source *dsp.Plane, gain, step int) (f focus) {
	pairs, stride := s.pairs(source, gain)
	var before, after float64
	for round := range 5 {
		axis := round % 2
		var normal [focusReach][focusReach + 1]float64
		after = 0
		for i := range pairs {
			pairs[i].regress(&normal, &f, axis, noise(step))
			after += float64(patchSide * patchSide / 2 * num.Log2(pairs[i].error))
		}
		if round == 0 {
			before = after
		}
		if round < 4 {
			f[axis] = improve(f[axis], &normal)
		}
	}
	// Where matches are poor the best filter blurs too, but the blocks do that better one by one.
	if blurs := f[0][0]+f[1][0] > 0; (before-after)*float64(stride) < leastFocusGain || blurs && !softer(pairs) {
		return focus{}
	}
	return f
}

// softer reports whether the patches are clearly less sharp than their matches.
func softer(pairs []pair) bool {
	var own, match int64
	changes := func(b dsp.Block) int64 {
		inner := dsp.Size{W: patchSide - 4, H: patchSide - 4}
		return dsp.SSE(b, b.At(1, 0), inner) + dsp.SSE(b, b.At(0, 1), inner)
	}
	for i := range pairs {
		own += changes(dsp.Block{Pix: pairs[i].own[:], Stride: patchSide})
		match += changes(dsp.Block{Pix: pairs[i].match[:], Stride: focusSide}.At(focusRim, focusRim))
	}
	return 100*own < 72*match
}

// regress measures the pair's error under f, and adds its normal equations for a change of one filter.
func (p *pair) regress(normal *[focusReach][focusReach + 1]float64, f *focus, axis int, noise float64) {
	var other [focusSide * focusSide]int16
	var columns [focusReach + 1][patchSide * patchSide]int16
	match, half := dsp.Block{Pix: p.match[:], Stride: focusSide}, dsp.Block{Pix: other[:], Stride: focusSide}
	steps := [2]int{1, focusSide}
	along, size := steps[axis], [2]dsp.Size{{W: focusSide, H: patchSide}, {W: patchSide, H: focusSide}}[axis]
	start := focusRim * steps[1-axis]
	dsp.Filter(half.At(start, 0), match.At(start-focusReach*steps[1-axis], 0), size, f.taps(1-axis), steps[1-axis], 7)
	centre := start + focusRim*along
	column := func(k int) dsp.Block { return dsp.Block{Pix: columns[k][:], Stride: patchSide} }
	miss := column(focusReach)
	dsp.Filter(miss, half.At(centre-focusReach*along, 0), patchSize, f.taps(axis), along, 7)
	dsp.Blend(miss, dsp.Block{Pix: p.own[:], Stride: patchSide}, miss, patchSize, dsp.Mix{A: 1, B: -1, Add: dsp.White, Max: 2 * dsp.White})
	dsp.Centre(miss, miss, patchSize)
	p.error = float64(dsp.Dot(miss, miss, patchSize))/(patchSide*patchSide<<(2*dsp.Fraction)) + noise
	for k := range focusReach {
		dsp.Filter(column(k), half.At(centre-(k+1)*along, 0), patchSize, []int16{1, -2}, (k+1)*along, 0)
		dsp.Blend(column(k), column(k), half.At(centre+(k+1)*along, 0), patchSize, dsp.Mix{A: 1, B: 1, Min: math.MinInt16, Max: math.MaxInt16})
		for j := range k + 1 {
			normal[k][j] += float64(dsp.Dot(column(k), column(j), patchSize)) / p.error
		}
		normal[k][focusReach] += float64(dsp.Dot(column(k), miss, patchSize)) / p.error
	}
}

// improve solves the normal equations, of which the lower triangle is given, by coordinate descent:
// first in reals, and then in whole taps.
func improve(taps [focusReach]int, normal *[focusReach][focusReach + 1]float64) [focusReach]int {
	const realPasses, wholePasses, limit = 400, 8, 1<<(focusBits-1) - 1
	var change [focusReach]float64
	for pass := range realPasses + wholePasses {
		for k := range change {
			pull := float64(128 * normal[k][focusReach])
			for j, v := range change {
				if j != k {
					pull -= float64(v * normal[max(j, k)][min(j, k)])
				}
			}
			change[k] = min(max(pull/(normal[k][k]+1), float64(-limit-taps[k])), float64(limit-taps[k]))
			if pass >= realPasses {
				change[k] = math.Round(change[k])
			}
		}
	}
	for k, v := range change {
		taps[k] += int(v)
	}
	return taps
}
