package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/residual"
)

// A site is the neighbourhood of one block. Its parts are worked out on demand.
type site struct {
	rect
	step        int
	above, left *block

	edgesLoaded, guessed, overlapMade bool
	strips                            []strip
	loans                             [2]loan // for intra and inter
	odds                              modeOdds
	neighbours                        []motion
	candidates                        []motion

	store struct {
		neighbours [len(probes)]motion
		candidates [maxCandidates]motion
	}
}

func (p *picture) enter(s *site, r rect) {
	s.rect, s.step, s.above, s.left = r, p.stepAt(r.x, r.y), p.at(r.x+r.W/2, r.y-1), p.at(r.x-1, r.y+r.H/2)
	s.edgesLoaded, s.guessed, s.overlapMade, s.loans[0].made, s.loans[1].made = false, false, false, false, false
	s.odds.likely, s.neighbours, s.candidates = nil, nil, nil
}

// count returns how many of the two neighbours exist and pass the test.
func (s *site) count(test func(*block) bool) int {
	return entropy.Int(s.above != nil && test(s.above)) + entropy.Int(s.left != nil && test(s.left))
}

// reach returns how many of the samples along the site's top, and down its left, are decoded.
func (p *picture) reach(s *site) (above, beside int) {
	for above < s.W+s.H && p.at(s.x+above, s.y-1) != nil {
		above += cellSide
	}
	for beside < s.W+s.H && p.at(s.x-1, s.y+beside) != nil {
		beside += cellSide
	}
	return above, beside
}

// canGuess reports whether the site may use the learned intra mode.
func (p *picture) canGuess(s *site) bool { return p.guessers[0] != nil && s.x > 0 && s.y > 0 }

func (p *picture) loadContext(s *site) {
	above, beside := p.reach(s)
	p.context.Load(p.samples, s.x, s.y, s.Size, above, beside, s.step>>(6-dsp.Fraction))
}

// predict fills dst, whose stride is the site's width, with b's prediction.
func (p *picture) predict(dst dsp.Block, s *site, b *block) {
	switch {
	case b.borrows:
		p.borrow(dst, s, b)
	case b.inter():
		b.light = p.lightFor(s.rect, b.motion)
		if p.compensate(dst, s.rect, b.motion, b.light); p.plane == 0 {
			p.overlap(dst, s)
		}
	case b.mode == intra.Learned:
		guess := p.scratch.guess.Block(s.W)
		if !s.guessed {
			p.loadContext(s)
			p.context.Predict(guess, p.guessers[p.context.Kind])
			s.guessed = true
		}
		dsp.Copy(dst, guess, s.Size)
	default:
		if !s.edgesLoaded {
			above, beside := p.reach(s)
			p.intra.Load(p.samples, s.x, s.y, s.Size, above, beside)
			s.edgesLoaded = true
		}
		p.intra.Predict(dst, b.mode)
	}
	if b.code.count > 0 {
		p.addTerms(dst, s, b)
	}
}

// prepare predicts b and readies the residual coder for it.
func (p *picture) prepare(s *site, b *block) {
	prediction := p.prediction.Block(s.W)
	p.predict(prediction, s, b)
	site := residual.Site{
		Size: s.Size, Step: s.step, Origin: b.origin(), Prediction: prediction, Like: prediction,
		Plane: p.plane, Samples: p.samples, X: s.x, Y: s.y,
	}
	switch {
	case s.above != nil && s.left != nil:
		site.Busy = s.above.density + s.left.density
	case s.above != nil:
		site.Busy = 2 * s.above.density
	case s.left != nil:
		site.Busy = 2 * s.left.density
	}
	switch {
	case p.plane > 1:
		site.Like, site.Also = p.guides[0].plane.At(s.x, s.y), p.guides[1].plane.At(s.x, s.y)
	case p.plane > 0:
		site.Like, site.Also = p.guides[0].plane.At(s.x, s.y), prediction
	case b.motion.count == 2 && p.advised:
		site.Also = p.disagreement(b)
	}
	p.residual.Enter(site)
}

func (b *block) origin() residual.Origin {
	near := func(axis intra.Mode) bool { return dsp.Abs(int(b.mode)-int(axis)) <= 6 }
	switch {
	case b.motion.count == 2 || b.inter() && b.borrows:
		return residual.Paired
	case b.merge > 0:
		return residual.Merged
	case b.inter():
		return residual.Moved
	case b.mode == intra.Learned || b.borrows:
		return residual.Guessed
	case !b.mode.Directional():
		return residual.Smooth
	case near(intra.Horizontal):
		return residual.Sideways
	case near(intra.Vertical):
		return residual.Downwards
	}
	return residual.Slanted
}

// finish rebuilds the prepared block b and makes it a neighbour for those to come.
func (p *picture) finish(b *block) {
	p.residual.Rebuild(p.samples.At(b.x, b.y), &b.residual)
	b.density, b.heading = b.residual.Density(b.Size), b.mode
	if b.mode == intra.Learned {
		b.heading = intra.Grain(p.prediction.Block(b.W), b.Size)
	}
	p.cover(b.rect, b)
}
