package search

import (
	"cmp"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

const (
	refinedReferences = 2  // those that get a sub-pixel search
	minMotionArea     = 32 // smaller blocks only merge
)

// A match is a hypothesis with a rough cost: its SAD plus the price of its vector.
type match struct {
	format.Hypothesis
	cost int64
}

func byCost(a, b match) int { return cmp.Compare(a.cost, b.cost) }

func (s *searcher) tryMerges() {
	for i, m := range s.MergeCandidates() {
		s.try(format.Block{Motion: m, Merge: i + 1})
	}
}

// tryMotion tries m, coded from the nearer predictors.
func (s *searcher) tryMotion(m format.Motion) int64 {
	b := format.Block{Motion: m}
	for slot, h := range m.From[:m.Count] {
		predictors := s.VectorPredictors(h.Reference)
		if vectorPrice(h.Minus(predictors[1])) < vectorPrice(h.Minus(predictors[0])) {
			b.Predictors[slot] = 1
		}
	}
	return s.try(b)
}

// vectorPrice estimates the price of a vector's difference from its predictor, in 1/256 bit.
func vectorPrice(v format.Vector) int64 {
	return int64(448 * (dsp.Log2(int(dsp.Abs(v.X))) + dsp.Log2(int(dsp.Abs(v.Y))) + 2))
}

// A motionTrial keeps the cheapest of the motions that it has tried.
type motionTrial struct {
	best   format.Motion
	lowest int64
}

func (t *motionTrial) try(s *searcher, m format.Motion) {
	cost := s.tryMotion(m)
	if cost < t.lowest {
		t.best, t.lowest = m, cost
	}
}

// tryVariants tries the best with illumination compensation switched over, and then with the soft filter.
func (t *motionTrial) tryVariants(s *searcher) {
	switched := t.best
	switched.Illumination = !switched.Illumination
	t.try(s, switched)
	soft := t.best
	soft.Soft = true
	t.try(s, soft)
}

// tryVectors tries the best vectors into the best references, alone and in a pair, and then the winner's variants.
func (s *searcher) tryVectors(hint *format.Block) {
	if s.Site.W*s.Site.H < minMotionArea {
		return
	}
	trial := motionTrial{lowest: math.MaxInt64}
	var store [container.MaxLinks]match
	matches := s.bestMatches(store[:len(s.References)], hint)
	single := format.Motion{Count: 1, Illumination: s.shortlist[0].Motion.Illumination}
	for i := range matches {
		matches[i] = s.searchSubPixels(s.siteSource(), matches[i].Hypothesis, 0)
		single.From[0] = matches[i].Hypothesis
		trial.try(s, single)
	}
	if len(matches) > 1 {
		slices.SortStableFunc(matches, byCost)
		first := matches[0].Hypothesis
		second := s.searchPartner(first, matches[1].Hypothesis)
		pair := format.Motion{From: [2]format.Hypothesis{first, second}, Count: 2, Illumination: single.Illumination}
		trial.try(s, pair)
	}
	trial.tryVariants(s)
}

// bestMatches searches each reference by whole pixels, and returns the few that are worth refining.
func (s *searcher) bestMatches(matches []match, hint *format.Block) []match {
	for i := range matches {
		matches[i] = s.searchWholePixels(uint8(i), hint)
	}
	slices.SortStableFunc(matches, byCost)
	// The runner-up from another image makes the better partner.
	bestImage := s.surveys[matches[0].Reference].image
	other := slices.IndexFunc(matches, func(m match) bool { return s.surveys[m.Reference].image != bestImage })
	if other > 1 && matches[other].cost < matches[1].cost*5/4 {
		matches[1], matches[other] = matches[other], matches[1]
	}
	return matches[:min(len(matches), refinedReferences)]
}

// searchPartner refines the second hypothesis of a pair. It aims at what the first leaves of twice the source.
func (s *searcher) searchPartner(first, second format.Hypothesis) format.Hypothesis {
	aim := s.scratch.aim.Block(s.Site.W)
	rest := dsp.Mix{A: 2, B: -1, Min: math.MinInt16, Max: math.MaxInt16}
	dsp.Blend(aim, s.siteSource(), s.Fetch(aim, s.Site.Rect, first, false), s.Site.Size, rest)
	return s.searchSubPixels(aim, second, 1).Hypothesis
}

func (s *searcher) searchWholePixels(reference uint8, hint *format.Block) match {
	predictors := s.VectorPredictors(reference)
	starts := make([]format.Vector, 0, 6)
	starts = append(starts, predictors[0], predictors[1], format.Vector{}, s.surveys[reference].seed(s.Site.Rect))
	if hint != nil {
		for _, h := range hint.Motion.From[:hint.Motion.Count] {
			if h.Reference == reference {
				starts = append(starts, h.Vector)
			}
		}
	}
	for i, v := range starts {
		rounded := format.Vector{X: (v.X + 2) &^ 3, Y: (v.Y + 2) &^ 3}
		starts[i] = format.Vector{}.Plus(rounded) // which keeps it within range
	}
	v, cost := diamondSearch(starts, 4, s.vectorCost(s.siteSource(), reference, 0))
	return match{format.Hypothesis{Vector: v, Reference: reference}, cost}
}

func (s *searcher) searchSubPixels(aim dsp.Block, h format.Hypothesis, halve int) match {
	cost := s.vectorCost(aim, h.Reference, halve)
	half, _ := diamondSearch([]format.Vector{h.Vector}, 2, cost)
	quarter, lowest := diamondSearch([]format.Vector{half, s.VectorPredictors(h.Reference)[0]}, 1, cost)
	return match{format.Hypothesis{Vector: quarter, Reference: h.Reference}, lowest}
}

// vectorCost returns the rough cost of each vector into a reference. The error is shifted right by halve, which
// is 1 for a hypothesis that is half of a pair.
func (s *searcher) vectorCost(aim dsp.Block, reference uint8, halve int) func(format.Vector) int64 {
	predictors := s.VectorPredictors(reference)
	buffer := s.scratch.prediction.Block(s.Site.W)
	return func(v format.Vector) int64 {
		moved := s.Fetch(buffer, s.Site.Rect, format.Hypothesis{Vector: v, Reference: reference}, false)
		price := min(vectorPrice(v.Minus(predictors[0])), vectorPrice(v.Minus(predictors[1])))
		return dsp.SAD(aim, moved, s.Site.Size)<<(errorShift-halve) + s.roughLambda*price
	}
}

// diamondSearch starts from the best of the given vectors, and takes steps of the given length while they lower
// the cost.
func diamondSearch(starts []format.Vector, length int16, cost func(format.Vector) int64) (format.Vector, int64) {
	const maxSteps = 12
	var best format.Vector
	lowest := int64(math.MaxInt64)
	try := func(v format.Vector) {
		c := cost(v)
		if c < lowest {
			best, lowest = v, c
		}
	}
	for i, v := range starts {
		if !slices.Contains(starts[:i], v) {
			try(v)
		}
	}
	previous := best
	for range maxSteps {
		centre := best
		for _, step := range [...]format.Vector{{X: length}, {X: -length}, {Y: length}, {Y: -length}} {
			if v := centre.Plus(step); v != previous {
				try(v)
			}
		}
		if best == centre {
			break
		}
		previous = centre
	}
	return best, lowest
}
