// Package param words the range checks on the parameters of methods.
package param

import "fmt"

// largest keeps products of a few parameters finite.
const largest = 1e100

// Positive requires a finite v > 0.
func Positive(name string, v float64) error {
	if !(v > 0 && v <= largest) {
		return fmt.Errorf("%s is %v; want a number above 0 and at most %g", name, v, largest)
	}
	return nil
}

// AtLeast requires a finite v ≥ lo.
func AtLeast(name string, v, lo float64) error { return Within(name, v, lo, largest) }

// Within requires lo ≤ v ≤ hi.
func Within[T int | float64](name string, v, lo, hi T) error {
	if v >= lo && v <= hi { // false for NaN
		return nil
	}
	return fmt.Errorf("%s is %v; want %v to %v", name, v, lo, hi)
}

// Step requires a usable quantiser step.
func Step(v float64) error { return Within("step", v, 1e-6, 1e12) }

// Slope requires a usable Lagrange multiplier, in units of the squared step.
func Slope(v float64) error { return Within("slope", v, 0, 1e12) }
