package sparse

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// MaxMagnitude bounds the entries of signals, so that no sum of squares overflows.
const MaxMagnitude = 1e100

// Signals is the N×K matrix S.
type Signals struct {
	N, K int
	Data []float64 // signal k is Data[k*N : (k+1)*N]

	// Columns is the number of patches in a row when the signals tile an image
	// in raster order, and 0 otherwise. It lets a coder model a patch's neighbours.
	Columns int
}

// NewSignals returns k zero signals of length n.
func NewSignals(n, k int) *Signals {
	return &Signals{N: n, K: k, Data: make([]float64, n*k)}
}

// At returns signal k, which shares the receiver's storage.
func (s *Signals) At(k int) []float64 {
	return s.Data[k*s.N : (k+1)*s.N : (k+1)*s.N]
}

// Slice returns signals lo to hi−1, which share the receiver's storage.
func (s *Signals) Slice(lo, hi int) *Signals {
	return &Signals{N: s.N, K: hi - lo, Data: s.Data[lo*s.N : hi*s.N]}
}

// Validate reports a wrong shape, or the first entry that is NaN or too large.
func (s *Signals) Validate() error {
	if s == nil {
		return errors.New("no signals given")
	}
	if s.N < 1 || s.K < 0 || len(s.Data) != s.N*s.K {
		return fmt.Errorf("signals: %d values do not make a %d×%d matrix", len(s.Data), s.N, s.K)
	}
	if floats.Dot(s.Data, s.Data) <= MaxMagnitude { // the usual case, at vector speed
		return nil
	}
	for i, v := range s.Data {
		if !(math.Abs(v) <= MaxMagnitude) {
			return fmt.Errorf("signals: row %d, column %d is %v; want a finite number within ±%g",
				i%s.N, i/s.N, v, MaxMagnitude)
		}
	}
	return nil
}
