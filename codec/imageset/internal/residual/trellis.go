package residual

import (
	"math"
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	unreached = math.MaxInt64 / 2
	// opening is the origin of a path whose first level is at this place.
	opening = states
)

// A move is the best way into a state at one place.
type move struct {
	level int16
	from  uint8
}

// A trellis is the state of a Viterbi search over the quantiser's states. Costs
// are relative to coding nothing.
type trellis struct {
	trails [2][states + 1]trail
	costs  [states]int64
	live   uint8 // a bit for each state that is followed
	moves  [transform.MaxKept * transform.MaxKept][states]move

	// The rest describes the place in hand.
	next    [states]int64
	into    *[states]move
	logits  [bins]int32
	sign    int32
	options [2]option // by the parity of the state
}

// An option holds the two levels around a coefficient, as the lower of them and
// the change in distortion that each brings.
type option struct {
	level int32
	gain  [2]int64
}

// quantise replaces best if levels in the given basis cost less. It follows the paths
// that are within slack, in 1/256 bit, of the best.
func (s *Searcher) quantise(basis transform.Basis, slack int64, best *Choice) {
	s.basis = basis
	scan, coefficients := s.scan(), &s.bases[basis]
	value := func(i int) int16 { return coefficients[int(scan[i].y)*s.Size.W+int(scan[i].x)] }
	// Only a coefficient above 1¼ units is worth making the last.
	least := int16(min(s.unit*5>>8, math.MaxInt16))
	first := len(scan) - 1
	for first >= 0 && dsp.Abs(value(first)) <= least {
		first--
	}
	if first < 0 {
		return
	}

	t, predicted := &s.trellis, s.spectrum(basis)
	t.live = 0
	lowest := int64(unreached)
	for i := first; i >= 0; i-- {
		p, trails := scan[i], &t.trails[i&1]
		s.approach(predicted, p, value(i))
		t.into = &t.moves[i]
		for live := t.live; live != 0; live &= live - 1 {
			state := uint8(bits.TrailingZeros8(live)) & (states - 1)
			s.extend(&trails[state], state, p, t.costs[state])
		}
		// A later opening cannot catch up with a path that has already paid off.
		if dsp.Abs(value(i)) > least && lowest > -2*entropy.OneBit*s.lambda {
			s.codeLast(s.counter, int(p.x), 0, 0)
			s.codeLast(s.counter, int(p.y), 1, group(int(p.x)))
			s.extend(&trails[opening], opening, p, s.lambda*s.counter.Spent())
		}
		lowest = t.advance(trails, &t.trails[i&1^1], p, endsDiagonal(scan, i), slack*s.lambda)
	}

	s.codeCoded(s.counter, true)
	s.codeBasis(s.counter, basis)
	// The energy is that of the rounded coefficients, from which the gains were taken.
	energy := dsp.Energy(s.coefficients(basis), s.Size) << s.errorShift()
	if cost := energy + lowest + s.lambda*s.counter.Spent(); cost < best.Cost {
		levels := t.retrace(lowest, first)
		for i := range levels {
			levels[i] *= value(i)>>15 | 1
		}
		*best = Choice{Residual{Basis: basis, Levels: levels}, cost}
	}
}

// approach works out all that the paths through a place have in common.
func (s *Searcher) approach(predicted *spectrum, p place, value int16) {
	t, model := &s.trellis, s.counter.Model
	var set setting
	s.setting(&set, predicted, p)
	a, b, c, d := row(model, set.level[0]), row(model, set.level[1]), row(model, set.level[2]), row(model, set.level[3])
	t.logits = [bins]int32{a[0] + b[0] + c[0] + d[0], a[1] + b[1] + c[1] + d[1], a[2] + b[2] + c[2] + d[2], a[3] + b[3] + c[3] + d[3]}
	t.sign = entropy.Price((model[set.sign[0]] + model[set.sign[1]]) * int32(2*entropy.Int(value < 0 != set.negative)-1))

	size := dsp.Abs(int64(value))
	units := int32(0)
	if size<<6 >= s.unit {
		units = int32(size << 6 / s.unit)
	}
	shift := s.errorShift()
	for odd := range t.options {
		o := &t.options[odd]
		o.level = min((units+int32(odd))>>1, maxLevel-1)
		low, high := s.magnitude(o.level, uint8(odd)), s.magnitude(o.level+1, uint8(odd))
		o.gain = [2]int64{low * (low - 2*size) << shift, high * (high - 2*size) << shift}
	}
	t.next = [states]int64{unreached, unreached, unreached, unreached, unreached, unreached, unreached, unreached}
}

// errorShift is ErrorShift for coefficients.
func (s *Searcher) errorShift() int { return (ErrorShift + 2*(dsp.Fraction-s.fraction)) & 63 }

func row(m entropy.Model, f entropy.Feature) *[bins]int32 { return (*[bins]int32)(m[f : f+bins]) }

// extend offers the two levels nearest the coefficient to the states they lead to.
func (s *Searcher) extend(from *trail, origin uint8, p place, cost int64) {
	t := &s.trellis
	model := s.counter.Model
	near, heat := from.features(p)
	o := &t.options[from.state&1]
	offer := func(level int32, gain int64, price int32) {
		to := successor[from.state&(states-1)][level&1] & (states - 1)
		total, m := cost+gain+s.lambda*int64(price), t.into[to]
		if total < t.next[to] {
			m = move{int16(level), origin}
		}
		t.next[to], t.into[to] = min(total, t.next[to]), m
	}

	price := t.sign
	if origin != opening {
		logit := t.logits[0] + model[near] + model[heat]
		if o.level <= 1 {
			offer(0, 0, entropy.Price(-logit))
		}
		if o.level == 0 && o.gain[1] > 2*entropy.OneBit*s.lambda {
			return
		}
		price += entropy.Price(logit)
	}
	for level := int32(1); level <= o.level+1; level++ {
		if level == escape {
			for level = max(level, o.level); level <= o.level+1; level++ {
				s.counter.Magnitude(int(level-escape), escapeBits, levelBeyond.At(from.heatGrade(), 0, 0))
				offer(level, o.gain[level-o.level], price+int32(s.counter.Spent()))
			}
			return
		}
		bin := min(level, bins-1)
		logit := t.logits[bin] + model[near+entropy.Feature(bin)] + model[heat+entropy.Feature(bin)]
		if level >= o.level {
			offer(level, o.gain[level-o.level], price+entropy.Price(-logit))
		}
		if level <= o.level {
			price += entropy.Price(logit)
		}
	}
}

// advance takes the best move into each state, and returns the lowest cost.
func (t *trellis) advance(before, after *[states + 1]trail, p place, ends bool, slack int64) int64 {
	n := &t.next
	lowest := min(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7])
	limit := min(lowest+slack, unreached-1)
	t.live = 0
	for state, cost := range n {
		t.live |= uint8(entropy.Int(cost <= limit)) << state
	}
	for live := t.live; live != 0; live &= live - 1 {
		state := bits.TrailingZeros8(live) & (states - 1)
		m := t.into[state]
		t.costs[state], after[state] = n[state], before[m.from]
		after[state].pass(p, int32(m.level), ends)
	}
	return lowest
}

// retrace returns the magnitudes along the path that ends at the given cost.
func (t *trellis) retrace(cost int64, first int) []int16 {
	state := uint8(0)
	for t.next[state] != cost {
		state++
	}
	levels := make([]int16, 0, first+1)
	for state != opening {
		m := t.moves[len(levels)][state]
		levels, state = append(levels, m.level), m.from
	}
	return levels
}
