package sparse

import (
	"errors"
	"fmt"
	"math"
)

// Codes is the sparse M×K matrix A, in compressed columns.
type Codes struct {
	M     int
	Start []int     // code k is entries Start[k] to Start[k+1]−1
	Index []int32   // atoms, ascending within a code
	Value []float64 // their coefficients, none of them zero
}

// NewCodes returns an empty matrix for a dictionary of m atoms.
func NewCodes(m int) *Codes {
	return &Codes{M: m, Start: []int{0}}
}

// K returns the number of codes.
func (c *Codes) K() int { return len(c.Start) - 1 }

// Nonzeros returns ‖A‖₀.
func (c *Codes) Nonzeros() int { return len(c.Index) }

// At returns the atoms and coefficients of code k, which share the receiver's storage.
func (c *Codes) At(k int) (index []int32, value []float64) {
	lo, hi := c.Start[k], c.Start[k+1]
	return c.Index[lo:hi:hi], c.Value[lo:hi:hi]
}

// Append adds one code. Its atoms must be distinct and may come in any order;
// zero coefficients are left out.
func (c *Codes) Append(index []int32, value []float64) {
	first := len(c.Index)
	for i, j := range index {
		if value[i] == 0 {
			continue
		}
		c.Index, c.Value = append(c.Index, j), append(c.Value, 0)
		at := len(c.Index) - 1
		for ; at > first && c.Index[at-1] > j; at-- {
			c.Index[at], c.Value[at] = c.Index[at-1], c.Value[at-1]
		}
		c.Index[at], c.Value[at] = j, value[i]
	}
	c.Start = append(c.Start, len(c.Index))
}

// Join returns the codes of all parts, in order, for a dictionary of m atoms.
func Join(m int, parts []*Codes) *Codes {
	var codes, entries int
	for _, p := range parts {
		codes, entries = codes+p.K(), entries+p.Nonzeros()
	}
	c := &Codes{
		M:     m,
		Start: make([]int, 1, codes+1),
		Index: make([]int32, 0, entries),
		Value: make([]float64, 0, entries),
	}
	for _, p := range parts {
		for _, end := range p.Start[1:] {
			c.Start = append(c.Start, len(c.Index)+end)
		}
		c.Index, c.Value = append(c.Index, p.Index...), append(c.Value, p.Value...)
	}
	return c
}

// Check reports why c is not a well-formed m×k matrix, if it is not.
func (c *Codes) Check(m, k int) error {
	if c == nil {
		return errors.New("no codes given")
	}
	if c.M != m || c.K() != k {
		return fmt.Errorf("the codes are %d×%d; want %d×%d (atoms × signals)", c.M, c.K(), m, k)
	}
	if c.Start[0] != 0 || c.Start[k] != len(c.Index) || len(c.Value) != len(c.Index) {
		return errors.New("codes: Start, Index and Value disagree in length")
	}
	for col := range k {
		if c.Start[col] > c.Start[col+1] || c.Start[col+1] > len(c.Index) {
			return fmt.Errorf("codes: Start is out of order at column %d", col)
		}
		index, value := c.At(col)
		for i, j := range index {
			if j < 0 || int(j) >= m || i > 0 && j <= index[i-1] {
				return fmt.Errorf("codes: column %d names atom %d out of order or out of range", col, j)
			}
			if math.IsNaN(value[i]) || math.IsInf(value[i], 0) {
				return fmt.Errorf("codes: row %d, column %d is %v", j, col, value[i])
			}
		}
	}
	return nil
}
