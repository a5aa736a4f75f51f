package coders

import (
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
)

// candidateShare is the part of the largest correlation from which an atom is a candidate.
const candidateShare = 0.65

// lasso minimises ½‖r‖² + weight·‖a‖₁ by an active-set method, to start GISA.
type lasso struct {
	dict                *gram.Dictionary
	fit                 *gram.Fit
	value, sign, target []float64

	candidates            []int32
	correlation, residual []float64
}

func newLasso(d *gram.Dictionary) *lasso {
	return &lasso{dict: d, fit: d.NewFit(), correlation: d.Vector(), residual: kernel.Aligned[float64](d.N)}
}

// solve adds atoms that violate |dᵀr| ≤ weight until none does. The minimum does not depend on their
// order, so one search of all atoms yields candidates for several steps. Its result lasts until the next call.
func (l *lasso) solve(p *gram.Patch, weight float64) ([]int32, []float64) {
	l.fit.Keep(0)
	l.value, l.sign = l.value[:0], l.sign[:0]
	violation := weight * (1 + 1e-9)
	for steps := 8 * l.dict.N; steps > 0; { // each step lowers the objective; the bound is against rounding
		peak := l.dict.Correlate(l.correlation, p.Correlation, l.fit.Index, l.value)
		if !(peak > violation) {
			break
		}
		limit := max(violation, candidateShare*peak)
		l.candidates = kernel.Above(l.candidates[:0], l.correlation, limit)
		j, c := strongest(l.candidates, gram.Gather(l.correlation, l.correlation, l.candidates))
		for ; math.Abs(c) >= limit && steps > 0; steps-- {
			_, independent := l.fit.Add(j)
			if !independent {
				return l.fit.Index, l.value
			}
			l.value, l.sign = append(l.value, 0), append(l.sign, math.Copysign(1, c))
			for l.advance(p.Correlation, weight) {
			}
			j, c = l.nextCandidate(p.Signal)
		}
	}
	return l.fit.Index, l.value
}

// nextCandidate returns the candidate most correlated with the residual, and that correlation.
func (l *lasso) nextCandidate(signal []float64) (j int32, c float64) {
	atoms := l.dict.Dict.Atoms()
	kernel.Combine(l.residual, signal, atoms, l.dict.N, l.fit.Index, l.value)
	kernel.Dots(l.correlation, l.residual, atoms, l.dict.N, l.candidates)
	return strongest(l.candidates, l.correlation)
}

// strongest returns the first of the atoms whose correlation is largest in magnitude.
func strongest(atoms []int32, correlation []float64) (j int32, c float64) {
	for i, v := range correlation[:len(atoms)] {
		if math.Abs(v) > math.Abs(c) {
			j, c = atoms[i], v
		}
	}
	return j, c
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
	l.fit.Remove(first)
	l.value, l.sign = slices.Delete(l.value, first, first+1), slices.Delete(l.sign, first, first+1)
	return true
}
