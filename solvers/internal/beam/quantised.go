package beam

import (
	"math"
	"slices"

	"gvcsr/internal/kernel"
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
	cheapestSlack = 12 // the finalist's margin for the best support of each size
	nudgeSlack    = 3  // the most bits that changing a level by one is expected to save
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
	// level and sign. It steers the search. A Searcher remembers slices by their
	// address until Step or Lambda changes, so it misses a change within one.
	AtomBits []float64
	Rate     Rate
}

// quantiser is the scratch space of the quantised search.
type quantiser struct {
	cost   Cost
	priced []pricedBits

	// The finalists share their ancestors, so each node's row is computed once a search.
	rows   []float64 // its row of L, with the 1 on the diagonal left unset
	sorted []ranked  // beside that, its atoms in ascending order

	c0, target  []float64
	levels      []int32 // of the trial, in the order that its atoms were chosen
	trial, best block
}

// pricedBits holds the prices that follow from one slice of Cost.AtomBits.
type pricedBits struct {
	atomBits *float64
	prices
}

// maxPriced is enough for the classes of a runlength.Estimate.
const maxPriced = 8

// ranked is an atom, and how many were chosen before it.
type ranked struct{ atom, turn int32 }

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
	p := s.setCost(cost)
	s.best.reset(energy)
	s.best.cost = energy + float64(cost.Lambda*cost.Rate.Bits(nil, nil))

	best := s.search(c0, energy, p)
	nodes := s.nodes
	s.rows, s.sorted = s.rows[:0], s.sorted[:0]
	finalist := nodes[best].cost + float64(s.margins().finalist*cost.Lambda)
	cheapest := nodes[best].cost + float64(cheapestSlack*cost.Lambda)
	for id := 1; id < len(nodes); id++ {
		if n := &nodes[id]; n.cost <= finalist || n.depth != nodes[id-1].depth && n.cost <= cheapest {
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
func (s *Searcher) setCost(c Cost) *prices {
	if c.Lambda != s.cost.Lambda || c.Step != s.cost.Step {
		s.priced = s.priced[:0]
	}
	s.cost = c
	for i := range s.priced {
		if s.priced[i].atomBits == &c.AtomBits[0] {
			return &s.priced[i].prices
		}
	}
	at := len(s.priced) % maxPriced
	s.priced = slices.Grow(s.priced[:at], 1)[:at+1] // which brings back an old bonus to fill
	p := &s.priced[at]
	p.atomBits = &c.AtomBits[0]
	if p.bonus == nil {
		p.bonus = s.Vector()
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
		p.bonus[j] = c.Lambda * (most - bits)
	}
	noise := c.Step * c.Step / 12
	p.slack, p.reach = float64(s.margins().slack*c.Lambda), float64(s.margins().reach*c.Lambda)
	p.most = float64(c.Lambda*most) + noise
	p.least = float64(c.Lambda*least) + noise
	return &p.prices
}

// round quantises a node's fit into the trial, from the last atom to the first.
// Each level makes up for the rounding of those before it (Babai's nearest plane).
func (s *Searcher) round(id int32) {
	path, nodes, step := s.pathTo(id), s.nodes, s.cost.Step
	s.target, s.levels = slices.Grow(s.target[:0], len(path)), slices.Grow(s.levels[:0], len(path))
	target, levels := s.target[:len(path)], s.levels[:len(path)]
	for t, a := range path {
		target[t] = nodes[a].along
		if nodes[a].row == none {
			s.addRow(path[:t+1])
		}
	}
	squaredError := nodes[id].energy
	for t := len(path) - 1; t >= 0; t-- {
		n, x := &nodes[path[t]], target[t]
		level := math.RoundToEven(x / step)
		if math.Abs(level) > MaxLevel {
			level = math.Copysign(MaxLevel, level)
		}
		value := float64(level * step)
		squaredError += float64(n.pivot * (x - value) * (x - value))
		levels[t] = int32(level)
		subtract(target[:t], s.rows[n.row:], value)
	}
	index := slices.Grow(s.trial.index[:0], len(path))[:len(path)]
	level := slices.Grow(s.trial.level[:0], len(path))[:len(path)]
	used := 0
	for _, r := range s.sorted[nodes[id].row:][:len(path)] {
		if q := levels[r.turn]; q != 0 {
			index[used], level[used] = r.atom, q
			used++
		}
	}
	s.trial.index, s.trial.level, s.trial.error = index[:used], level[:used], squaredError
}

// subtract takes a·x from y, rounding the product first.
func subtract(y, x []float64, a float64) {
	for i, v := range x[:len(y)] {
		y[i] -= float64(v * a)
	}
}

// addRow fills rows and sorted for the last node of a path. Its parent must have them.
func (s *Searcher) addRow(path []int32) {
	t, at := len(path)-1, len(s.rows)
	n := &s.nodes[path[t]]
	n.row = int32(at)
	s.rows, s.sorted = slices.Grow(s.rows, t+1)[:at+t+1], slices.Grow(s.sorted, t+1)[:at+t+1]
	s.tableau.row(s.rows[at:], n.atom, path[:t])
	sorted, inherited := s.sorted[at:], s.sorted[s.nodes[n.parent].row:][:t]
	i := 0
	for ; i < t && inherited[i].atom < n.atom; i++ {
		sorted[i] = inherited[i]
	}
	sorted[i] = ranked{n.atom, int32(t)}
	copy(sorted[i+1:], inherited[i:])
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
			rise := float64(move * (float64(move*row[j]) - float64(2*gradient)))
			allowed := float64(nudgeSlack * s.cost.Lambda)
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
			s.trial.insert(j, level)
			if s.try() {
				return true
			}
		}
	}
	return false
}
