package search

import (
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// These are the short cuts of Fastest and Draft. Each leaves out the trials that gain least for their time.

const (
	hastyMerges     = 2
	hastyModes      = 6  // of the most probable
	hastyMotionArea = 64 // smaller blocks only merge
	// These are percentages of the best rough cost. Beyond them a vector's variants, and intra modes, are given up.
	variantGate = 110
	planarGate  = 130
)

// amongSmallBlocks reports whether the blocks along a large square's top and left are so much smaller that it will
// hardly stay whole.
func (s *searcher) amongSmallBlocks(n format.Node) bool {
	if n.Depth > 0 || n.W < format.UnitSide/2 {
		return false
	}
	area := 0
	for _, at := range [...][2]int{{n.W / 4, -1}, {3 * n.W / 4, -1}, {-1, n.H / 4}, {-1, 3 * n.H / 4}} {
		b := s.BlockAt(n.X+at[0], n.Y+at[1])
		if b == nil {
			return false
		}
		area += b.W * b.H
	}
	return 2*area <= n.W*n.H
}

func (s *searcher) tryLumaHastily(hint *format.Block) {
	if len(s.References) > 0 {
		candidates := s.MergeCandidates()
		for i, m := range candidates[:min(len(candidates), hastyMerges)] {
			s.try(format.Block{Motion: m, Merge: i + 1})
		}
		if s.Site.W*s.Site.H >= hastyMotionArea {
			s.tryBestVector(hint)
		}
	}
	planar := s.try(format.Block{Mode: format.Planar})
	if !exceeds(planar, planarGate, s.shortlist[0].cost) {
		s.tryProbableModes(hint)
	}
}

// tryBestVector is tryVectors, but refines only the vector into the best reference.
func (s *searcher) tryBestVector(hint *format.Block) {
	var store [container.MaxLinks]match
	matches := s.bestMatches(store[:len(s.References)], hint)
	single := format.Motion{Count: 1, Illumination: s.shortlist[0].Motion.Illumination}
	single.From[0] = s.guessSubPixels(matches[0].Hypothesis)
	trial := motionTrial{best: single, lowest: s.tryMotion(single)}
	if len(matches) > 1 {
		pair := single
		pair.From[1], pair.Count = matches[1].Hypothesis, 2
		trial.try(s, pair)
	}
	if !exceeds(trial.lowest, variantGate, s.shortlist[0].cost) {
		trial.tryVariants(s)
	}
}

// guessSubPixels moves a whole-pixel vector, along each axis, to the vertex of the parabola through its own squared
// error and its neighbours'.
func (s *searcher) guessSubPixels(h format.Hypothesis) format.Hypothesis {
	buffer := s.scratch.prediction.Block(s.Site.W)
	errorAt := func(dx, dy int16) int64 {
		moved := format.Hypothesis{Vector: h.Plus(format.Vector{X: dx, Y: dy}), Reference: h.Reference}
		return dsp.SSE(s.siteSource(), s.Fetch(buffer, s.Site.Rect, moved, false), s.Site.Size)
	}
	centre := errorAt(0, 0)
	vertex := func(before, after int64) int16 { // 2·(before − after)/bend quarter pixels, rounded
		bend := max(before+after-2*centre, 1)
		return int16(dsp.Clamp((4*(before-after)+7*bend)/(2*bend)-3, -2, 2))
	}
	across := vertex(errorAt(-4, 0), errorAt(4, 0))
	down := vertex(errorAt(0, -4), errorAt(0, 4))
	h.Vector = h.Plus(format.Vector{X: across, Y: down})

	// A predictor that is a quarter pixel off saves more bits than it loses.
	for _, p := range s.VectorPredictors(h.Reference) {
		d := h.Minus(p)
		if dsp.Abs(d.X)+dsp.Abs(d.Y) <= 1 {
			return format.Hypothesis{Vector: p, Reference: h.Reference}
		}
	}
	return h
}

// tryProbableModes tries the most probable modes after Planar, and the directions beside the best.
func (s *searcher) tryProbableModes(hint *format.Block) {
	var store [hastyModes + 5]format.IntraMode
	tried := append(store[:0], format.Planar)
	try := func(m format.IntraMode) {
		if !slices.Contains(tried, m) {
			tried = append(tried, m)
			s.try(format.Block{Mode: m})
		}
	}
	for _, m := range s.ProbableModes()[:hastyModes] {
		try(m)
	}
	if hint != nil && !hint.Inter() {
		try(hint.Mode)
	}
	for turn := 2; turn > 0 && s.shortlist[0].Mode.Directional(); turn /= 2 {
		centre := s.shortlist[0].Mode
		try(centre.Turn(-turn))
		try(centre.Turn(turn))
	}
}

// tryChromaHastily tries the reference and Planar, each without and with chroma from luma.
func (s *searcher) tryChromaHastily() {
	inter := len(s.References) > 0
	if inter {
		s.try(format.Block{Motion: format.Motion{Count: 1}})
		s.try(format.Block{Motion: format.Motion{Count: 1, Illumination: true}})
	}
	s.try(format.Block{Mode: format.Planar})
	if !s.CanUseLuma() {
		return
	}
	if inter {
		s.try(format.Block{Motion: format.Motion{Count: 1}, FromLuma: true})
	}
	s.try(format.Block{Mode: format.Planar, FromLuma: true})
}

// tryLikelierBasis is try for one basis: the DCT or, after intra prediction, the DST-VII if that gathers the
// residual better by more than a bit.
func (s *residualSearcher) tryLikelierBasis(slack int64, best *residualChoice) {
	const sine = dsp.DCT + 1
	basis := dsp.DCT
	s.transform(dsp.DCT)
	if s.HasBases() && s.Inter == 0 {
		s.transform(sine)
		saving := (s.estimate(dsp.DCT) - s.estimate(sine)) << s.coefficientShift()
		if saving > format.OneBit*s.lambda {
			basis = sine
		}
	}
	s.quantise(basis, slack, best)
}
