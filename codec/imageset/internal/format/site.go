package format

import "gvcsr/codec/imageset/internal/dsp"

// A Site is the place and the neighbourhood of the block in hand. Its costly parts are worked out on demand and
// then kept, since the encoder tries many predictions at one site.
type Site struct {
	Rect
	Step        int
	Above, Left *Block // at the middle of each edge, or nil

	edgesLoaded, learnedMade, stripsMade bool

	strips     []strip
	cfl        [2]cflModel // for intra and inter
	modes      modeOdds
	neighbours []Motion
	candidates []Motion

	store struct {
		neighbours [len(probes)]Motion
		candidates [maxCandidates]Motion
	}
}

// Enter makes r the site of the calls that follow.
func (p *Picture) Enter(r Rect) {
	s := &p.Site
	s.Rect = r
	s.Step = p.StepAt(r.X, r.Y)
	s.Above = p.BlockAt(r.X+r.W/2, r.Y-1)
	s.Left = p.BlockAt(r.X-1, r.Y+r.H/2)

	s.edgesLoaded, s.learnedMade, s.stripsMade = false, false, false
	s.cfl[0].fitted, s.cfl[1].fitted = false, false
	s.modes.probable, s.neighbours, s.candidates = nil, nil, nil
}

// Count returns how many of the two neighbours exist and pass the test.
func (s *Site) Count(test func(*Block) bool) int {
	return dsp.Int(s.Above != nil && test(s.Above)) + dsp.Int(s.Left != nil && test(s.Left))
}

// busy returns the sum of the neighbours' densities. One that is alone counts twice.
func (s *Site) busy() int {
	switch {
	case s.Above != nil && s.Left != nil:
		return s.Above.Density + s.Left.Density
	case s.Above != nil:
		return 2 * s.Above.Density
	case s.Left != nil:
		return 2 * s.Left.Density
	}
	return 0
}

// available returns how many of the samples along the site's top, and down its left, are decoded.
func (p *Picture) available() (above, beside int) {
	s := &p.Site
	for above < s.W+s.H && p.BlockAt(s.X+above, s.Y-1) != nil {
		above += CellSide
	}
	for beside < s.W+s.H && p.BlockAt(s.X-1, s.Y+beside) != nil {
		beside += CellSide
	}
	return above, beside
}
