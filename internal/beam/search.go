// Package beam searches for a signal's support level by level, keeping the best
// few supports of each size. Each support grows by the steps of orthogonal least
// squares, so a width of 1 is frame.Path.
package beam

import (
	"context"
	"math/rand/v2"
	"slices"

	"gvcsr/internal/frame"
	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// MaxWidth bounds the width of a beam.
const MaxWidth = 1024

// Space is a dictionary prepared for searching. Goroutines may share it.
type Space struct {
	*frame.Frame
	keys []uint64 // a support's key is the XOR of its atoms', whatever their order
}

// NewSpace prepares d, with ridge added to the diagonal of DᵀD.
func NewSpace(d *sparse.Dictionary, ridge float64) *Space {
	f, _ := frame.New(context.Background(), d, ridge) // fails only when its context ends
	return Over(f)
}

// Over is NewSpace for a caller that has the frame.
func Over(f *frame.Frame) *Space {
	s, random := &Space{Frame: f, keys: make([]uint64, f.M)}, rand.NewPCG(1, 1)
	for j := range s.keys {
		s.keys[j] = random.Uint64()
	}
	return s
}

// node is a support: its parent's and one more atom. Node 0 is the empty one.
type node struct {
	candidate
	energy       float64 // the squared error of its least-squares fit
	along, pivot float64 // of its last atom, as in frame.Path
	depth        int
	row          int // where its row of L starts in rows, or −1
}

// candidate is a support that competes for a place in the beam.
type candidate struct {
	cost         float64 // the squared error plus the atoms' prices
	key          uint64
	parent, atom int32
}

// prices say what each atom costs: most − bonus[j].
type prices struct {
	most, least float64
	bonus       []float64
	// slack is how far above the best cost a level may be for the search to go on.
	slack float64
}

// Searcher is one goroutine's scratch space.
type Searcher struct {
	*Space
	width int

	nodes      []node
	directions []float64 // row i belongs to node i, as in frame.Path
	rows       []float64
	states     [2][]float64 // of the last two levels
	score      []float64
	zeros      []float64
	kept       []candidate // the next level, best first
	crowded    bool        // whether a level has had to leave a support out

	found, line []int32
	quantiser
}

// NewSearcher returns a searcher that keeps width supports of each size, from 1 to MaxWidth.
func (s *Space) NewSearcher(width int) *Searcher {
	state := func() []float64 { return kernel.Aligned[float64](2 * width * s.Stride) }
	return &Searcher{Space: s, width: width, states: [2][]float64{state(), state()}, score: s.Vector(), zeros: s.Vector()}
}

// Support returns the support with the least squared error plus price for each
// atom, in the order chosen. It lasts until the next search.
func (s *Searcher) Support(c0 []float64, energy, price float64) []int32 {
	best := s.search(c0, energy, prices{most: price, least: price, bonus: s.zeros, slack: price / 2})
	line := s.lineage(best)
	for i, id := range line {
		line[i] = s.nodes[id].atom
	}
	return line
}

// search fills nodes, level by level, and returns the one of least cost.
func (s *Searcher) search(c0 []float64, energy float64, p prices) (best int32) {
	s.nodes = append(s.nodes[:0], node{candidate: candidate{cost: energy}, energy: energy})
	s.rows, s.crowded = s.rows[:0], false
	first, before := int32(0), int32(0) // where this level and the one before start
	for depth := 1; depth <= min(s.N, s.M) && float64(depth)*p.least < s.nodes[best].cost; depth++ {
		end := int32(len(s.nodes))
		s.directions, s.kept = frame.Grow(s.directions, int(end)*s.Stride), s.kept[:0]
		for id := first; id < end; id++ {
			state := s.state(depth, id-first)
			var peak float64
			if id == 0 {
				copy(state[copy(state, c0):], s.Diagonal)
				peak = kernel.Deflate(s.score, state, state, s.zeros, p.bonus, 0, 0, frame.Dependent)
			} else {
				peak = s.expand(id, state, s.state(depth-1, s.nodes[id].parent-before), p.bonus)
			}
			s.compete(id, peak, p.most)
		}
		if len(s.kept) == 0 {
			break
		}
		for _, c := range s.kept {
			state := s.state(depth, c.parent-first)
			corr, pivot := state[c.atom], state[s.Stride+int(c.atom)]
			s.nodes = append(s.nodes, node{c, s.nodes[c.parent].energy - corr*corr/pivot, corr / pivot, pivot, depth, -1})
		}
		leader := &s.nodes[end]
		if leader.cost < s.nodes[best].cost {
			best = end
		}
		// Gains shrink as a support grows, so a level that loses clearly ends the search.
		// A beam that has held every support goes on to the loop's exact bound instead.
		if s.crowded && leader.cost > s.nodes[best].cost+p.slack || leader.energy <= frame.Negligible*energy {
			break
		}
		before, first = first, end
	}
	return best
}

func (s *Searcher) state(depth int, slot int32) []float64 {
	return s.states[depth&1][2*int(slot)*s.Stride:][:2*s.Stride]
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
			s.rows = append(s.rows, s.directions[int(a)*s.Stride+int(n.atom)]/s.nodes[a].pivot)
		}
	}
	return s.rows[n.row:][:len(ancestors)]
}

// expand derives a node's state from its parent's, scores its children and returns the best score.
func (s *Searcher) expand(id int32, state, parent, bonus []float64) float64 {
	n, u := &s.nodes[id], s.directions[int(id)*s.Stride:][:s.Stride]
	ancestors := s.lineage(n.parent)
	kernel.Combine(u, s.Row(n.atom), s.directions, s.Stride, ancestors, s.row(id, ancestors))
	return kernel.Deflate(s.score, state, parent, u, bonus, n.along, 1/n.pivot, frame.Dependent)
}

// compete offers the children of a node, whose scores are at hand, to the next level.
func (s *Searcher) compete(id int32, peak, price float64) {
	n := &s.nodes[id]
	base := n.cost + price
	if len(s.kept) < s.width {
		s.found = frame.Top(s.found, s.score, peak, s.width)
	} else if limit := base - s.kept[s.width-1].cost; peak > limit {
		s.found = kernel.Above(s.found[:0], s.score, max(limit, 0x1p-1000))
	} else {
		return
	}
	for _, j := range s.found {
		s.keep(candidate{cost: base - s.score[j], key: n.key ^ s.keys[j], parent: id, atom: j})
	}
}

func (s *Searcher) keep(c candidate) {
	at := len(s.kept)
	if at == s.width && c.cost >= s.kept[at-1].cost {
		return
	}
	for i := range s.kept {
		if s.kept[i].key == c.key {
			return
		}
	}
	if at < s.width {
		s.kept = append(s.kept, c)
		s.crowded = s.crowded || len(s.kept) == s.width
	} else {
		at--
	}
	for ; at > 0 && c.cost < s.kept[at-1].cost; at-- {
		s.kept[at] = s.kept[at-1]
	}
	s.kept[at] = c
}
