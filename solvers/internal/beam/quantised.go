package beam

import (
	"math"
	"slices"

	"gvcsr/internal/entropy"
	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// margins are in bits above the best estimated cost. The estimate knows neither
// the rounding errors nor the levels' code lengths, so it can be off by several bits.
type margins struct {
	slack, reach float64 // as in prices
	finalist     float64 // for a support to be quantised and priced exactly
	cheapest     float64 // the same for the best support of each size
}

func (s *Searcher) margins() margins {
	if s.wide() { // it has more supports whose rounding may turn out well
		slack := min(max(float64(s.width)/12, 1.5), 3)
		return margins{slack: slack, reach: slack + 1, finalist: 5, cheapest: 10}
	}
	return margins{slack: 1, reach: 1, finalist: 4, cheapest: 6}
}

const (
	nudgeSlack  = 3   // the most bits that changing a level by one is expected to save
	droppedBits = 5.5 // of an atom's price: its usual level, and a margin, since a smaller support is tried anyway
	// onwardWeight discounts the bits of later blocks, since those will adapt their counts too.
	onwardWeight = 0.7
)

// MaxLevel keeps levels within int32 and within what the codecs can write.
const MaxLevel = 1<<29 - 1

// Cost is the objective ‖s − D·level·Step‖² + Lambda·bits. The bits are a block's own, and most
// of what its count adds to later blocks'.
type Cost struct {
	Step, Lambda float64
	// AtomBits estimates what each atom adds to a block's code length, with its
	// level and sign. It steers the search. A Searcher remembers slices by their
	// address until Step or Lambda changes, so it misses a change within one.
	AtomBits []float64
	Rate     *entropy.Rate

	slope float64 // Lambda ÷ Step²
}

// price returns what a block's bits add to its cost.
func (c *Cost) price(b *block) float64 {
	onward := float64(onwardWeight * c.Rate.Onward(len(b.index)))
	return float64(c.Lambda * (c.Rate.Bits(b.index, b.level) + onward))
}

// quantiser is the scratch space of the quantised search.
type quantiser struct {
	cost   Cost
	priced []pricedBits

	// The finalists share their ancestors, so each node's row is computed once a search.
	rows   []float64 // its row of L, with the 1 on the diagonal left unset
	sorted []ranked  // beside that, its atoms in ascending order

	residual, target []float64
	levels           []int32 // of the trial, in the order that its atoms were chosen
	trial, best      block
}

// pricedBits holds the prices that follow from one slice of Cost.AtomBits.
type pricedBits struct {
	atomBits *float64
	prices
}

// maxPriced is enough for the classes of an entropy.Estimate.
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

// Quantised returns the code of least cost that the search finds. It is no worse than the
// patch's earlier code, if there is one. The slices last until the next search.
func (s *Searcher) Quantised(patch *gram.Patch, cost Cost, earlier *sparse.Codes) (index, level []int32) {
	p := s.setCost(cost)
	s.best.reset(patch.Energy)
	s.best.cost = patch.Energy + cost.price(&s.best)
	if patch.K < earlier.K() {
		s.recall(patch, earlier)
	}
	p.ridge = cost.ridge(patch.Energy)
	best := s.search(patch.Correlation, patch.Energy, p)
	nodes, margins := s.nodes, s.margins()
	s.rows, s.sorted = s.rows[:0], s.sorted[:0]
	finalist := nodes[best].cost + float64(margins.finalist*cost.Lambda)
	cheapest := nodes[best].cost + float64(margins.cheapest*cost.Lambda)
	for id := 1; id < len(nodes); id++ {
		if n := &nodes[id]; n.cost <= finalist || n.depth != nodes[id-1].depth && n.cost <= cheapest {
			s.round(int32(id), p.ridge)
			s.try()
		}
	}
	for range s.N {
		if !s.nudge(patch.Signal) {
			break
		}
	}
	return s.best.index, s.best.level
}

// ridge returns the weight of ‖a‖² that stands in for the bits of large levels, which the atoms' prices
// leave out. Bits grow more slowly than squares, so the weight falls as a patch's energy rises.
func (c Cost) ridge(energy float64) float64 {
	const bitsPerStep, mostBits = 0.3, 32 // for a single atom that fits the patch
	energy = max(energy, c.Step*c.Step)
	return c.Lambda * min(bitsPerStep*math.Sqrt(energy)/c.Step, mostBits) / energy
}

// recall tries a patch's earlier code.
func (s *Searcher) recall(patch *gram.Patch, earlier *sparse.Codes) {
	index, value := earlier.At(patch.K)
	if len(index) == 0 {
		return
	}
	s.trial.reset(gram.Residual(s.residual, patch.Signal, s.Dict, index, value))
	s.trial.index = append(s.trial.index, index...)
	for _, v := range value {
		s.trial.level = append(s.trial.level, int32(math.RoundToEven(v/s.cost.Step)))
	}
	s.try()
}

// setCost prices each atom at its bits plus the expected rounding error Δ²/12.
func (s *Searcher) setCost(c Cost) *prices {
	if c.Lambda != s.cost.Lambda || c.Step != s.cost.Step {
		s.priced = s.priced[:0]
	}
	s.cost = c
	s.cost.slope = c.Lambda / c.Step / c.Step
	for i := range s.priced {
		if s.priced[i].atomBits == &c.AtomBits[0] {
			return &s.priced[i].prices
		}
	}
	at := len(s.priced) % maxPriced
	s.priced = slices.Grow(s.priced[:at], 1)[:at+1] // which brings back an old bonus to fill
	p := &s.priced[at]
	p.atomBits, p.rough, p.children = &c.AtomBits[0], true, 3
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
func (s *Searcher) round(id int32, ridge float64) {
	path, nodes, step := s.pathTo(id), s.nodes, s.cost.Step
	s.target, s.levels = slices.Grow(s.target[:0], len(path)), slices.Grow(s.levels[:0], len(path))
	target, levels := s.target[:len(path)], s.levels[:len(path)]
	for t, a := range path {
		target[t] = nodes[a].along
		if nodes[a].row == none {
			s.addRow(path[:t+1])
		}
	}
	squaredError, perStep := nodes[id].energy, 1/step
	for t := len(path) - 1; t >= 0; t-- {
		n, x := &nodes[path[t]], target[t]
		level := s.cost.level(float64(x*perStep), n, len(path))
		value := float64(level * step)
		squaredError += float64(n.pivot*(x-value)*(x-value)) - float64(ridge*value*value)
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

// level rounds x, the coefficient of a node's atom in steps, to the level below, the level above or zero,
// whichever costs least. The passes then lean towards a few levels, which become cheap.
func (c *Cost) level(x float64, n *node, count int) float64 {
	size, bits := math.Abs(x), c.Rate.LevelBits(count, n.atom)
	if !(size < float64(len(bits)-1)) {
		return math.Copysign(min(math.RoundToEven(size), MaxLevel), x)
	}
	below := max(int(size), 1)
	middle := float64(below) + 0.5
	// Costs are in squared steps. The sign of what the level above saves picks it, since a branch would be a toss-up.
	saving := float64(2*n.pivot*(size-middle)) - float64(c.slope*(bits[below+1]-bits[below]))
	level := middle + math.Copysign(0.5, saving)
	spent := bits[int(level)] + c.AtomBits[n.atom] - droppedBits
	kept := float64(n.pivot*level*(level-float64(2*size))) + float64(c.slope*spent) // above the cost of zero
	if kept > 0 {
		return 0
	}
	return math.Copysign(level, x)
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
	t.cost = t.error + s.cost.price(t)
	if !(t.cost < s.best.cost) {
		return false
	}
	s.trial, s.best = s.best, s.trial
	return true
}

// nudge moves one level of the best code by one, if any such move lowers the cost.
func (s *Searcher) nudge(signal []float64) bool {
	if len(s.best.index) == 0 {
		return false
	}
	step, values := s.cost.Step, s.target[:0]
	for _, level := range s.best.level {
		values = append(values, float64(level)*step)
	}
	s.target = values
	kernel.Combine(s.residual, signal, s.Dict.Atoms(), s.N, s.best.index, values)
	gradients := values // each atom's correlation with the residual
	kernel.Dots(gradients, s.residual, s.Dict.Atoms(), s.N, s.best.index)
	for i, j := range s.best.index {
		gradient := gradients[i]
		old := s.best.level[i]
		for _, level := range [...]int32{old - 1, old + 1} {
			move := float64(float64(level-old) * step)
			rise := float64(move * (float64(move*s.Diagonal[j]) - float64(2*gradient)))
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
