package search

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/num"
)

const (
	filterReach = format.FilterReach
	// maxPairs bounds the patches that a reference filter is fitted to.
	maxPairs = 300
	// matchRim is how far around a patch its match is kept.
	matchRim  = 8
	matchSide = patchSide + 2*matchRim
	patchArea = patchSide * patchSide
	// leastFilterGain is the saving, in bits, for which a filter is sent.
	leastFilterGain = 400
)

// A pair is a patch of the source, and its match with a rim, both less their means.
type pair struct {
	own   [patchArea]int16
	match [matchSide * matchSide]int16
}

func (p *pair) blocks() (own, match dsp.Block) {
	return dsp.Block{Pix: p.own[:], Stride: patchSide}, dsp.Block{Pix: p.match[:], Stride: matchSide}
}

// normalEquations holds their lower triangle, and their right side in the last column.
type normalEquations [filterReach][filterReach + 1]float64

// fitFilter fits the filters across and down in turn, by least squares. It weighs each patch by the inverse of its
// error, since bits grow with the logarithm of that.
func (s *survey) fitFilter(step int) (f format.ReferenceFilter) {
	const rounds = 4
	pairs, stride := s.pairs(s.fitWeighting().Gain)
	measure := func(axis int) (normal normalEquations, bits float64) {
		for i := range pairs {
			miss := pairs[i].regress(&normal, &f, axis, quantiserNoise(step))
			bits += float64(patchArea / 2 * num.Log2(miss))
		}
		return normal, bits
	}
	normal, before := measure(0)
	var after float64
	for round := range rounds {
		f[round%2] = normal.improve(f[round%2])
		normal, after = measure((round + 1) % 2)
	}
	if (before-after)*float64(stride) < leastFilterGain {
		return format.ReferenceFilter{}
	}
	// Where matches are poor the best filter blurs too, but the blocks do that better one by one.
	blurs := f[0][0]+f[1][0] > 0
	if blurs && !softer(pairs) {
		return format.ReferenceFilter{}
	}
	return f
}

// pairs returns some of the patches that resemble their matches, aligned to a quarter pixel and scaled by the
// gain. It also returns how many patches each stands for.
func (s *survey) pairs(gain int) (pairs []pair, stride int) {
	stride = len(s.patches)/maxPairs | 1
	var interpolator format.Interpolator
	var buffer dsp.Buffer
	for i := 0; i < len(s.patches); i += stride {
		p := s.patches[i]
		source, found := s.blocks(p)
		if p.Size != patchSize || 2*s.mismatch(p) >= variance(source, p.Size)+variance(found, p.Size) {
			continue
		}
		var next pair
		own, match := next.blocks()
		dsp.Centre(own, source, patchSize)
		// The soft filter does not favour the half pixels, which the sharp one blurs.
		v, _ := diamondSearch([]format.Vector{p.vector}, 1, func(v format.Vector) int64 {
			moved := buffer.Block(patchSide)
			dsp.Centre(moved, interpolator.Fetch(moved, s.Plane, p.Rect, v, true), patchSize)
			return dsp.SAD(own, moved, patchSize)
		})
		wide := format.NewRect(p.X-matchRim, p.Y-matchRim, matchSide, matchSide)
		dsp.Centre(match, interpolator.Fetch(match, s.Plane, wide, v, false), wide.Size)
		scale := dsp.Mix{A: int16(64 + gain), Add: 32, Shift: 6, Min: -dsp.White, Max: dsp.White}
		dsp.Blend(match, match, match, wide.Size, scale)
		pairs = append(pairs, next)
	}
	return pairs, stride
}

// softer reports whether the patches are clearly less sharp than their matches.
func softer(pairs []pair) bool {
	changes := func(b dsp.Block) int64 {
		inner := dsp.Size{W: patchSide - 4, H: patchSide - 4}
		return dsp.SSE(b, b.At(1, 0), inner) + dsp.SSE(b, b.At(0, 1), inner)
	}
	var ownChanges, matchChanges int64
	for i := range pairs {
		own, match := pairs[i].blocks()
		ownChanges += changes(own)
		matchChanges += changes(match.At(matchRim, matchRim))
	}
	return 100*ownChanges < 72*matchChanges
}

// regress adds the pair's normal equations for a change of one of f's filters. It returns the mean square that f
// leaves, plus the quantiser's noise.
func (p *pair) regress(normal *normalEquations, f *format.ReferenceFilter, axis int, noise float64) float64 {
	own, match := p.blocks()
	strides := [2]int{1, matchSide}
	along, other := strides[axis], strides[1-axis]

	// The other axis's filter is applied first, and held.
	var store [matchSide * matchSide]int16
	half := dsp.Block{Pix: store[:], Stride: matchSide}
	band := [2]dsp.Size{{W: matchSide, H: patchSide}, {W: patchSide, H: matchSide}}[axis]
	start := matchRim * other
	dsp.Filter(half.At(start, 0), match.At(start-filterReach*other, 0), band, f.Taps(1-axis), other, 7)
	shifted := func(by int) dsp.Block { return half.At(start+(matchRim+by)*along, 0) }

	var columns [filterReach + 1][patchArea]int16
	column := func(k int) dsp.Block { return dsp.Block{Pix: columns[k][:], Stride: patchSide} }
	miss := column(filterReach)
	dsp.Filter(miss, shifted(-filterReach), patchSize, f.Taps(axis), along, 7)
	dsp.Blend(miss, own, miss, patchSize, dsp.Mix{A: 1, B: -1, Add: dsp.White, Max: 2 * dsp.White})
	dsp.Centre(miss, miss, patchSize)
	meanSquare := float64(dsp.Dot(miss, miss, patchSize))/(patchArea<<(2*dsp.Fraction)) + noise

	// Column k is what a unit of tap k adds: the second difference over k + 1 samples.
	sum := dsp.Mix{A: 1, B: 1, Min: math.MinInt16, Max: math.MaxInt16}
	for k := range filterReach {
		dsp.Filter(column(k), shifted(-(k + 1)), patchSize, []int16{1, -2}, (k+1)*along, 0)
		dsp.Blend(column(k), column(k), shifted(k+1), patchSize, sum)
		for j := range k + 1 {
			normal[k][j] += float64(dsp.Dot(column(k), column(j), patchSize)) / meanSquare
		}
		normal[k][filterReach] += float64(dsp.Dot(column(k), miss, patchSize)) / meanSquare
	}
	return meanSquare
}

// improve returns taps plus the solution of the equations, found by coordinate descent: first in reals, and then
// in whole numbers.
func (normal *normalEquations) improve(taps [filterReach]int) [filterReach]int {
	const (
		realPasses  = 400
		wholePasses = 8
		limit       = 1<<(format.FilterTapBits-1) - 1
	)
	var change [filterReach]float64
	for pass := range realPasses + wholePasses {
		for k := range change {
			pull := float64(128 * normal[k][filterReach])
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
