package beam

import (
	"math"
	"math/bits"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
)

// A tableau holds, for the supports in the beam, what gram.Path holds for one. A node's
// state is every atom's correlation c with the residual, and then its squared norm n
// outside the span. Its direction is Dᵀq. An atom's score is c²/n, which is how much
// adding it lowers the squared error, plus its bonus.
type tableau interface {
	// start offers the supports of one atom to the next level.
	start(c0 []float64, energy float64, p *prices)
	// grow offers the children of the last level, which starts at node first. It gives
	// up once even the largest score so far would leave them all above hopeless.
	grow(first int32, price, hopeless float64)
	// admit appends the next level to the nodes.
	admit()
	// row sets dst to the row of L for an atom that follows the given nodes.
	row(dst []float64, atom int32, ancestors []int32)
}

// A wide beam over many atoms is bound by its vector loops, so it runs in float32, as do rough prices.
// That errs by about 2⁻²³ of a signal's energy, which must be small beside a price.
const (
	singleRange = 1 << 15 // bounds energy ÷ price, and the diagonal of DᵀD with its ridge
	singleFloor = 1e-4    // gram.Dependent for float32
)

// choose returns the tableau for a signal.
func (s *Searcher) choose(energy float64, p *prices) tableau {
	pays := p.rough || s.wide() && s.M >= manyAtoms
	if pays && energy < singleRange*p.most && s.Diagonal[0] < singleRange {
		if s.single == nil {
			s.single = newVectors(s, precision[float32]{
				s.Gram32(), kernel.Pad32(s.M), singleFloor, kernel.Narrow, kernel.Extend32, kernel.Above32,
			})
		}
		return s.single
	}
	if s.double == nil {
		s.double = newDouble(s)
	}
	return s.double
}

func newDouble(s *Searcher) tableau {
	return newVectors(s, precision[float64]{s.Gram, s.Stride, gram.Dependent, scaled, kernel.Extend, kernel.Above})
}

// precision is what differs between the two tableaux.
type precision[T float32 | float64] struct {
	gram    []T
	stride  int
	floor   T
	convert func(dst []T, x []float64, scale float64)
	extend  func(*kernel.Extension[T]) T
	above   func(dst []int32, x []T, limit T) []int32
}

// vectors is a tableau in one precision.
type vectors[T float32 | float64] struct {
	precision[T]
	s    *Searcher
	step kernel.Extension[T] // its Rows are the directions, which last for the whole search

	scale, unscale float64 // of correlations: a power of two, and its inverse

	// Only two levels need their states, so even and odd depths take turns. A node that gets
	// no child into the next level leaves both its places to the next node, and so in the cache.
	states                   [2][]T
	freeState, freeDirection int32

	// byEdge finds a node by the hash of its parent and atom. It is never cleared, so an entry is only a guess.
	byEdge []int32

	root, ones []T     // the state of the empty support before the ridge, and a 1 for each atom
	index      []int32 // index and weight have room for a whole row of L
	weight     []T
}

func newVectors[T float32 | float64](s *Searcher, p precision[T]) *vectors[T] {
	rows := func(n int) []T { return kernel.Aligned[T](n * p.stride) }
	v := &vectors[T]{
		precision: p, s: s, step: kernel.Extension[T]{Rows: rows(1), Score: rows(1), Bonus: rows(1), Floor: p.floor},
		states: [2][]T{rows(2 * s.width), rows(2 * s.width)}, byEdge: make([]int32, 16<<bits.Len(uint(s.width))),
		root: rows(2), ones: rows(1), index: make([]int32, s.N), weight: make([]T, s.N),
	}
	v.convert(v.root[p.stride:], s.Diagonal[:s.M], 1)
	for j := range s.M {
		v.ones[j] = 1
	}
	return v
}

// scaled is kernel.Narrow for float64.
func scaled(dst, x []float64, scale float64) {
	clear(dst[:len(x)])
	kernel.Axpy(scale, x, dst)
}

func (v *vectors[T]) state(n *node) []T {
	return v.states[n.depth&1][2*int(n.state)*v.stride:][:2*v.stride]
}

// maxShift keeps the square of the scale finite.
const maxShift = 500

func (v *vectors[T]) start(c0 []float64, energy float64, p *prices) {
	// Scaling by a power of two loses nothing, and keeps the scores within the range of float32.
	_, exponent := math.Frexp(energy)
	exponent = min(max(exponent/2, -maxShift), maxShift)
	v.scale, v.unscale = math.Ldexp(1, -exponent), math.Ldexp(1, exponent)
	e, m := &v.step, v.s.M
	v.convert(v.root, c0[:m], v.scale)
	v.convert(e.Bonus, p.bonus[:m], v.scale*v.scale)

	v.freeDirection = 0
	e.U, e.Start, e.Index = e.Rows[:v.stride], v.ones, nil // a step of 0 along ones only adds the ridge, and scores
	e.Dst, e.Src, e.Step, e.Inverse = v.state(&v.s.nodes[0]), v.root, 0, T(-p.ridge)
	v.offer(0, p.most, v.s.width)
}

// patience is how many supports of a level are extended whatever their prospects.
const patience = 2

func (v *vectors[T]) grow(first int32, price, hopeless float64) {
	nodes, next, e := v.s.nodes, &v.s.next, &v.step
	v.freeState = 0
	var most float64
	for id := first; int(id) < len(nodes); id++ {
		n := &nodes[id]
		if id-first >= patience && n.cost+price-most > hopeless && len(next.kept) > 0 && next.kept[0].cost > hopeless {
			return
		}
		n.state = v.freeState
		v.orthogonalise(id)
		e.Dst, e.Src, e.Step, e.Inverse = v.state(n), v.state(&nodes[n.parent]), T(n.along*v.scale), T(1/n.pivot)
		// The direction lacks the search's ridge, so it would leave its own atom a part outside the span.
		own := &e.Src[v.stride+int(n.atom)]
		*own = 0
		peak, hasChild := v.offer(id, price, v.s.children)
		*own = T(n.pivot)
		if peak > most {
			most = peak
		}
		if hasChild {
			n.direction, *v.edge(n.parent, n.atom) = v.freeDirection, id
			v.freeState++
			v.freeDirection++
		}
	}
}

func (v *vectors[T]) edge(parent, atom int32) *int32 {
	return &v.byEdge[(int(parent)*40503+int(atom))&(len(v.byEdge)-1)]
}

// orthogonalise prepares the step for a node's direction: its atom's row of DᵀD, less
// its ancestors' directions weighted by its row of L, the oldest first. If an ancestor
// has a child by the same atom, that child's direction is a partial sum, to the bit.
func (v *vectors[T]) orthogonalise(id int32) {
	nodes, e, stride := v.s.nodes, &v.step, v.stride
	at := int(v.freeDirection) * stride
	if at+stride > len(e.Rows) {
		e.Rows = gram.Grow(e.Rows, at+stride)
	}
	atom, rows, index, weight := nodes[id].atom, e.Rows, v.index, v.weight
	start, t := v.gram[int(atom)*stride:], len(index)
	for a := &nodes[nodes[id].parent]; a.depth > 0; a = &nodes[a.parent] {
		t--
		index[t], weight[t] = a.direction, T(float64(rows[int(a.direction)*stride+int(atom)])/a.pivot)
		if other := *v.edge(a.parent, atom); other < id {
			if o := &nodes[other]; o.parent == a.parent && o.atom == atom && o.direction != none {
				start = rows[int(o.direction)*stride:]
				break
			}
		}
	}
	e.U, e.Start, e.Index, e.Weight = rows[at:at+stride], start, index[t:], weight[t:]
}

// tiny parts the scores of usable atoms from the zeros of the others.
const tiny = 0x1p-120

// offer does the prepared step for node id, and hands its children to the next level:
// about the given number while that has room, and later all that beat its worst.
func (v *vectors[T]) offer(id int32, price float64, children int) (peak float64, kept bool) {
	n, next, e := &v.s.nodes[id], &v.s.next, &v.step
	base, unit := n.cost+price, v.unscale*v.unscale
	if next.full() {
		limit := (base - next.worst()) * v.scale * v.scale
		e.Limit = T(limit)
		if e.Limit < tiny {
			e.Limit = tiny
		}
		peak = float64(v.extend(e))
		if !(peak > limit) {
			return float64(peak * unit), false
		}
	} else {
		e.Limit = T(math.Inf(1))
		peak = float64(v.extend(e))
		v.top(children, T(peak))
	}
	for _, j := range e.Found {
		c := candidate{cost: base - float64(float64(e.Score[j])*unit), key: n.key ^ v.s.keys[j], parent: id, atom: j}
		if next.keep(c) {
			kept = true
		}
	}
	return float64(peak * unit), kept
}

// top finds atoms among which are the k best, and few more.
func (v *vectors[T]) top(k int, peak T) {
	e := &v.step
	share := T(0.85)
	if k == 1 {
		share = 1
	}
	for ; share > 0.02; share *= 0.8 {
		e.Found = v.above(e.Found[:0], e.Score, max(share*peak, tiny))
		if len(e.Found) >= k {
			return
		}
	}
	e.Found = v.above(e.Found[:0], e.Score, tiny)
}

func (v *vectors[T]) admit() {
	kept, first := v.s.next.kept, len(v.s.nodes)
	nodes := slices.Grow(v.s.nodes, len(kept))[:first+len(kept)]
	for i := range kept {
		n, parent := &nodes[first+i], &nodes[kept[i].parent]
		n.candidate = kept[i]
		state := v.state(parent)
		c, pivot := float64(state[n.atom])*v.unscale, float64(state[v.stride+int(n.atom)])
		n.energy, n.along, n.pivot = parent.energy-c*c/pivot, c/pivot, pivot
		n.depth, n.state, n.direction, n.row = parent.depth+1, none, none, none
	}
	v.s.nodes = nodes
}

func (v *vectors[T]) row(dst []float64, atom int32, ancestors []int32) {
	nodes, column := v.s.nodes, v.step.Rows[atom:]
	for t, id := range ancestors {
		a := &nodes[id]
		dst[t] = float64(column[int(a.direction)*v.stride]) / a.pivot
	}
}
