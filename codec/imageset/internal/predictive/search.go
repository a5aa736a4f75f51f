package predictive

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

// maxDepth bounds the nesting of nodes in a unit.
const maxDepth = 8

var (
	lambdaW  = int64(dsp.P("lambda", 100))
	stopBits = int64(dsp.P("stop", 14))
	halfGate = int64(dsp.P("halfgate", 106))
)

// A search chooses the partition, predictions and residuals of each unit, by the
// least squared error plus lambda times the bits. It works in the picture itself,
// so that each block sees the neighbours it will have.
type search struct {
	*picture
	source    *dsp.Plane
	surveys   []*survey // one for each reference
	counter   *entropy.Coder
	residuals *residual.Searcher
	noTiles   bool

	lambda int64 // the cost of 1/256 bit
	slope  int64 // the same, against a sum of magnitudes shifted by residual.ErrorShift

	site        site
	shortlist   []trial
	transformer transform.Transformer
	trialSpace  struct{ prediction, difference, spectrum, aim dsp.Buffer }
	saved       [maxDepth]dsp.Buffer
	memory      map[rect]*memo
}

// A memo keeps the predictions that did best at a place, which several partitions reach.
type memo struct{ finalists []block }

func newSearch(p *picture, source *dsp.Plane, model entropy.Model, noTiles bool) *search {
	lambda := max(int64(p.step)*int64(p.step)*lambdaW/16000, 1) // λ = 0.1·step², in grey levels
	return &search{
		picture: p, source: source, counter: entropy.NewCounter(model), noTiles: noTiles,
		residuals: residual.NewSearcher(p.residual, model, lambda),
		lambda:    lambda, slope: int64(math.Sqrt(float64(lambda)) * float64(dsp.P("slope", 16)) / 4),
		memory: map[rect]*memo{},
	}
}

// unit returns the best tree found for a unit.
func (e *search) unit(n node) *tree {
	clear(e.memory)
	t, _ := e.node(n, 0, math.MaxInt64, nil)
	return t
}

// node returns the best tree for n and its cost, and leaves it rebuilt in the
// picture. It may give up, with a nil tree, once it cannot cost less than budget.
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
	if lowest < stopBits*entropy.OneBit*e.lambda || !leaf.residual.Coded() && (n.halvings > 0 || e.settled(n, lowest)) {
		return best, lowest
	}

	saved, current := e.saved[depth].Block(n.W), true
	costs := [4]int64{whole: lowest}
	for _, c := range [...]cut{stacked, abreast, quarters} {
		if !n.allows(c) || !e.promising(n, c, &costs, min(lowest, budget)) {
			continue
		}
		if current {
			dsp.Copy(saved, e.samples.At(n.x, n.y), n.Size)
		}
		e.cover(n.rect, nil)
		t, cost := e.divide(n, c, depth, min(lowest, budget), leaf)
		costs[c] = cost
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

var settleW = int64(dsp.P("settle", 16))

// settled reports whether an uncoded block is already too good to be worth dividing.
func (e *search) settled(n node, cost int64) bool {
	return cost < e.lambda*int64(n.W*n.H)*settleW
}

var bigHalves, quadGate, overBudget = dsp.P("bighalves", 1), int64(dsp.P("quadgate", 101)), int64(dsp.P("over", 115))

// promising reports whether a cut deserves a search, given the costs of those tried.
func (e *search) promising(n node, c cut, costs *[4]int64, budget int64) bool {
	if costs[whole]/overBudget*100 > budget && budget < min(costs[whole], costs[stacked]+math.MaxInt64/2*int64(entropy.Int(costs[stacked] == 0)), costs[abreast]+math.MaxInt64/2*int64(entropy.Int(costs[abreast] == 0))) {
		return false
	}
	if c == quarters {
		return n.W >= 32 || min(costs[stacked], costs[abreast]) < costs[whole]/100*quadGate
	}
	return n.W < unitSide && n.H < unitSide || n.halvings < bigHalves
}

// divide searches the parts of n in turn. Its tree is nil if they cost budget or
// more; the cost is then a lower bound.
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
