package coders

import (
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
)

// lasso minimises ½‖r‖² + weight·‖a‖₁ by an active-set method, to start GISA.
type lasso struct {
	dict                *gram.Dictionary
	fit                 *gram.Fit
	shortlist           *kernel.Shortlist
	index               []int32
	value, sign, target []float64
}

func newLasso(d *gram.Dictionary) *lasso {
	return &lasso{dict: d, fit: d.NewFit(), shortlist: d.NewShortlist()}
}

// solve takes c0 = Dᵀs. It adds the atom that most violates |dᵀr| ≤ weight until none does.
// Its result lasts until the next call.
func (l *lasso) solve(c0 []float64, weight float64) ([]int32, []float64) {
	l.fit.Keep(0)
	l.value, l.sign = l.value[:0], l.sign[:0]
	j, c := l.shortlist.Start(c0)
	for range 8 * l.dict.N { // each step lowers the objective; the bound is against rounding
		if !(math.Abs(c) > weight*(1+1e-9)) {
			break
		}
		if _, ok := l.fit.Add(j); !ok {
			break
		}
		l.value, l.sign = append(l.value, 0), append(l.sign, math.Copysign(1, c))
		for l.advance(c0, weight) {
		}
		j, c = l.shortlist.Strongest(l.fit.Index, l.value)
	}
	return l.fit.Index, l.value
}

// advance moves towards the minimum for the present signs. If a coefficient
// reaches zero first, it stops there, drops that atom and returns true.
func (l *lasso) advance(c0 []float64, weight float64) bool {
	l.target = gram.Gather(l.target, c0, l.fit.Index)
	kernel.Axpy(-weight, l.sign, l.target)
	l.fit.Solve(l.target)
	share, first := 1.0, -1
	for i, to := range l.target {
		if at := l.value[i] / (l.value[i] - to); to*l.sign[i] < 0 && at <= share {
			share, first = at, i
		}
	}
	for i, to := range l.target {
		l.value[i] += float64(share * (to - l.value[i]))
	}
	if first < 0 {
		return false
	}
	l.index = slices.Delete(append(l.index[:0], l.fit.Index...), first, first+1)
	l.value, l.sign = slices.Delete(l.value, first, first+1), slices.Delete(l.sign, first, first+1)
	l.fit.Set(l.index)
	l.value, l.sign = l.value[:l.fit.Len()], l.sign[:l.fit.Len()]
	return true
}
