package registry

import (
	"context"
	"fmt"

	"gvcsr/sparse"
)

// CheckLength reports a count of atoms that signals of length n have no room for,
// so that it can be refused before any work.
func (v Values) CheckLength(n int) error {
	if v.method.Origin == Added {
		return nil // it has not promised to bear the trial below
	}
	if k := v.Number("atom_sparsity"); k > float64(n) {
		return fmt.Errorf("%s: atom_sparsity is %g; signals of length %d allow at most %[3]d", v.method.Name, k, n)
	}
	if v.method.coder == nil || v.Number("sparsity") == 0 {
		return nil
	}
	// A coder knows its own bound, and tells it even when given no signals.
	coder, err := v.Coder()
	if err != nil {
		return err
	}
	atom := make([]float64, n)
	atom[0] = 1
	d, err := sparse.NewDictionary(n, atom)
	if err != nil {
		return err
	}
	if _, err := coder.Code(context.Background(), d, sparse.NewSignals(n, 0)); err != nil {
		return fmt.Errorf("%s: %w", v.method.Name, err)
	}
	return nil
}
