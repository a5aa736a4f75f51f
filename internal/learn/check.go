// Package learn is what the dictionary learners share: the checks on their
// input, the loop of rounds, the policy for idle atoms, and the two kinds of
// update, from the residual (refit.go) and from the moments of the codes (moments.go).
// Start at Training.Run in training.go.
package learn

import (
	"errors"
	"fmt"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// flatShare is the energy about its mean up to which a signal is flat, as a
// share of the square of the largest entry in all the signals.
const flatShare = 1e-12 / (255 * 255)

// Flatness returns a test of whether one of the signals s is too close to a constant to serve as an atom.
func Flatness(s *sparse.Signals) func(x []float64) bool {
	peak := kernel.MaxAbs(s.Data)
	floor := float64(flatShare * peak * peak)
	return func(x []float64) bool { return isFlat(x, floor) }
}

func isFlat(x []float64, floor float64) bool {
	if len(x) == 1 {
		return x[0]*x[0] <= floor
	}
	// The second term is what rounding the mean of a large constant leaves.
	return Detail(x) <= floor+float64(1e-24*kernel.Dot(x, x))
}

// Detail returns a signal's energy about its mean.
func Detail(x []float64) float64 {
	var sum, energy float64
	for _, v := range x {
		sum += v
	}
	mean := sum / float64(len(x))
	for _, v := range x {
		energy += float64((v - mean) * (v - mean))
	}
	return energy
}

// CheckSize reports why the valid signals s cannot train m atoms, if they cannot.
func CheckSize(s *sparse.Signals, m int) error {
	switch {
	case m < 1 || m > sparse.MaxAtoms:
		return fmt.Errorf("a dictionary needs 1 to %d atoms, not %d", sparse.MaxAtoms, m)
	case s.K == 0:
		return errors.New("there are no training patches")
	case s.K < m:
		return fmt.Errorf("more atoms (%d) than training patches (%d); add images or ask for fewer atoms", m, s.K)
	}
	usable, flat := 0, Flatness(s)
	for k := 0; k < s.K && usable < m; k++ {
		if !flat(s.At(k)) {
			usable++
		}
	}
	switch {
	case usable == 0:
		return fmt.Errorf("all %d training patches are flat; there is nothing to learn", s.K)
	case usable < m:
		return fmt.Errorf("too few training patches for %d atoms: only %d of %d are not flat", m, usable, s.K)
	}
	return nil
}

// Check reports why training cannot begin at start, if it cannot. A sparsity
// of 0 stands for a coder that has none.
func Check(start *sparse.Dictionary, s *sparse.Signals, sparsity int) error {
	if err := start.Check(s); err != nil {
		return err
	}
	switch {
	case sparsity > start.N():
		return fmt.Errorf("sparsity %d is above the length of a patch, %d", sparsity, start.N())
	case sparsity > start.M():
		return fmt.Errorf("sparsity %d is above the number of atoms, %d", sparsity, start.M())
	}
	return CheckSize(s, start.M())
}
