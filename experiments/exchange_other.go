//go:build !linux && !darwin

package experiments

import "errors"

// exchange would swap two folders in one step, which this system cannot.
func exchange(_, _ string) error { return errors.ErrUnsupported }

// makeLike would prepare a folder for exchange.
func makeLike(_, _ string) error { return errors.ErrUnsupported }
