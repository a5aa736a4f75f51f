package search

import (
	"math"
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

const (
	states    = format.States
	bins      = format.LevelBins
	unreached = math.MaxInt64 / 2
	// opening is the origin of a path whose first level is at this position.
	opening = states
)

// A move is the best way into a state at one position.
type move struct {
	level int16
	from  uint8
}

// A trellis is the state of a Viterbi search over the quantiser's states. Costs are relative to coding nothing.
type trellis struct {
	histories [2][states + 1]format.LevelHistory // before and after a position, in turn
	costs     [states]int64
	live      uint8 // a bit for each state that is followed
	moves     [dsp.MaxKept * dsp.MaxKept][states]move

	// The rest describes the position in hand.
	next      [states]int64
	into      *[states]move
	logits    [bins]int32
	signPrice int32
	options   [2]option // by the parity of the state
}

// An option holds the two levels around a coefficient, as the lower of them and the change in distortion that
// each brings.
type option struct {
	level  int32
	change [2]int64
}

// quantise replaces best if levels in the given basis cost less. It follows the paths that are within slack, in
// 1/256 bit, of the best.
func (s *residualSearcher) quantise(basis dsp.Basis, slack int64, best *residualChoice) {
	s.Basis = basis
	scan, coefficients := s.Scan(), &s.spectra[basis]
	value := func(i int) int16 { return coefficients[int(scan[i].Y)*s.W+int(scan[i].X)] }
	// Only a coefficient above 1¼ spacings is worth making the last.
	least := int16(min(s.Spacing*5>>8, math.MaxInt16))
	first := len(scan) - 1
	for first >= 0 && dsp.Abs(value(first)) <= least {
		first--
	}
	if first < 0 {
		return
	}

	t, similar := &s.trellis, s.Similar(basis)
	t.live = 0
	lowest := int64(unreached)
	for i := first; i >= 0; i-- {
		p := scan[i]
		before, after := &t.histories[i&1], &t.histories[i&1^1]
		s.approach(similar, p, value(i))
		t.into = &t.moves[i]
		for live := t.live; live != 0; live &= live - 1 {
			state := uint8(bits.TrailingZeros8(live)) & (states - 1)
			s.extend(&before[state], state, p, t.costs[state])
		}
		// A later opening cannot catch up with a path that has already paid off.
		if dsp.Abs(value(i)) > least && lowest > -2*format.OneBit*s.lambda {
			s.CodeLast(s.counter, p)
			s.extend(&before[opening], opening, p, s.lambda*s.counter.Spent())
		}
		lowest = t.advance(before, after, p, format.EndsDiagonal(scan, i), slack*s.lambda)
	}

	s.CodeFlag(s.counter, true)
	s.CodeBasis(s.counter, basis)
	// The energy is that of the rounded coefficients, from which the changes were taken.
	energy := dsp.Energy(s.coefficients(basis), s.Size) << s.coefficientShift()
	cost := energy + lowest + s.lambda*s.counter.Spent()
	if cost >= best.cost {
		return
	}
	levels := t.retrace(lowest, first)
	for i := range levels {
		levels[i] *= value(i)>>15 | 1 // its sign
	}
	*best = residualChoice{format.Residual{Basis: basis, Levels: levels}, cost}
}

// coefficientShift is errorShift for coefficients.
func (s *residualSearcher) coefficientShift() int {
	return (errorShift + 2*(dsp.Fraction-s.Fraction)) & 63
}

// approach works out all that the paths through a position have in common.
func (s *residualSearcher) approach(similar *format.Spectrum, p format.Position, value int16) {
	t, model := &s.trellis, s.counter.Model
	var contexts format.PositionContexts
	contexts.Set(s.ResidualCoder, similar, p)
	weights := func(k int) *[bins]int32 { return (*[bins]int32)(model[contexts.Level[k]:]) }
	a, b, c, d := weights(0), weights(1), weights(2), weights(3)
	t.logits = [bins]int32{ // unrolled, since this is the encoder's innermost work
		a[0] + b[0] + c[0] + d[0],
		a[1] + b[1] + c[1] + d[1],
		a[2] + b[2] + c[2] + d[2],
		a[3] + b[3] + c[3] + d[3],
	}
	opposite := (value < 0) != contexts.Negative
	signLogit := model[contexts.Sign[0]] + model[contexts.Sign[1]]
	t.signPrice = format.Price(signLogit * int32(2*dsp.Int(opposite)-1))

	size := dsp.Abs(int64(value))
	spacings := int32(0)
	if size<<6 >= s.Spacing { // most coefficients are smaller, and skip the division
		spacings = int32(size << 6 / s.Spacing)
	}
	shift := s.coefficientShift()
	for odd := range t.options {
		o := &t.options[odd]
		o.level = min((spacings+int32(odd))>>1, format.MaxLevel-1)
		low, high := s.Magnitude(o.level, uint8(odd)), s.Magnitude(o.level+1, uint8(odd))
		// (size − m)² − size² = m·(m − 2·size)
		o.change = [2]int64{low * (low - 2*size) << shift, high * (high - 2*size) << shift}
	}
	t.next = [states]int64{unreached, unreached, unreached, unreached, unreached, unreached, unreached, unreached}
}

// extend offers the two levels nearest the coefficient, and zero if that is near, to the states they lead to.
func (s *residualSearcher) extend(from *format.LevelHistory, origin uint8, p format.Position, cost int64) {
	t, model := &s.trellis, s.counter.Model
	template, activity := from.Contexts(p)
	o := &t.options[from.State&1]
	offer := func(level int32, change int64, price int32) {
		to := format.NextState(from.State, level)
		total, m := cost+change+s.lambda*int64(price), t.into[to]
		if total < t.next[to] {
			m = move{int16(level), origin}
		}
		t.next[to], t.into[to] = min(total, t.next[to]), m // without a branch
	}

	price := t.signPrice
	if origin != opening { // the last level is known not to be zero
		logit := t.logits[0] + model[template] + model[activity]
		if o.level <= 1 {
			offer(0, 0, format.Price(-logit))
		}
		if o.level == 0 && o.change[1] > 2*format.OneBit*s.lambda {
			return
		}
		price += format.Price(logit)
	}
	for level := int32(1); level <= o.level+1; level++ {
		if level == format.Escape {
			for level = max(level, o.level); level <= o.level+1; level++ {
				from.CodeEscape(s.counter, int(level))
				offer(level, o.change[level-o.level], price+int32(s.counter.Spent()))
			}
			return
		}
		bin := format.Context(min(level, bins-1))
		logit := t.logits[bin] + model[template+bin] + model[activity+bin]
		if level >= o.level {
			offer(level, o.change[level-o.level], price+format.Price(-logit))
		}
		if level <= o.level {
			price += format.Price(logit)
		}
	}
}

// advance takes the best move into each state, drops those beyond slack, and returns the lowest cost.
func (t *trellis) advance(
	before, after *[states + 1]format.LevelHistory, p format.Position, endsDiagonal bool, slack int64,
) int64 {
	n := &t.next
	lowest := min(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7])
	limit := min(lowest+slack, unreached-1)
	t.live = 0
	for state, cost := range n {
		t.live |= uint8(dsp.Int(cost <= limit)) << state
	}
	for live := t.live; live != 0; live &= live - 1 {
		state := bits.TrailingZeros8(live) & (states - 1)
		m := t.into[state]
		t.costs[state] = n[state]
		after[state] = before[m.from]
		after[state].Record(p, int32(m.level), endsDiagonal)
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
		levels = append(levels, m.level)
		state = m.from
	}
	return levels
}
