package predictive

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

// These are percentages of the best rough cost, beyond which intra is given up, and a finalist.
const (
	intraGate    = 125
	finalistGate = 115
)

// A trial is a prediction with a rough cost.
type trial struct {
	block
	price, cost int64
}

// aim prepares b, and returns its cost without a residual and before its price.
func (e *search) aim(b *block) residual.Choice {
	e.prepare(&e.site, b)
	return e.residuals.Aim(e.source.At(b.x, b.y), e.lambda)
}

// leaf returns the best block for r and its cost, and leaves it rebuilt in the picture.
func (e *search) leaf(r rect, hint *block) (*block, int64) {
	s := &e.site
	e.enter(s, r)
	// At a place seen before, under other neighbours, what did well then is taken on trust.
	earlier, basis := e.memory[r], transform.Cosine
	e.nominate(earlier, hint)

	var best trial
	var chosen residual.Choice
	lowest, prepared := int64(math.MaxInt64), false
	consider := func(t trial) {
		choice := e.aim(&t.block)
		e.residuals.Try(basis, e.slack, &choice)
		if prepared = choice.Cost+e.lambda*t.price < lowest; prepared {
			best, chosen, lowest = t, choice, choice.Cost+e.lambda*t.price
		}
	}
	if earlier != nil {
		basis, e.shortlist = earlier.residual.Basis, e.shortlist[:1]
	}
	for _, t := range e.shortlist {
		if !exceeds(t.cost, finalistGate, e.shortlist[0].cost) {
			consider(t)
		}
	}
	if t := best; e.hasAtoms(&t.block) && (earlier == nil || earlier.code.count > 0) && e.pursue(&t.block) {
		e.codePrediction(e.counter, s, &t.block)
		t.price = e.counter.Spent()
		consider(t)
	}

	b := best.block
	if !prepared {
		e.aim(&b)
	}
	if chosen.Coded() && earlier == nil {
		e.residuals.TryOthers(e.otherBases, e.slack, &chosen)
	}
	if chosen.Coded() && e.finalSlack > e.slack {
		e.residuals.Try(chosen.Basis, e.finalSlack, &chosen)
	}
	b.residual = chosen.Residual
	if earlier == nil {
		// The trainer also sees the blocks that lose, since the winners are few.
		if e.memory[r] = &b; e.lessons != nil && e.plane == 0 {
			e.teach(&b)
		}
	}
	e.finish(&b)
	return &b, chosen.Cost + e.lambda*best.price
}

// nominate fills the shortlist.
func (e *search) nominate(earlier, hint *block) {
	e.shortlist = e.shortlist[:0]
	inter := len(e.references) > 0
	if inter && e.plane == 0 && (earlier == nil || earlier.inter()) {
		e.tryMerges()
	}
	switch {
	case earlier != nil && earlier.inter() && e.plane == 0:
		e.tryMotion(earlier.motion)
	case earlier != nil:
		e.try(block{mode: earlier.mode, motion: earlier.motion, borrows: earlier.borrows})
	case e.plane > 0:
		e.tryChroma(hint)
	default:
		if inter && e.site.W*e.site.H >= minMotionArea {
			e.tryVectors(hint)
		}
		e.tryIntra(hint)
	}
}

// tryChroma tries the reference and the first few likely modes, each with and without borrowing.
func (e *search) tryChroma(hint *block) {
	const modes = 4
	s := &e.site
	for loans := range 1 + entropy.Int(s.canBorrow()) {
		if len(e.references) > 0 {
			for options := range 4 - 2*loans {
				e.try(block{motion: motion{count: 1, soft: options&1 == 1, illumination: options > 1}, borrows: loans == 1})
			}
		}
		likely := e.likelyModes(s)[:modes]
		if e.try(block{mode: likely[0], borrows: loans == 1}); e.shortlist[0].inter() {
			continue
		}
		for _, m := range likely[1:] {
			e.try(block{mode: m, borrows: loans == 1})
		}
		if hint != nil && hint.mode != intra.Learned && !slices.Contains(likely, hint.mode) {
			e.try(block{mode: hint.mode, borrows: loans == 1})
		}
	}
	if e.canGuess(s) {
		e.try(block{mode: intra.Learned})
	}
}

// try rates a prediction by the magnitudes of its error's spectrum, keeps it if it
// is among the best, and returns that rough cost.
func (e *search) try(b block) int64 {
	s, space := &e.site, &e.trialSpace
	b.rect = s.rect
	e.codePrediction(e.counter, s, &b)
	t := trial{block: b, price: e.counter.Spent()}

	prediction, difference, spectrum := space.prediction.Block(s.W), space.difference.Block(s.W), space.spectrum.Block(s.W)
	e.predict(prediction, s, &t.block)
	dsp.Subtract(difference, e.source.At(s.x, s.y), prediction, s.Size)
	e.transformer.Forward(spectrum, difference, s.Size, s.Size, transform.Cosine)
	// The mean is cheap to code, whatever its size.
	sum := dsp.SumAbs(spectrum, s.Size) - int64(dsp.Abs(spectrum.Pix[0]))/2
	t.cost = sum<<(residual.ErrorShift+dsp.Fraction-transform.Fraction(s.Size)) + e.slope*t.price

	at := len(e.shortlist)
	for at > 0 && e.shortlist[at-1].cost > t.cost {
		at--
	}
	if at < e.finalists && (at == 0 || e.shortlist[at-1].cost != t.cost) {
		e.shortlist = slices.Insert(e.shortlist[:min(len(e.shortlist), e.finalists-1)], at, t)
	}
	return t.cost
}

// tryIntra tries the likely modes and a coarse fan of directions, then closes in
// on the best direction.
func (e *search) tryIntra(hint *block) {
	var tried [intra.Modes + 1]bool
	tried[intra.Learned] = !e.canGuess(&e.site)
	best, lowest := intra.Vertical, int64(math.MaxInt64)
	try := func(m intra.Mode) int64 {
		if tried[m] {
			return math.MaxInt64
		}
		tried[m] = true
		cost := e.try(block{mode: m})
		if m.Directional() && cost < lowest {
			best, lowest = m, cost
		}
		return cost
	}
	likely := e.likelyModes(&e.site)
	if first := min(try(likely[0]), try(likely[1]), try(intra.Learned)); exceeds(first, intraGate, e.shortlist[0].cost) {
		return
	}
	for _, m := range likely {
		try(m)
	}
	if hint != nil {
		try(hint.mode)
	}
	for m := int(intra.LowerLeft); m < intra.Modes; m += e.fan {
		try(intra.Mode(m))
	}
	if exceeds(lowest, intraGate, e.shortlist[0].cost) {
		return
	}
	for turn := e.fan / 2; turn > 0; turn /= 2 {
		centre := best
		try(centre.Turn(-turn))
		try(centre.Turn(turn))
	}
}
