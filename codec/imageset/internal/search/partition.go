package search

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// leastToSplit is the cost, in bits, below which two blocks cannot beat one.
const leastToSplit = 16

// searchUnit returns the best tree found for a unit.
func (s *searcher) searchUnit(n format.Node) *format.Tree {
	clear(s.memory)
	s.lambda = s.helm.lambdaAt(s.StepAt(n.X, n.Y))
	s.roughLambda = dsp.Sqrt(s.lambda*169) / 4
	s.lambda -= s.lambda * s.lambdaCut / 100
	t, _ := s.searchNode(n, 0, math.MaxInt64, nil)
	return t
}

// searchNode returns the best tree for n and its cost, and leaves it reconstructed in the picture. It may skimp
// once it cannot cost less than budget. The block that covered the enclosing node whole, if any, is a hint.
func (s *searcher) searchNode(n format.Node, nesting int, budget int64, hint *format.Block) (*format.Tree, int64) {
	if s.Clip(n.Rect) != n.Rect || s.hasty && s.amongSmallBlocks(n) {
		return s.searchSplit(n, format.QuadSplit, nesting, budget, hint)
	}
	whole, lowest := s.searchBlock(n.Rect, hint)
	lowest += s.splitCost(n, format.NoSplit)
	best := &format.Tree{Block: whole}
	if lowest < leastToSplit*format.OneBit*s.lambda {
		return best, lowest
	}

	var store [format.SplitKinds]format.Split
	inputs := s.prunerInputs[nesting][:]
	splits := s.promisingSplits(store[:0], inputs, unsplit{n, whole, lowest, budget})

	// Each try overwrites the picture, so the best samples so far are put aside.
	samples, saved := s.Samples.At(n.X, n.Y), s.saved[nesting].Block(n.W)
	bestInPicture := true
	for _, split := range splits {
		if bestInPicture {
			dsp.Copy(saved, samples, n.Size)
		}
		s.Cover(n.Rect, nil)
		t, cost := s.searchSplit(n, split, nesting, min(lowest, budget), whole)
		bestInPicture = t != nil
		if t != nil {
			best, lowest = t, cost
		}
	}
	if !bestInPicture {
		dsp.Copy(samples, saved, n.Size)
		best.Each(func(b *format.Block) { s.Cover(b.Rect, b) })
	}
	if s.exploring && s.observer != nil && len(splits) > 0 {
		s.observer.Split(n, inputs, best.Split)
	}
	return best, lowest
}

// searchSplit searches the parts of n in turn. Its tree is nil if they cost budget or more.
func (s *searcher) searchSplit(
	n format.Node, split format.Split, nesting int, budget int64, hint *format.Block,
) (*format.Tree, int64) {
	t := &format.Tree{Split: split}
	total := s.splitCost(n, split)
	var store [4]format.Node
	for i, part := range s.Parts(&store, n, split) {
		var cost int64
		t.Parts[i], cost = s.searchNode(part, nesting+1, budget-total, hint)
		total += cost
		if total >= budget {
			return nil, total
		}
	}
	return t, total
}

func (s *searcher) splitCost(n format.Node, split format.Split) int64 {
	s.CodeSplit(s.counter, n, split)
	return s.lambda * s.counter.Spent()
}
