package predictive

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

// The effort spent on a block.
const (
	finalists    = 2   // predictions whose residual is quantised
	otherBases   = 2   // bases quantised after the cosine
	maxTiledArea = 256 // of a block for which rd-beam is tried
	intraStride  = 8   // between the directions first tried
	intraGate    = 125 // percent of the best rough cost beyond which intra is given up
)

// A trial is a prediction with a rough cost.
type trial struct {
	block
	price, cost int64
}

// leaf returns the best block for r and its cost, and leaves it rebuilt in the picture.
func (e *search) leaf(r rect, hint *block) (*block, int64) {
	s := &e.site
	e.enter(s, r)
	e.nominate(hint)

	source, best, lowest := e.source.At(r.x, r.y), 0, int64(math.MaxInt64)
	var chosen residual.Choice
	prepared := 0
	for i := range e.shortlist {
		t := &e.shortlist[i]
		if exceeds(t.cost, 115, e.shortlist[0].cost) {
			break
		}
		e.prepare(s, &t.block)
		prepared = i
		choice := e.residuals.Aim(source)
		if e.Residuals == OnlyTiles {
			e.residuals.TryTiles(&choice)
		} else {
			e.residuals.TryCosine(&choice)
		}
		if cost := choice.Cost + e.lambda*t.price; cost < lowest {
			best, chosen, lowest = i, choice, cost
		}
	}

	b := e.shortlist[best].block
	if prepared != best {
		e.prepare(s, &b)
		e.residuals.Aim(source)
	}
	if chosen.Coded() && e.Residuals != OnlyTiles {
		e.residuals.TryOtherBases(&chosen, otherBases)
		if e.Residuals == Both && r.W*r.H <= maxTiledArea && !e.pruning {
			e.residuals.TryTiles(&chosen)
		}
	}
	b.residual = chosen.Residual
	e.finish(&b)
	return &b, chosen.Cost + e.lambda*e.shortlist[best].price
}

// nominate fills the shortlist. At a place seen before, under other neighbours, it
// tries only the merge candidates and what did well then.
func (e *search) nominate(hint *block) {
	e.shortlist = e.shortlist[:0]
	if len(e.references) > 0 {
		e.tryMerges()
	}
	earlier, seen := e.memory[e.site.rect]
	for _, b := range earlier {
		if b.inter() {
			e.tryMotion(b.motion)
		} else {
			e.try(block{mode: b.mode})
		}
	}
	if seen {
		return
	}
	if len(e.references) > 0 && e.site.W*e.site.H >= minMotionArea {
		e.tryVectors(hint)
	}
	e.tryIntra(hint)
	best := make([]block, len(e.shortlist))
	for i := range best {
		best[i] = e.shortlist[i].block
	}
	e.memory[e.site.rect] = best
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
	if at < finalists && (at == 0 || e.shortlist[at-1].cost != t.cost) {
		e.shortlist = slices.Insert(e.shortlist[:min(len(e.shortlist), finalists-1)], at, t)
	}
	return t.cost
}

// tryIntra tries the likely modes and a coarse fan of directions, then closes in
// on the best direction.
func (e *search) tryIntra(hint *block) {
	var tried [intra.Modes]bool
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
	likely := e.site.likelyModes()
	if first := min(try(likely[0]), try(likely[1])); exceeds(first, intraGate, e.shortlist[0].cost) {
		return
	}
	for _, m := range likely {
		try(m)
	}
	if hint != nil {
		try(hint.mode)
	}
	for m := int(intra.LowerLeft); m < intra.Modes; m += intraStride {
		try(intra.Mode(m))
	}
	if exceeds(lowest, intraGate, e.shortlist[0].cost) {
		return
	}
	for turn := intraStride / 2; turn > 0; turn /= 2 {
		centre := best
		try(centre.Turn(-turn))
		try(centre.Turn(turn))
	}
}
