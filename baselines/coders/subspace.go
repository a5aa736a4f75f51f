package coders

import (
	"fmt"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// maxRounds bounds CoSaMP and Subspace Pursuit.
const maxRounds = 50

func declareErrorLimit(p *param.Set, field *float64) {
	p.SquaredError(field,
		"If this is above 0, sparsity is only an upper limit. A patch gets fewer atoms if they bring its "+
			"squared error down to this value. This is not in the published algorithm.")
}

// checkRoom requires that the widened support, of factor × sparsity atoms, be
// smaller than the space: otherwise its fit says nothing about which atoms matter.
func checkRoom(sparsity, factor int, d *sparse.Dictionary) error {
	if d != nil && factor*sparsity >= d.N() {
		return fmt.Errorf("sparsity is %d; this coder fits %d times as many atoms at once, "+
			"so signals of length %d allow at most %d", sparsity, factor, d.N(), (d.N()-1)/factor)
	}
	return nil
}

// iterate is a code with the cost that its pursuit lowers: ‖r‖², to which RDOMP adds λ·bits.
type iterate struct {
	index []int32
	value []float64
	cost  float64
}

func (it *iterate) set(from *iterate) {
	it.index, it.value, it.cost = append(it.index[:0], from.index...), append(it.value[:0], from.value...), from.cost
}

// equal reports whether two codes have the same bits.
func (it *iterate) equal(other *iterate) bool {
	return slices.Equal(it.index, other.index) && slices.Equal(it.value, other.value)
}

// A pruning is one of the algorithms that widen a support and prune it again.
type pruning int

const (
	subspacePursuit pruning = iota
	cosamp
	refittedCoSaMP
	prunings
)

// pruner runs them on one signal, and remembers each result until the next signal.
type pruner struct {
	dict  *gram.Dictionary
	patch *gram.Patch
	fit   *gram.Fit
	done  [prunings][]pruned // by sparsity

	current, best, refitted iterate    // of the run under way
	earlier                 [2]iterate // what current was one and two rounds ago, in either order
	correlation, residual   []float64  // Dᵀr and r
	wide                    []float64  // the fit before pruning, in the order of fit.Index
	top                     []int32
}

type pruned struct {
	iterate
	known bool
}

func newPruner(f *gram.Dictionary) *pruner {
	r := &pruner{dict: f, fit: f.NewFit(), correlation: f.Vector(), residual: make([]float64, f.N)}
	for i := range r.done {
		r.done[i] = make([]pruned, f.N/2+1)
	}
	return r
}

func (r *pruner) start(p *gram.Patch) {
	r.patch = p
	for _, results := range r.done {
		for i := range results {
			results[i].known = false
		}
	}
}

// solve codes the signal with the given sparsity or, if limit is above 0, with the first
// of a series of sparsities up to that one whose error is within the limit. If none is,
// it returns the best. The series is geometric, since each member is a run of its own.
func (r *pruner) solve(algorithm pruning, sparsity int, limit float64) ([]int32, []float64) {
	if limit == 0 {
		it := r.run(algorithm, sparsity)
		return it.index, it.value
	}
	best := &iterate{cost: r.patch.Energy}
	for n := 0; n < sparsity && best.cost > limit; {
		n = min(sparsity, n+max(1, n/3))
		it := r.run(algorithm, n)
		if it.cost < best.cost {
			best = it
		}
	}
	return best.index, best.value
}

func (r *pruner) run(algorithm pruning, sparsity int) *iterate {
	result := &r.done[algorithm][sparsity]
	if !result.known {
		r.current.set(&iterate{cost: r.patch.Energy})
		r.best.set(&r.current)
		if algorithm == subspacePursuit {
			r.subspacePursuit(sparsity)
		} else {
			r.cosamp(sparsity, algorithm == refittedCoSaMP)
		}
		result.set(&r.best)
		result.known = true
	}
	return &result.iterate
}

// widenAndPrune fits the signal on the current support and the extra atoms most
// correlated with the residual, then keeps the largest coefficients. The fit
// leaves out atoms that the others span, which would cancel each other.
func (r *pruner) widenAndPrune(extra, keep int) {
	p, it := r.patch, &r.current
	peak := r.dict.Correlate(r.correlation, p.Correlation, it.index, it.value)
	r.fit.Set(it.index)
	r.top = gram.Top(r.top, r.correlation, peak, extra)
	for _, j := range r.top {
		if !slices.Contains(it.index, j) {
			r.fit.Add(j)
		}
	}
	r.wide = r.fit.Coefficients(r.wide, p.Correlation)
	r.top = gram.Top(r.top, r.wide, kernel.MaxAbs(r.wide), keep)
	slices.Sort(r.top)
	it.index, it.value = it.index[:0], gram.Gather(it.value, r.wide, r.top)
	for _, at := range r.top {
		it.index = append(it.index, r.fit.Index[at])
	}
}

// refit sets it to the least-squares fit on the current support.
func (r *pruner) refit(it *iterate) *iterate {
	r.fit.Set(r.current.index)
	it.index, it.value = append(it.index[:0], r.fit.Index...), r.fit.Coefficients(it.value, r.patch.Correlation)
	return it
}

// improved measures a code, and keeps it if it is the best so far by more than rounding error.
func (r *pruner) improved(it *iterate) bool {
	it.cost = gram.Residual(r.residual, r.patch.Signal, r.dict.Dict, it.index, it.value)
	if !(it.cost < r.best.cost*(1-1e-9)) {
		return false
	}
	r.best.set(it)
	return true
}

func (r *pruner) exact() bool { return r.best.cost <= gram.Negligible*r.patch.Energy }
