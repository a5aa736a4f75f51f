package beam

import (
	"math"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
)

// A tableau holds, for each support in the beam, what gram.Path holds for one:
// every atom's correlation with the residual, and its squared norm outside the span.
// Nodes are scored in the order of their numbers, and only the last two levels are kept.
type tableau interface {
	// start scores the atoms for the empty support.
	start(c0, bonus []float64, energy float64)
	// expand scores them for node id, given its ancestors and its row of L.
	expand(id int32, n *node, ancestors []int32, row []float64)
	// offer hands the children of the node that was scored last to the next level.
	// While that has room, only about the best brood of them are offered. It returns the best score.
	offer(next *level, id int32, n *node, price float64, brood int) (peak float64)
	// fit returns an atom's correlation and squared norm for a node whose child was kept.
	fit(id, atom int32) (corr, pivot float64)
	// direction returns the dot product of an atom with the orthogonalised last atom of such a node.
	direction(id, atom int32) float64
}

// A wide beam over many atoms is bound by memory and by division, so it runs in
// float32. That errs by about 2⁻²³ of a signal's energy, which must be small beside a price.
const (
	singleRange = 1 << 15 // bounds energy ÷ price, and the diagonal of DᵀD with its ridge
	singleFloor = 1e-4    // gram.Dependent for float32
)

// choose returns the tableau for a signal.
func (s *Searcher) choose(energy, price float64) tableau {
	if s.wide() && s.M >= manyAtoms && energy < singleRange*price && s.Diagonal[0] < singleRange {
		if s.single == nil {
			s.single = newSingle(s.Space, s.width)
		}
		return s.single
	}
	if s.double == nil {
		s.double = newDouble(s.Space, s.width)
	}
	return s.double
}

// vectors is a tableau in one precision.
type vectors[T float32 | float64] struct {
	precision[T]
	keys []uint64

	scale, unscale float64 // of correlations: a power of two, and its inverse
	states         [2][]T
	directions     []T
	places         []place // of each scored node
	free           place   // for the next; a node without children leaves it free, and in the cache
	diagonal       []T
	score, bonus   []T
	peak           T // the largest score
	zeros, weight  []T
	found, index   []int32
}

// place says where a node's vectors are.
type place struct {
	depth            int
	state, direction int32
}

// precision is what differs between the two tableaux.
type precision[T float32 | float64] struct {
	gram    []T
	stride  int
	floor   T
	combine func(dst, start, rows []T, stride int, index []int32, weight []T)
	deflate func(score, dst, src, u, bonus []T, step, inverse, floor T) T
	above   func(dst []int32, x []T, limit T) []int32
}

func newDouble(s *Space, width int) tableau {
	combine := func(dst, start, rows []float64, stride int, index []int32, weight []float64) {
		kernel.Combine(dst, start, rows, stride, index, weight)
	}
	return newVectors(s, width, precision[float64]{s.Gram, s.Stride, gram.Dependent, combine, kernel.Deflate, kernel.Above})
}

func newSingle(s *Space, width int) tableau {
	return newVectors(s, width, precision[float32]{s.gram32(), kernel.Pad32(s.M), singleFloor, kernel.Combine32, kernel.Deflate32, kernel.Above32})
}

func newVectors[T float32 | float64](s *Space, width int, p precision[T]) *vectors[T] {
	rows := func(n int) []T { return kernel.Aligned[T](n * p.stride) }
	v := &vectors[T]{
		precision: p, keys: s.keys, states: [2][]T{rows(2 * width), rows(2 * width)},
		diagonal: rows(1), score: rows(1), bonus: rows(1), zeros: rows(1),
	}
	convert(v.diagonal, s.Diagonal[:s.M], 1)
	return v
}

func convert[T float32 | float64](dst []T, x []float64, scale float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = T(v * scale)
	}
}

func (v *vectors[T]) state(id int32) []T {
	p := v.places[id]
	return v.states[p.depth&1][2*int(p.state)*v.stride:][:2*v.stride]
}

// maxShift keeps the square of the scale finite.
const maxShift = 500

func (v *vectors[T]) start(c0, bonus []float64, energy float64) {
	// Scaling by a power of two loses nothing, and keeps the scores within the range of float32.
	_, exponent := math.Frexp(energy)
	exponent = min(max(exponent/2, -maxShift), maxShift)
	v.scale, v.unscale = math.Ldexp(1, -exponent), math.Ldexp(1, exponent)
	v.places, v.free = append(v.places[:0], place{}), place{}
	state, m := v.state(0), len(v.keys)
	convert(state, c0[:m], v.scale)
	copy(state[v.stride:], v.diagonal)
	convert(v.bonus, bonus[:m], v.scale*v.scale)
	v.peak = v.deflate(v.score, state, state, v.zeros, v.bonus, 0, 0, v.floor)
}

func (v *vectors[T]) expand(id int32, n *node, ancestors []int32, row []float64) {
	if n.depth > v.free.depth {
		v.free.depth, v.free.state = n.depth, 0
	}
	v.places, v.index, v.weight = append(v.places, v.free), v.index[:0], v.weight[:0]
	for i, a := range ancestors {
		v.index, v.weight = append(v.index, v.places[a].direction), append(v.weight, T(row[i]))
	}
	at := int(v.free.direction) * v.stride
	v.directions = gram.Grow(v.directions, at+v.stride)
	u := v.directions[at:][:v.stride]
	v.combine(u, v.gram[int(n.atom)*v.stride:], v.directions, v.stride, v.index, v.weight)
	v.peak = v.deflate(v.score, v.state(id), v.state(n.parent), u, v.bonus, T(n.along*v.scale), T(1/n.pivot), v.floor)
}

func (v *vectors[T]) offer(next *level, id int32, n *node, price float64, brood int) (peak float64) {
	base, unit := n.cost+price, v.unscale*v.unscale
	peak = float64(float64(v.peak) * unit)
	if !next.full() {
		v.found = v.top(brood)
	} else if limit := (base - next.worst()) * v.scale * v.scale; float64(v.peak) > limit {
		v.found = v.above(v.found[:0], v.score, max(T(limit), tiny))
	} else {
		return peak
	}
	var fertile bool
	for _, j := range v.found {
		c := candidate{cost: base - float64(float64(v.score[j])*unit), key: n.key ^ v.keys[j], parent: id, atom: j}
		fertile = next.keep(c) || fertile
	}
	if fertile {
		v.free.state++
		v.free.direction++
	}
	return peak
}

// tiny parts the scores of usable atoms from the zeros of the others.
const tiny = 0x1p-120

// top returns atoms among which are the k best, and few more.
func (v *vectors[T]) top(k int) []int32 {
	for share := T(0.7); share > 0.02; share *= 0.75 {
		if v.found = v.above(v.found[:0], v.score, max(share*v.peak, tiny)); len(v.found) >= k {
			return v.found
		}
	}
	return v.above(v.found[:0], v.score, tiny)
}

func (v *vectors[T]) fit(id, atom int32) (corr, pivot float64) {
	state := v.state(id)
	return float64(state[atom]) * v.unscale, float64(state[v.stride+int(atom)])
}

func (v *vectors[T]) direction(id, atom int32) float64 {
	return float64(v.directions[int(v.places[id].direction)*v.stride+int(atom)])
}
