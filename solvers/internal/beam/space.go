// Package beam searches for a signal's support level by level. A level is the best
// few supports of one size, and the width is how many. Each support grows by the
// steps of orthogonal least squares, so a width of 1 is gram.Path.
//
// Start at Searcher.search in search.go. It keeps the supports as a tree of nodes,
// has a tableau (tableau.go) score their children, and lets a level (level.go) pick
// among those. quantised.go turns the best supports into quantised codes.
package beam

import (
	"context"
	"math/rand/v2"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// Space is a dictionary prepared for searching. Goroutines may share it.
type Space struct {
	*gram.Dictionary
	keys []uint64 // a support's key is the XOR of its atoms', whatever their order
}

// NewSpace prepares d, with ridge added to the diagonal of DᵀD.
func NewSpace(d *sparse.Dictionary, ridge float64) *Space {
	g, _ := gram.New(context.Background(), d, ridge) // fails only when its context ends
	return Over(g)
}

// Over is NewSpace for a caller that has the Gram matrix.
func Over(g *gram.Dictionary) *Space {
	s, random := &Space{Dictionary: g, keys: make([]uint64, g.M)}, rand.NewPCG(1, 1)
	for j := range s.keys {
		s.keys[j] = random.Uint64()
	}
	return s
}

// Orthogonal reports whether no two atoms overlap by more than storing them in float32 can explain.
// What an atom gains then does not depend on the others, so the greedy support is the best.
func (s *Space) Orthogonal() bool {
	const overlap = 1e-6
	for j := range s.M {
		if kernel.MaxAbs(s.Row(int32(j))[:j]) > overlap {
			return false
		}
	}
	return true
}
