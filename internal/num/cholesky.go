package num

import "gvcsr/internal/kernel"

// Cholesky factors a positive definite matrix as LΔLᵀ, with L unit lower
// triangular, and grows by a row and a column at a time. The zero value is empty.
type Cholesky struct {
	lower   []float64 // the rows of L before the diagonal, packed
	inverse []float64 // 1/Δ
}

// Len returns the order of the matrix.
func (c *Cholesky) Len() int { return len(c.inverse) }

// Truncate keeps the leading n×n block.
func (c *Cholesky) Truncate(n int) {
	c.lower, c.inverse = c.lower[:n*(n-1)/2], c.inverse[:n]
}

// Row returns row i of L, before the diagonal.
func (c *Cholesky) Row(i int) []float64 { return c.lower[i*(i-1)/2:][:i] }

// Append borders the matrix with column, which it overwrites, and diagonal. It
// returns the pivot, which is the squared norm of a new atom's part outside the
// span of the others. If that is not above floor, the matrix stays as it was.
func (c *Cholesky) Append(column []float64, diagonal, floor float64) (pivot float64, ok bool) {
	column = column[:c.Len()]
	c.Forward(column)
	pivot = diagonal
	for i, v := range column {
		column[i] = v * c.inverse[i]
		pivot -= float64(v * column[i])
	}
	if !(pivot > floor) {
		return pivot, false
	}
	c.AppendRow(column, pivot)
	return pivot, true
}

// AppendRow adds a row of L and its pivot, for a caller that already has them.
func (c *Cholesky) AppendRow(row []float64, pivot float64) {
	c.lower, c.inverse = append(c.lower, row...), append(c.inverse, 1/pivot)
}

// short is the length below which a plain loop beats a call of a kernel.
const short = 24

// Forward replaces x by L⁻¹x.
func (c *Cholesky) Forward(x []float64) {
	for i := 1; i < c.Len(); i++ {
		row := c.Row(i)
		if i >= short {
			x[i] -= kernel.Dot(row, x)
			continue
		}
		sum := x[i]
		for k, v := range x[:i] {
			sum -= float64(row[k] * v)
		}
		x[i] = sum
	}
}

// Backward replaces x by L⁻ᵀx.
func (c *Cholesky) Backward(x []float64) {
	for i := c.Len() - 1; i > 0; i-- {
		row, last := c.Row(i), x[i]
		if i >= short {
			kernel.Axpy(-last, row, x)
			continue
		}
		for k := range x[:i] {
			x[k] -= float64(row[k] * last)
		}
	}
}

// Solve replaces the right-hand side x by the solution.
func (c *Cholesky) Solve(x []float64) {
	c.Forward(x)
	for i, v := range c.inverse {
		x[i] *= v
	}
	c.Backward(x)
}
