package predictive

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	// maxDepth bounds the nesting of nodes in a unit.
	maxDepth = 4 + maxHalvings
	// leastToDivide is the cost, in bits, below which two blocks cannot beat one.
	leastToDivide = 28
)

// exceeds reports whether cost is above the given percentage of other.
func exceeds(cost, percent, other int64) bool { return cost/percent*100 > other }

// A search chooses the partition, predictions and residuals of each unit, by the
// least squared error plus lambda times the bits. It works in the picture itself,
// so that each block sees the neighbours it will have.
type search struct {
	*picture
	target
	surveys   []*survey // one for each reference
	counter   *entropy.Coder
	residuals *residual.Searcher
	Options

	slope int64 // as lambda, but against a sum of magnitudes shifted by residual.ErrorShift

	// pruning is set while a Fast search is inside a dense 32×32 square.
	pruning bool

	site        site
	shortlist   []trial
	transformer transform.Transformer
	trialSpace  struct{ prediction, difference, spectrum, aim dsp.Buffer }
	saved       [maxDepth]dsp.Buffer
	// memory keeps the best predictions at each place, which several partitions reach.
	memory map[rect][]block
}

// lambdaFor returns the cost of 1/256 bit. In grey levels and bits, λ = 0.1·step².
func lambdaFor(step int) int64 { return max(int64(step)*int64(step)/160, 1) }

func newSearch(p *picture, goal *target, surveys []*survey, model entropy.Model, options Options) *search {
	return &search{
		picture: p, target: *goal, surveys: surveys, Options: options,
		counter:   entropy.NewCounter(model),
		residuals: residual.NewSearcher(p.residual, model, goal.lambda),
		slope:     int64(math.Sqrt(float64(goal.lambda)) * 3.25),
		memory:    map[rect][]block{},
	}
}

// unit returns the best tree found for a unit.
func (e *search) unit(n node) *tree {
	clear(e.memory)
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
	if e.Fast && n.halvings == 0 && n.W == unitSide/2 {
		e.pruning = leaf.density == residual.MaxDensity
		defer func() { e.pruning = false }()
	}
	// A block that needs no residual is divided only while it is square and far from perfect.
	settled := !leaf.residual.Coded() && (n.halvings > 0 || lowest < e.lambda*int64(n.W*n.H)*entropy.OneBit/8)
	if settled || e.pruning && n.halvings > 0 || lowest < leastToDivide*entropy.OneBit*e.lambda {
		return best, lowest
	}

	saved, current := e.saved[depth].Block(n.W), true
	undivided, halved := lowest, int64(math.MaxInt64)
	for _, c := range [...]cut{stacked, abreast, quarters} {
		hopeless := lowest > budget && exceeds(undivided, 105, budget)
		halvesFailed := c == quarters && n.W < unitSide/2 && exceeds(halved, 108, undivided)
		if !n.allows(c) || hopeless || halvesFailed {
			continue
		}
		if current {
			dsp.Copy(saved, e.samples.At(n.x, n.y), n.Size)
		}
		e.cover(n.rect, nil)
		t, cost := e.divide(n, c, depth, min(lowest, budget), leaf)
		halved = min(halved, cost)
		if current = t != nil; current {
			best, lowest = t, cost
		}
	}
	if !current {
		dsp.Copy(e.samples.At(n.x, n.y), saved, n.Size)
		best.each(func(b *block) { e.cover(b.rect, b) })
	}
	return best, lowest
}

// divide searches the parts of n in turn. Its tree is nil if they cost budget or
// more; the cost is then an estimate.
func (e *search) divide(n node, c cut, depth int, budget int64, hint *block) (*tree, int64) {
	e.codeCut(e.counter, n, c)
	t, total := &tree{cut: c}, e.lambda*e.counter.Spent()
	var store [4]node
	parts := e.parts(&store, n, c)
	for i, part := range parts {
		var cost int64
		t.parts[i], cost = e.node(part, depth+1, budget-total, hint)
		if total += cost; total >= budget {
			return nil, total + total/int64(i+1)*int64(len(parts)-i-1)/4
		}
	}
	return t, total
}
