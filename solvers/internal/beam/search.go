package beam

import (
	"math"
	"slices"

	"gvcsr/internal/gram"
)

// MaxWidth bounds the width of a beam.
const MaxWidth = 1024

// Among many atoms, the first supports of a level would fill the next with
// children that are much alike. Taking few from each is faster and finds better codes.
const manyAtoms = 128

// node is a support: its parent's and one more atom. Node 0 is the empty one.
//
// Let q be the part of that atom outside the span of the parent's atoms. The q of
// a node and of its ancestors are orthogonal, so the support's Gram matrix is L·diag(pivot)·Lᵀ.
type node struct {
	candidate
	energy float64 // the squared error of its least-squares fit
	along  float64 // the fit's coefficient on q
	pivot  float64 // ‖q‖²
	depth  int32   // how many atoms it has

	state, direction int32 // its places in the tableau, which it keeps only if it gets a child
	row              int32 // where its row of L starts in the quantiser, or none
}

const none = -1

// prices say what each atom costs: most − bonus[j], which is never below least.
type prices struct {
	most, least float64
	bonus       []float64
	// slack is how far above the best cost a level may be for the search to go on.
	slack float64
	// reach, at least slack, is how far above the best cost a support may still be of use.
	reach float64
	// children is about how many each support offers among manyAtoms, while the next level has room.
	children int
	// ridge is added to the diagonal of DᵀD, for this search alone.
	ridge float64
	// rough says that the prices are only estimates, so that float32 loses nothing at any width.
	rough bool
}

// Searcher is one goroutine's scratch space.
type Searcher struct {
	*Space
	width    int
	children int // as in prices, for the current search

	nodes []node // level after level, each with its cheapest first
	next  level

	tableau        tableau // of the current search: one of the next two, each made on first use
	double, single tableau

	zeros []float64
	path  []int32
	quantiser
}

// NewSearcher returns a searcher that keeps width supports of each size, from 1 to MaxWidth.
func (s *Space) NewSearcher(width int) *Searcher {
	return &Searcher{
		Space: s, width: width, next: newLevel(width), zeros: s.Vector(),
		quantiser: quantiser{residual: make([]float64, s.N)},
	}
}

// wide reports whether the beam is wide enough for float32 to pay, and to seldom pass a poor level before a good one.
func (s *Searcher) wide() bool { return s.width >= 4 }

// Support returns the support with the least squared error plus price for each
// atom, in the order chosen. It lasts until the next search.
func (s *Searcher) Support(c0 []float64, energy, price float64) []int32 {
	p := prices{most: price, least: price, bonus: s.zeros, slack: price / 2, reach: price / 2, children: 6}
	if s.wide() {
		p.slack, p.reach = price/10, price/4
	}
	path := s.pathTo(s.search(c0, energy, &p))
	for i, id := range path {
		path[i] = s.nodes[id].atom
	}
	return path
}

// search fills nodes, level by level, and returns the one of least cost.
func (s *Searcher) search(c0 []float64, energy float64, p *prices) (best int32) {
	s.nodes = append(s.nodes[:0], node{candidate: candidate{cost: energy}, energy: energy, direction: none})
	s.tableau, s.children = s.choose(energy, p), s.width
	if s.M >= manyAtoms {
		s.children = min(s.width, p.children)
	}
	var crowded bool // whether a level has had to leave a support out
	var first int32  // where the last level starts
	// Once the atoms alone cost more than the best support, no larger one can win.
	for depth := 1; depth <= min(s.N, s.M) && float64(depth)*p.least < s.nodes[best].cost; depth++ {
		end := int32(len(s.nodes))
		s.next.reset()
		switch {
		case depth == 1:
			s.tableau.start(c0, energy, p)
		case crowded:
			s.tableau.grow(first, p.most, s.nodes[best].cost+p.reach)
		default:
			s.tableau.grow(first, p.most, math.Inf(1))
		}
		if len(s.next.kept) == 0 {
			break
		}
		s.tableau.admit()
		crowded = crowded || s.next.full()
		cheapest := &s.nodes[end]
		if cheapest.cost < s.nodes[best].cost {
			best = end
		}
		// Gains shrink as a support grows, so a level that loses clearly ends the search.
		// A beam that has held every support goes on to the loop's exact bound instead.
		if crowded && cheapest.cost > s.nodes[best].cost+p.slack || cheapest.energy <= gram.Negligible*energy {
			break
		}
		first = end
	}
	return best
}

// pathTo returns the nodes from the first atom's down to id. It lasts until the next call.
func (s *Searcher) pathTo(id int32) []int32 {
	nodes := s.nodes
	depth := int(nodes[id].depth)
	path := slices.Grow(s.path[:0], depth)[:depth]
	for t := depth - 1; t >= 0; t-- {
		path[t], id = id, nodes[id].parent
	}
	s.path = path
	return path
}
