package beam

import (
	"math"
	"slices"

	"gvcsr/internal/num/kernel"
)

// margins are in bits above the best estimated cost. The estimate knows neither
// the rounding errors nor the levels' code lengths, so it can be off by several bits.
type margins struct {
	slack, reach float64 // as in prices
	finalist     float64 // for a support to be quantised and priced exactly
}

func (s *Searcher) margins() margins {
	if s.wide() { // it has more supports whose rounding may turn out well
		return margins{slack: 0, reach: 4, finalist: 8}
	}
	return margins{slack: 2, reach: 4, finalist: 4}
}

const (
	leaderSlack = 12 // the finalist's margin for the best support of each size
	nudgeSlack  = 3  // the most bits that changing a level by one is expected to save
)

// MaxLevel keeps levels within int32 and within what the codecs can write.
const MaxLevel = 1<<29 - 1

// Rate gives the exact code length of a block: ascending atoms and their nonzero levels.
type Rate interface {
	Bits(index, level []int32) float64
}

// Cost is the objective ‖s − D·level·Step‖² + Lambda·Rate.Bits.
type Cost struct {
	Step, Lambda float64
	// AtomBits estimates what each atom adds to a block's code length, with its
	// level and sign. It steers the search. A Searcher notices a new slice or
	// Lambda, but not a change within the slice.
	AtomBits []float64
	Rate     Rate
}

// quantiser is the scratch space of the quantised search.
type quantiser struct {
	cost   Cost
	prices prices

	c0, target  []float64
	trial, best block
}

// block is a quantised code.
type block struct {
	index, level []int32
	error, cost  float64
}

// insert adds an atom in its place, unless its level is zero.
func (b *block) insert(j, level int32) {
	if level == 0 {
		return
	}
	at := len(b.index)
	b.index, b.level = append(b.index, 0), append(b.level, 0)
	for ; at > 0 && b.index[at-1] > j; at-- {
		b.index[at], b.level[at] = b.index[at-1], b.level[at-1]
	}
	b.index[at], b.level[at] = j, level
}

func (b *block) reset(squaredError float64) {
	b.index, b.level, b.error = b.index[:0], b.level[:0], squaredError
}

// Quantised returns the code of least cost that the search finds. The slices last until the next search.
func (s *Searcher) Quantised(signal []float64, cost Cost) (index, level []int32, total float64) {
	if s.c0 == nil {
		s.c0 = s.Vector()
	}
	s.Project(s.c0, signal)
	return s.QuantisedFrom(s.c0, kernel.Dot(signal, signal), cost)
}

// QuantisedFrom is Quantised for a caller that has c0 = Dᵀs and energy = ‖s‖².
func (s *Searcher) QuantisedFrom(c0 []float64, energy float64, cost Cost) (index, level []int32, total float64) {
	s.setCost(cost)
	s.best.reset(energy)
	s.best.cost = energy + float64(cost.Lambda*cost.Rate.Bits(nil, nil))

	best := s.search(c0, energy, s.prices)
	least := s.nodes[best].cost
	for id := 1; id < len(s.nodes); id++ {
		slack := s.margins().finalist
		if s.nodes[id].depth != s.nodes[id-1].depth {
			slack = leaderSlack
		}
		if s.nodes[id].cost <= least+float64(slack*cost.Lambda) {
			s.round(int32(id))
			s.try()
		}
	}
	for range s.N {
		if !s.nudge(c0) {
			break
		}
	}
	return s.best.index, s.best.level, s.best.cost
}

// setCost prices each atom at its bits plus the expected rounding error Δ²/12.
func (s *Searcher) setCost(c Cost) {
	same := s.prices.bonus != nil && &c.AtomBits[0] == &s.cost.AtomBits[0] && c.Lambda == s.cost.Lambda && c.Step == s.cost.Step
	if s.cost = c; same {
		return
	}
	if s.prices.bonus == nil {
		s.prices.bonus = s.Vector()
	}
	least, most := c.AtomBits[0], c.AtomBits[0]
	for _, bits := range c.AtomBits { // slices.Min and Max, which look out for NaN, are slow
		if bits < least {
			least = bits
		} else if bits > most {
			most = bits
		}
	}
	for j, bits := range c.AtomBits {
		s.prices.bonus[j] = c.Lambda * (most - bits)
	}
	noise := c.Step * c.Step / 12
	s.prices.slack, s.prices.reach = float64(s.margins().slack*c.Lambda), float64(s.margins().reach*c.Lambda)
	s.prices.most = float64(c.Lambda*most) + noise
	s.prices.least = float64(c.Lambda*least) + noise
}

// round quantises a node's fit into the trial, from the last atom to the first.
// Each level makes up for the rounding of those before it (Babai's nearest plane).
func (s *Searcher) round(id int32) {
	line := s.lineage(id)
	s.trial.reset(s.nodes[id].energy)
	s.target = s.target[:0]
	for _, a := range line {
		s.target = append(s.target, s.nodes[a].along)
	}
	for t, a := range slices.Backward(line) {
		level := min(max(math.RoundToEven(s.target[t]/s.cost.Step), -MaxLevel), MaxLevel)
		value := float64(level * s.cost.Step)
		s.trial.error += float64(s.nodes[a].pivot * (s.target[t] - value) * (s.target[t] - value))
		s.trial.insert(s.nodes[a].atom, int32(level))
		for i, l := range s.row(a, line[:t]) {
			s.target[i] -= float64(l * value)
		}
	}
}

// try prices the trial, and makes it the best if it is.
func (s *Searcher) try() bool {
	t := &s.trial
	t.cost = t.error + float64(s.cost.Lambda*s.cost.Rate.Bits(t.index, t.level))
	if !(t.cost < s.best.cost) {
		return false
	}
	s.trial, s.best = s.best, s.trial
	return true
}

// nudge moves one level of the best code by one, if any such move lowers the cost.
func (s *Searcher) nudge(c0 []float64) bool {
	step := s.cost.Step
	for i, j := range s.best.index {
		gradient, row := c0[j], s.Row(j) // the atom's correlation with the residual
		for k, other := range s.best.index {
			gradient -= float64(row[other] * float64(s.best.level[k]) * step)
		}
		old := s.best.level[i]
		for _, level := range [...]int32{old - 1, old + 1} {
			move := float64(float64(level-old) * step)
			rise, allowed := float64(move*(float64(move*row[j])-float64(2*gradient))), float64(nudgeSlack*s.cost.Lambda)
			if level == 0 {
				allowed += float64(s.cost.Lambda * s.cost.AtomBits[j])
			} else if (level > old) == (old > 0) {
				allowed /= nudgeSlack // a larger level seldom costs less
			}
			if rise >= allowed || max(level, -level) > MaxLevel {
				continue
			}
			s.trial.reset(s.best.error + rise)
			for k, other := range s.best.index {
				if k != i {
					s.trial.insert(other, s.best.level[k])
				}
			}
			if s.trial.insert(j, level); s.try() {
				return true
			}
		}
	}
	return false
}
