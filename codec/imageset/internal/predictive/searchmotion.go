package predictive

import (
	"cmp"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/residual"
)

const (
	refined       = 2  // references that get a sub-pixel search
	minMotionArea = 32 // smaller blocks only merge
)

// A match is a hypothesis with a rough cost: its SAD plus the price of its vector.
type match struct {
	hypothesis
	cost int64
}

func (e *search) tryMerges() {
	for i, m := range e.candidates(&e.site) {
		e.try(block{motion: m, merge: i + 1})
	}
}

// tryMotion tries m, coded from the nearer guesses.
func (e *search) tryMotion(m motion) int64 {
	b := block{motion: m}
	for slot, h := range m.from[:m.count] {
		guesses := e.guesses(&e.site, h.reference)
		if vectorPrice(h.minus(guesses[1])) < vectorPrice(h.minus(guesses[0])) {
			b.guess[slot] = 1
		}
	}
	return e.try(b)
}

// vectorPrice guesses the price of a change of vector, in 1/256 bit.
func vectorPrice(v vector) int64 {
	return int64(448 * (dsp.Log2(int(dsp.Abs(v.x))) + dsp.Log2(int(dsp.Abs(v.y))) + 2))
}

// tryVectors tries the best vectors into the best references, alone and in a pair,
// and then the winner with illumination compensation, and with the low-pass filter.
func (e *search) tryVectors(hint *block) {
	s := &e.site
	source := e.source.At(s.x, s.y)
	var store [container.MaxLinks]match
	matches := store[:len(e.references)]
	for i := range matches {
		matches[i] = e.wholePixels(source, uint8(i), hint)
	}
	byCost := func(a, b match) int { return cmp.Compare(a.cost, b.cost) }
	slices.SortStableFunc(matches, byCost)
	// The runner-up from another image makes the better partner.
	if other := slices.IndexFunc(matches, func(m match) bool {
		return e.surveys[m.reference].image != e.surveys[matches[0].reference].image
	}); other > 1 && matches[other].cost < matches[1].cost*5/4 {
		matches[1], matches[other] = matches[other], matches[1]
	}
	matches = matches[:min(len(matches), refined)]

	var best motion
	lowest := int64(math.MaxInt64)
	try := func(m motion) {
		if cost := e.tryMotion(m); cost < lowest {
			best, lowest = m, cost
		}
	}
	illumination := e.shortlist[0].motion.illumination
	for i := range matches {
		matches[i] = e.subPixels(source, matches[i].hypothesis, 0)
		try(motion{from: [2]hypothesis{matches[i].hypothesis}, count: 1, illumination: illumination})
	}
	if slices.SortStableFunc(matches, byCost); len(matches) > 1 {
		// The second hypothesis aims at what the first leaves of twice the source.
		aim := e.trialSpace.aim.Block(s.W)
		dsp.Blend(aim, source, e.fetch(aim, s.rect, matches[0].hypothesis, false), s.Size, dsp.Mix{A: 2, B: -1, Min: math.MinInt16, Max: math.MaxInt16})
		try(motion{from: [2]hypothesis{matches[0].hypothesis, e.subPixels(aim, matches[1].hypothesis, 1).hypothesis}, count: 2, illumination: illumination})
	}
	m := best
	m.illumination = !m.illumination
	try(m)
	m = best
	m.soft = true
	try(m)
}

// matcher returns the rough cost of each vector into a reference. The error is
// shifted right by halve, which is 1 for a hypothesis that is half of a pair.
func (e *search) matcher(source dsp.Block, reference uint8, halve int) func(vector) int64 {
	s := &e.site
	guesses := e.guesses(s, reference)
	dst := e.trialSpace.prediction.Block(s.W)
	return func(v vector) int64 {
		sad := dsp.SAD(source, e.fetch(dst, s.rect, hypothesis{v, reference}, false), s.Size)
		return sad<<(residual.ErrorShift-halve) + e.slope*min(vectorPrice(v.minus(guesses[0])), vectorPrice(v.minus(guesses[1])))
	}
}

func (e *search) wholePixels(source dsp.Block, reference uint8, hint *block) match {
	guesses := e.guesses(&e.site, reference)
	starts := append(make([]vector, 0, 6), guesses[0], guesses[1], vector{}, e.surveys[reference].seed(e.site.rect))
	if hint != nil {
		for _, h := range hint.motion.from[:hint.motion.count] {
			if h.reference == reference {
				starts = append(starts, h.vector)
			}
		}
	}
	for i, v := range starts {
		starts[i] = vector{}.plus(vector{(v.x + 2) &^ 3, (v.y + 2) &^ 3})
	}
	v, cost := descend(starts, 4, e.matcher(source, reference, 0))
	return match{hypothesis{v, reference}, cost}
}

func (e *search) subPixels(source dsp.Block, h hypothesis, halve int) match {
	cost := e.matcher(source, h.reference, halve)
	v, _ := descend([]vector{h.vector}, 2, cost)
	v, lowest := descend([]vector{v, e.guesses(&e.site, h.reference)[0]}, 1, cost)
	return match{hypothesis{v, h.reference}, lowest}
}
