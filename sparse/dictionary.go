package sparse

import (
	"fmt"
	"math"
	"slices"
)

const (
	// MaxAtoms bounds M. The pursuits keep the M×M matrix DᵀD, 2 GiB at this size.
	MaxAtoms = 1 << 14

	// normTolerance admits atoms that were normalised in single precision.
	normTolerance = 1e-4
)

// Dictionary is the N×M matrix D. Its atoms have unit norm. It never changes,
// so goroutines may share it.
type Dictionary struct {
	n     int
	atoms []float64
}

// NewDictionary copies atoms of length n, stored one after another.
// It refuses an atom whose norm is not 1, since a coefficient's size would
// then mean something else for each atom.
func NewDictionary(n int, atoms []float64) (*Dictionary, error) {
	return newDictionary(n, atoms, func(j int, _ []float64, norm float64) error {
		if math.Abs(norm-1) > normTolerance {
			return fmt.Errorf("dictionary: atom %d has norm %.6g; divide each atom (column) by its norm", j, norm)
		}
		return nil
	})
}

// NormalisedDictionary is like NewDictionary, but scales each atom to unit norm.
func NormalisedDictionary(n int, atoms []float64) (*Dictionary, error) {
	return newDictionary(n, atoms, func(_ int, atom []float64, norm float64) error {
		for i := range atom {
			atom[i] /= norm
		}
		return nil
	})
}

func newDictionary(n int, atoms []float64, admit func(j int, atom []float64, norm float64) error) (*Dictionary, error) {
	if n < 1 || len(atoms) == 0 || len(atoms)%n != 0 {
		return nil, fmt.Errorf("dictionary: %d values do not make atoms of length %d", len(atoms), n)
	}
	if m := len(atoms) / n; m > MaxAtoms {
		return nil, fmt.Errorf("dictionary: %d atoms exceed the limit of %d", m, MaxAtoms)
	}
	d := &Dictionary{n: n, atoms: slices.Clone(atoms)}
	for j := range d.M() {
		var sum float64
		for i, v := range d.Atom(j) {
			if !(math.Abs(v) <= MaxMagnitude) {
				return nil, fmt.Errorf("dictionary: row %d of atom %d is %v; want a finite number within ±%g",
					i, j, v, MaxMagnitude)
			}
			sum += float64(v * v) // the conversion forbids fusing, which differs between CPUs
		}
		if sum == 0 {
			return nil, fmt.Errorf("dictionary: atom %d is zero; remove that column", j)
		}
		if err := admit(j, d.Atom(j), math.Sqrt(sum)); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// N returns the length of an atom.
func (d *Dictionary) N() int { return d.n }

// M returns the number of atoms.
func (d *Dictionary) M() int { return len(d.atoms) / d.n }

// Atom returns atom j. The caller must not change it.
func (d *Dictionary) Atom(j int) []float64 {
	return d.atoms[j*d.n : (j+1)*d.n : (j+1)*d.n]
}

// Atoms returns all atoms, one after another. The caller must not change them.
func (d *Dictionary) Atoms() []float64 { return d.atoms }

// Check reports why d cannot code s, if it cannot.
func (d *Dictionary) Check(s *Signals) error {
	if d == nil || d.n == 0 {
		return fmt.Errorf("no dictionary given")
	}
	if err := s.Validate(); err != nil {
		return err
	}
	if s.N != d.n {
		return fmt.Errorf("the signals have %d rows but the atoms have %d", s.N, d.n)
	}
	return nil
}
