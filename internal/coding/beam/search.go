// Package beam searches for a signal's support level by level, keeping the best
// few supports of each size. Each support grows by the steps of orthogonal least
// squares, so a width of 1 is gram.Path.
package beam

import (
	"math"
	"slices"

	"gvcsr/internal/coding/gram"
)

// MaxWidth bounds the width of a beam.
const MaxWidth = 1024

// Among many atoms, the first supports of a level would fill the next with
// children that are much alike. Taking few from each is faster and finds better codes.
const (
	manyAtoms   = 128
	fewChildren = 6
)

// node is a support: its parent's and one more atom. Node 0 is the empty one.
type node struct {
	candidate
	energy       float64 // the squared error of its least-squares fit
	along, pivot float64 // of its last atom, as in gram.Path
	depth        int
	row          int // where its row of L starts in rows, or −1
}

// prices say what each atom costs: most − bonus[j].
type prices struct {
	most, least float64
	bonus       []float64
	// slack is how far above the best cost a level may be for the search to go on.
	slack float64
	// reach, at least slack, is how far above the best cost a support may still be of use.
	reach float64
}

// Searcher is one goroutine's scratch space.
type Searcher struct {
	*Space
	width, brood int

	nodes []node
	rows  []float64
	next  level

	tableau        // of the current search: one of the next two, each made on first use
	double, single tableau

	zeros []float64
	line  []int32
	quantiser
}

// NewSearcher returns a searcher that keeps width supports of each size, from 1 to MaxWidth.
func (s *Space) NewSearcher(width int) *Searcher {
	brood := width
	if s.M >= manyAtoms {
		brood = min(width, fewChildren)
	}
	return &Searcher{Space: s, width: width, brood: brood, next: newLevel(width), zeros: s.Vector()}
}

// wide reports whether the beam is wide enough for float32 to pay, and to seldom pass a poor level before a good one.
func (s *Searcher) wide() bool { return s.width >= 4 }

// Support returns the support with the least squared error plus price for each
// atom, in the order chosen. It lasts until the next search.
func (s *Searcher) Support(c0 []float64, energy, price float64) []int32 {
	p := prices{most: price, least: price, bonus: s.zeros, slack: price / 2, reach: price / 2}
	if s.wide() {
		p.slack, p.reach = price/10, price/4
	}
	best := s.search(c0, energy, p)
	line := s.lineage(best)
	for i, id := range line {
		line[i] = s.nodes[id].atom
	}
	return line
}

// search fills nodes, level by level, and returns the one of least cost.
func (s *Searcher) search(c0 []float64, energy float64, p prices) (best int32) {
	s.nodes = append(s.nodes[:0], node{candidate: candidate{cost: energy}, energy: energy})
	s.rows, s.tableau = s.rows[:0], s.choose(energy, p.most)
	var crowded bool // whether a level has had to leave a support out
	var first int32  // where the last level starts
	for depth := 1; depth <= min(s.N, s.M) && float64(depth)*p.least < s.nodes[best].cost; depth++ {
		end := int32(len(s.nodes))
		s.next.reset()
		if depth == 1 {
			s.start(c0, p.bonus, energy)
			s.offer(&s.next, 0, &s.nodes[0], p.most, s.width)
		} else if crowded {
			s.grow(first, p.most, s.nodes[best].cost+p.reach)
		} else {
			s.grow(first, p.most, math.Inf(1))
		}
		if len(s.next.kept) == 0 {
			break
		}
		for _, c := range s.next.kept {
			corr, pivot := s.fit(c.parent, c.atom)
			s.nodes = append(s.nodes, node{c, s.nodes[c.parent].energy - corr*corr/pivot, corr / pivot, pivot, depth, -1})
		}
		crowded = crowded || s.next.full()
		leader := &s.nodes[end]
		if leader.cost < s.nodes[best].cost {
			best = end
		}
		// Gains shrink as a support grows, so a level that loses clearly ends the search.
		// A beam that has held every support goes on to the loop's exact bound instead.
		if crowded && leader.cost > s.nodes[best].cost+p.slack || leader.energy <= gram.Negligible*energy {
			break
		}
		first = end
	}
	return best
}

// patience is how many supports of a level are extended whatever their prospects.
const patience = 8

// grow offers the children of the last level, which starts at first. It gives up
// once even the largest gain so far would leave them all above hopeless.
func (s *Searcher) grow(first int32, price, hopeless float64) {
	var gain float64
	for id := first; int(id) < len(s.nodes); id++ {
		n := &s.nodes[id]
		if id-first >= patience && n.cost+price-gain > hopeless && len(s.next.kept) > 0 && s.next.kept[0].cost > hopeless {
			return
		}
		ancestors := s.lineage(n.parent)
		s.expand(id, n, ancestors, s.row(id, ancestors))
		gain = max(gain, s.offer(&s.next, id, n, price, s.brood))
	}
}

// lineage returns the nodes from the first atom's down to id.
func (s *Searcher) lineage(id int32) []int32 {
	depth := s.nodes[id].depth
	s.line = slices.Grow(s.line[:0], depth)[:depth]
	for ; id != 0; id = s.nodes[id].parent {
		depth--
		s.line[depth] = id
	}
	return s.line
}

// row returns a node's row of L, given its ancestors.
func (s *Searcher) row(id int32, ancestors []int32) []float64 {
	n := &s.nodes[id]
	if n.row < 0 {
		n.row = len(s.rows)
		for _, a := range ancestors {
			s.rows = append(s.rows, s.direction(a, n.atom)/s.nodes[a].pivot)
		}
	}
	return s.rows[n.row:][:len(ancestors)]
}
