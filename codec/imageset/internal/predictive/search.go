package predictive

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	// maxDepth bounds the nesting of nodes in a unit.
	maxDepth = 4 + maxHalvings
	// leastToDivide is the cost, in bits, below which two blocks cannot beat one.
	leastToDivide = 16
)

// exceeds reports whether cost is above the given percentage of other.
func exceeds(cost, percent, other int64) bool { return cost/percent*100 > other }

// A search chooses the partition, predictions and residuals of each unit, by the
// least squared error plus lambda times the bits. It works in the picture itself,
// so that each block sees the neighbours it will have.
type search struct {
	*picture
	effort
	source    *dsp.Plane
	surveys   []*survey // one for each reference of the luma
	counter   *entropy.Coder
	residuals *residual.Searcher
	pruner    *neural.Runner
	lessons   *Lessons

	lambda int64 // the cost of 1/256 bit in this unit
	slope  int64 // as lambda, but against a sum of magnitudes shifted by residual.ErrorShift

	site        site
	shortlist   []trial
	transformer transform.Transformer
	trialSpace  struct{ prediction, difference, spectrum, aim dsp.Buffer }
	saved       [maxDepth + 1]dsp.Buffer
	cutInputs   [maxDepth + 1][CutInputs]int16
	dictionary  [lumaAtoms]dsp.Buffer
	// memory keeps the best block at each place, which several partitions reach.
	memory map[rect]*block
}

// lambdaFor returns the cost of 1/256 bit. In grey levels and bits, λ = 0.1·step².
func lambdaFor(step int) int64 { return max(int64(step)*int64(step)/160, 1) }

func newSearch(p *picture, source *dsp.Plane, surveys []*survey, options Options) *search {
	return &search{
		picture: p, effort: options.Effort.on(p.plane), source: source, surveys: surveys, lessons: options.Lessons,
		counter:   entropy.NewCounter(p.c.Model),
		residuals: residual.NewSearcher(p.residual, p.c.Model),
		pruner:    p.Models.Cuts.NewRunner(),
		memory:    map[rect]*block{},
	}
}

// unit returns the best tree found for a unit.
func (e *search) unit(n node) *tree {
	clear(e.memory)
	e.lambda = lambdaFor(e.stepAt(n.x, n.y))
	e.slope = dsp.Sqrt(e.lambda*169) / 4
	t, _ := e.node(n, 0, math.MaxInt64, nil)
	return t
}

// node returns the best tree for n and its cost, and leaves it rebuilt in the
// picture. It may skimp once it cannot cost less than budget.
// The block that covered the enclosing node whole, if any, is a hint.
func (e *search) node(n node, depth int, budget int64, hint *block) (*tree, int64) {
	area := e.clip(n.rect)
	if area != n.rect {
		return e.divide(n, quarters, depth, budget, hint)
	}
	best := &tree{}
	var lowest int64
	best.block, lowest = e.leaf(n.rect, hint)
	e.codeCut(e.counter, n, whole)
	lowest += e.lambda * e.counter.Spent()
	leaf := best.block
	if lowest < leastToDivide*entropy.OneBit*e.lambda {
		return best, lowest
	}

	var store [cutKinds]cut
	inputs := &e.cutInputs[depth]
	cuts := e.promising(store[:0], inputs, n, leaf, lowest, budget)
	saved, current := e.saved[depth].Block(n.W), true
	for _, c := range cuts {
		if current {
			dsp.Copy(saved, e.samples.At(n.x, n.y), n.Size)
		}
		e.cover(n.rect, nil)
		t, cost := e.divide(n, c, depth, min(lowest, budget), leaf)
		if current = t != nil; current {
			best, lowest = t, cost
		}
	}
	if !current {
		dsp.Copy(e.samples.At(n.x, n.y), saved, n.Size)
		best.each(func(b *block) { e.cover(b.rect, b) })
	}
	if e.lessons != nil && e.lessons.Cuts != nil && len(cuts) > 0 {
		e.lessons.Cuts.Add(inputs[:])
		for c := quarters; c < cutKinds; c++ {
			if n.allows(c) {
				e.lessons.Cuts.Answer(int(c), c == best.cut)
			}
		}
	}
	return best, lowest
}

// divide searches the parts of n in turn. Its tree is nil if they cost budget or more.
func (e *search) divide(n node, c cut, depth int, budget int64, hint *block) (*tree, int64) {
	e.codeCut(e.counter, n, c)
	t, total := &tree{cut: c}, e.lambda*e.counter.Spent()
	var store [4]node
	parts := e.parts(&store, n, c)
	for i, part := range parts {
		var cost int64
		t.parts[i], cost = e.node(part, depth+1, budget-total, hint)
		if total += cost; total >= budget {
			return nil, total
		}
	}
	return t, total
}
