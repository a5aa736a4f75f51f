package search

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// errorShift scales a squared error in samples to a cost. A cost is that plus lambda times a price in 1/256 bit,
// so lambda counts 1/16 squared sample a bit.
const errorShift = 12

// lambdaFor returns the cost of 1/256 bit. In grey levels and bits, λ = 0.1·step².
func lambdaFor(step int) int64 { return max(int64(step)*int64(step)/160, 1) }

// exceeds reports whether cost is above the given percentage of other.
func exceeds(cost, percent, other int64) bool { return cost/percent*100 > other }

// maxNesting bounds the nesting of nodes in a unit.
const maxNesting = 4 + format.MaxDepth

// A searcher chooses the partition, predictions and residuals of one unit at a time. It works in the picture
// itself, so that each block sees the neighbours it will have. Each goroutine has its own.
type searcher struct {
	*format.Picture
	limits
	source    *dsp.Plane
	surveys   []*survey
	helm      *helm
	counter   *format.Coder
	residuals *residualSearcher
	pruner    *dsp.Runner // or nil
	exploring bool
	observer  Observer // or nil

	lambda      int64 // the cost of 1/256 bit in this unit
	roughLambda int64 // the same, but against a sum of magnitudes shifted by errorShift

	// memory keeps the best block at each place, which several partitions reach.
	memory    map[format.Rect]*format.Block
	shortlist []trial

	transformer  dsp.Transformer
	scratch      struct{ prediction, difference, spectrum, aim dsp.Buffer }
	saved        [maxNesting + 1]dsp.Buffer
	prunerInputs [maxNesting + 1][PrunerInputs]int16
	dictionary   [format.MaxAtoms]dsp.Buffer
}

func (e *planeEncoder) newSearcher() *searcher {
	p := e.Fork()
	s := &searcher{
		Picture:   p,
		limits:    e.options.Effort.limits(e.Plane),
		source:    e.source,
		surveys:   e.surveys,
		helm:      e.helm,
		counter:   format.NewCounter(e.Coder.Model),
		residuals: newResidualSearcher(p.Residual, e.Coder.Model),
		observer:  e.options.observer(),
		memory:    map[format.Rect]*format.Block{},
	}
	pruner := builtinPruner()
	if training := e.options.Training; training != nil {
		pruner, s.exploring = training.Pruner, training.Explore
	}
	if e.options.Without&Pruning == 0 {
		s.pruner = pruner.NewRunner()
	}
	if s.exploring {
		s.splitOdds = exploringOdds
	}
	return s
}

// siteSource returns the samples that the block in hand should have.
func (s *searcher) siteSource() dsp.Block { return s.source.At(s.Site.X, s.Site.Y) }
