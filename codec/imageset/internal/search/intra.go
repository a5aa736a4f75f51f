package search

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/format"
)

// intraGate is the percentage of the best rough cost beyond which intra prediction is given up.
const intraGate = 125

// fan is the number of steps between the directions first tried.
const fan = 8

// tryIntra tries the most probable modes and a coarse fan of directions, then closes in on the best direction.
func (s *searcher) tryIntra(hint *format.Block) {
	var tried [format.IntraModes + 1]bool
	tried[format.Learned] = !s.CanUseLearned()
	best, lowest := format.Vertical, int64(math.MaxInt64)
	try := func(m format.IntraMode) int64 {
		if tried[m] {
			return math.MaxInt64
		}
		tried[m] = true
		cost := s.try(format.Block{Mode: m})
		if m.Directional() && cost < lowest {
			best, lowest = m, cost
		}
		return cost
	}
	probable := s.ProbableModes()
	first := min(try(probable[0]), try(probable[1]), try(format.Learned))
	if exceeds(first, intraGate, s.shortlist[0].cost) {
		return
	}
	for _, m := range probable {
		try(m)
	}
	if hint != nil {
		try(hint.Mode)
	}
	for m := int(format.LowerLeft); m < format.IntraModes; m += fan {
		try(format.IntraMode(m))
	}
	if exceeds(lowest, intraGate, s.shortlist[0].cost) {
		return
	}
	for turn := fan / 2; turn > 0; turn /= 2 {
		centre := best
		try(centre.Turn(-turn))
		try(centre.Turn(turn))
	}
}

// tryChroma tries the predictions of a chroma block, without and with chroma from luma.
func (s *searcher) tryChroma(hint *format.Block) {
	s.tryChromaModes(hint, false)
	if s.CanUseLuma() {
		s.tryChromaModes(hint, true)
	}
	if s.CanUseLearned() {
		s.try(format.Block{Mode: format.Learned})
	}
}

// tryChromaModes tries the reference, and the first few of the most probable modes.
func (s *searcher) tryChromaModes(hint *format.Block, fromLuma bool) {
	const modes = 4
	if len(s.References) > 0 {
		s.try(format.Block{Motion: format.Motion{Count: 1}, FromLuma: fromLuma})
		s.try(format.Block{Motion: format.Motion{Count: 1, Soft: true}, FromLuma: fromLuma})
		if !fromLuma { // the two exclude each other
			s.try(format.Block{Motion: format.Motion{Count: 1, Illumination: true}})
			s.try(format.Block{Motion: format.Motion{Count: 1, Illumination: true, Soft: true}})
		}
	}
	probable := s.ProbableModes()[:modes]
	s.try(format.Block{Mode: probable[0], FromLuma: fromLuma})
	if s.shortlist[0].Inter() {
		return
	}
	for _, m := range probable[1:] {
		s.try(format.Block{Mode: m, FromLuma: fromLuma})
	}
	if hint != nil && hint.Mode != format.Learned && !slices.Contains(probable, hint.Mode) {
		s.try(format.Block{Mode: hint.Mode, FromLuma: fromLuma})
	}
}
