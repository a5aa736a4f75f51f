package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

// Lessons shows the trainer what the encoder does. Any field may be nil. The encoder must have one job.
type Lessons struct {
	// Bits see each modelled bit that is written, in luma and in chroma.
	Bits                    [2]func(features []entropy.Feature, bit bool)
	Partition, Block, Level *entropy.Log
	// Cuts makes the search try far more cuts, and gets the winners.
	Cuts   *entropy.Log
	Intra  func(IntraLesson)
	Filter func(FilterLesson)
	// Ended sees the weights that each plane ends with.
	Ended func(plane int, m entropy.Model)
}

// An IntraLesson holds the inputs of an intra network, the ideal outputs, and the step in their units.
type IntraLesson struct {
	Kind            int
	Inputs, Outputs []int16
	Step            int16
}

// A FilterLesson holds the filter's inputs and ideal outputs for each quad of a plane.
type FilterLesson struct {
	Plane           int
	Quads           dsp.Size
	Inputs, Outputs []int16
}

func (p *picture) filterLesson(deblocked, source *dsp.Plane) FilterLesson {
	l := FilterLesson{Plane: p.plane, Quads: dsp.Size{W: deblocked.W / 2, H: deblocked.H / 2}}
	width := l.Quads.W * FilterInputs(p.plane)
	l.Inputs = make([]int16, width*l.Quads.H)
	for y := 0; y < deblocked.H; y += 2 {
		p.filterInputs(l.Inputs[y/2*width:], deblocked, y/2)
		for x := 0; x < deblocked.W; x += 2 {
			own := quad(deblocked, x, y)
			for i, v := range quad(source, x, y) {
				l.Outputs = append(l.Outputs, normalise(v-own[i], filterScale(p.stepAt(x, y))))
			}
		}
	}
	return l
}

// teach shows a luma block at the site in hand.
func (e *search) teach(b *block) {
	s, l := &e.site, e.lessons
	if l.Intra != nil && !b.inter() && s.x > 0 && s.y > 0 {
		e.loadContext(s)
		outputs, step := e.context.Ideal(e.source.At(s.x, s.y), s.step>>(6-dsp.Fraction))
		l.Intra(IntraLesson{e.context.Kind, append([]int16(nil), e.context.Inputs...), outputs, step})
	}
}

// teachUnit replays the blocks that won.
func (e *search) teachUnit(unit node, t *tree) {
	e.cover(e.clip(unit.rect), nil)
	t.each(func(b *block) {
		e.enter(&e.site, b.rect)
		e.teach(b)
		e.cover(b.rect, b)
	})
}
