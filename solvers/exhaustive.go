package solvers

import (
	"context"
	"fmt"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// MaxExhaustiveAtoms bounds the dictionary of [Exhaustive], which may have to try 2^M supports for a signal.
const MaxExhaustiveAtoms = 24

// Exhaustive minimises objective (10) by trying every support that could win. It is a yardstick for small problems.
//
// With BetaK = 0 the signals are independent, and its codes have the least value of (10). Otherwise the variance
// couples them through the row mean. From those codes it then alternates between taking their mean and the exact
// optimum for that mean. What it reaches is an upper bound on the least value.
type Exhaustive struct{ Alpha, BetaK float64 }

// The alternation ends once a round lowers (10) by less than this share, or after so many rounds.
const (
	exhaustiveTolerance = 1e-5
	exhaustiveRounds    = 50
)

// Code implements sparse.Coder.
func (e Exhaustive) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	valid := param.Check(func(p *param.Set) {
		p.Alpha(&e.Alpha)
		p.BetaK(&e.BetaK)
	})
	g, err := gram.Prepare(ctx, valid, d, s, e.BetaK)
	if err != nil {
		return nil, err
	}
	if d.M() > MaxExhaustiveAtoms {
		return nil, fmt.Errorf("%d atoms are too many to try every support; the limit is %d", d.M(), MaxExhaustiveAtoms)
	}
	if e.BetaK == 0 {
		return e.search(ctx, g, s, nil)
	}
	codes, err := Exhaustive{Alpha: e.Alpha}.Code(ctx, d, s)
	for round := 0; round < exhaustiveRounds && err == nil; round++ {
		before := Objective(d, s, codes, e.Alpha, e.BetaK).Objective
		codes, err = e.search(ctx, g, s, rowMean(codes))
		if err == nil && Objective(d, s, codes, e.Alpha, e.BetaK).Objective >= before*(1-exhaustiveTolerance) {
			break
		}
	}
	return codes, err
}

// search minimises ½‖s − Da‖² + α‖a‖₀ + (βK/2)‖a − mean‖² for each signal.
func (e Exhaustive) search(
	ctx context.Context, g *gram.Dictionary, s *sparse.Signals, mean []float64,
) (*sparse.Codes, error) {
	return g.Code(ctx, s, func() gram.Solver {
		all, fit := &supports{m: g.M, price: 2 * e.Alpha}, g.NewFit()
		for j := range int32(g.M) {
			copy(all.levels[0].gram[j][:], g.Row(j)[:g.M])
		}
		return func(p *gram.Patch) ([]int32, []float64) {
			kernel.Axpy(e.BetaK, mean, p.Correlation)
			fit.Set(all.best(p.Correlation))
			return fit.Index, fit.Coefficients(nil, p.Correlation)
		}
	})
}

// supports walks the tree of all supports, each in ascending order. The cost of one
// is price × its size, less the energy that it explains.
type supports struct {
	m     int
	price float64

	levels       [MaxExhaustiveAtoms + 1]remainder // levels[n] follows the first n atoms of path
	path, winner []int32
	least        float64 // the cost of winner
}

// A remainder holds the upper half of the Gram matrix, and the correlations, with some atoms projected out.
type remainder struct {
	gram        [MaxExhaustiveAtoms][MaxExhaustiveAtoms]float64
	correlation [MaxExhaustiveAtoms]float64
}

// best tries one size after another, until even explaining all that the atoms can would not pay for the next.
func (t *supports) best(correlation []float64) []int32 {
	copy(t.levels[0].correlation[:], correlation[:t.m])
	t.winner, t.least = t.winner[:0], 0
	most := t.explainable()
	for size := 1; size <= t.m && float64(t.price*float64(size))-most < t.least; size++ {
		t.walk(0, size, float64(t.price*float64(size)))
	}
	return t.winner
}

// explainable returns the energy that all atoms explain together.
func (t *supports) explainable() (energy float64) {
	depth := 0
	for j := range t.m {
		if gain, ok := t.levels[depth].gain(j); ok {
			energy += gain
			t.project(depth, j, false)
			depth++
		}
	}
	return energy
}

// walk extends the path in every way by so many more atoms, from the first on.
func (t *supports) walk(first, more int, cost float64) {
	depth := len(t.path)
	for j := first; j <= t.m-more; j++ {
		gain, ok := t.levels[depth].gain(j)
		switch {
		case !ok: // a smaller support explains as much
		case more > 1:
			t.project(depth, j, more == 2)
			t.path = append(t.path, int32(j))
			t.walk(j+1, more-1, cost-gain)
			t.path = t.path[:depth]
		case cost-gain < t.least:
			t.winner, t.least = append(slices.Clone(t.path), int32(j)), cost-gain
		}
	}
}

// gain returns the energy that atom j adds, unless it lies in the span of those before.
func (r *remainder) gain(j int) (float64, bool) {
	return r.correlation[j] * r.correlation[j] / r.gram[j][j], r.gram[j][j] > gram.Dependent
}

// project fills the next level for the atoms after j. Before a support's last atom, the diagonal is enough.
func (t *supports) project(depth, j int, diagonalOnly bool) {
	from, to := &t.levels[depth], &t.levels[depth+1]
	for i := j + 1; i < t.m; i++ {
		share, end := from.gram[j][i]/from.gram[j][j], t.m
		if diagonalOnly {
			end = i + 1
		}
		to.correlation[i] = from.correlation[i] - float64(share*from.correlation[j])
		for l := i; l < end; l++ {
			to.gram[i][l] = from.gram[i][l] - float64(share*from.gram[j][l])
		}
	}
}
