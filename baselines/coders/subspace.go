package coders

import (
	"fmt"
	"slices"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
	"gvcsr/sparse"
)

// maxRounds bounds CoSaMP and Subspace Pursuit.
const maxRounds = 50

// checkRoom requires that the widened support, of factor × sparsity atoms, be
// smaller than the space: otherwise its fit says nothing about which atoms matter.
func checkRoom(sparsity, factor int, d *sparse.Dictionary) error {
	if err := checkSparsity(sparsity); err != nil || d == nil {
		return err
	}
	if factor*sparsity >= d.N() {
		return fmt.Errorf("sparsity is %d; this coder fits %d times as many atoms at once, so signals of length %d allow at most %d",
			sparsity, factor, d.N(), (d.N()-1)/factor)
	}
	return nil
}

// iterate is a code with its squared error.
type iterate struct {
	index  []int32
	value  []float64
	energy float64
}

func (it *iterate) set(from *iterate) {
	it.index, it.value, it.energy = append(it.index[:0], from.index...), append(it.value[:0], from.value...), from.energy
}

// pruner does the step that CoSaMP and Subspace Pursuit share.
type pruner struct {
	frame                       *gram.Dictionary
	fit                         *gram.Fit
	current, best               iterate
	correlation, residual, wide []float64
	top                         []int32
}

func newPruner(f *gram.Dictionary) *pruner {
	return &pruner{frame: f, fit: f.NewFit(), correlation: f.Vector(), residual: make([]float64, f.N)}
}

func (r *pruner) start(p *gram.Patch) {
	r.current.set(&iterate{energy: p.Energy})
	r.best.set(&r.current)
}

// widenAndPrune fits the signal on the current support and the extra atoms most
// correlated with the residual, then keeps the largest coefficients. The fit
// leaves out atoms that the others span, which would cancel each other.
func (r *pruner) widenAndPrune(p *gram.Patch, extra, keep int) {
	it := &r.current
	peak := r.frame.Correlate(r.correlation, p.Correlation, it.index, it.value)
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

// improved measures the current code, and keeps it if it is the best so far.
func (r *pruner) improved(p *gram.Patch) bool {
	it := &r.current
	it.energy = gram.Residual(r.residual, p.Signal, r.frame.Dict, it.index, it.value)
	if !(it.energy < r.best.energy*(1-1e-9)) {
		return false
	}
	r.best.set(it)
	return true
}

func (r *pruner) exact(p *gram.Patch) bool { return r.best.energy <= gram.Negligible*p.Energy }
