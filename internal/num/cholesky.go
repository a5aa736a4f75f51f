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

// Delete takes row and column i out of the matrix. The rows below gain a matrix of rank one
// (method C1 of Gill, Golub, Murray and Saunders, 1974). scratch needs room for 2·Len() values.
func (c *Cholesky) Delete(i int, scratch []float64) {
	n := c.Len()
	along, gain, weight := scratch[:n], scratch[n:2*n], 1/c.inverse[i]
	for r := i + 1; r < n; r++ {
		old, row := c.Row(r), c.Row(r-1)
		w := old[i]
		copy(row, old[:i])
		for k := i + 1; k < r; k++ {
			w -= float64(along[k] * old[k])
			row[k-1] = old[k] + float64(gain[k]*w)
		}
		pivot := 1 / c.inverse[r]
		c.inverse[r-1] = 1 / (pivot + float64(weight*w*w))
		along[r], gain[r] = w, weight*w*c.inverse[r-1]
		weight *= pivot * c.inverse[r-1]
	}
	c.Truncate(n - 1)
}

// short is the length below which a plain loop beats a call of a kernel. Those
// loops take four rows at a time, which changes the order of no sum.
const short = 24

// fourRows returns rows i to i+3 of L.
func (c *Cholesky) fourRows(i int) (r0, r1, r2, r3 []float64) {
	rows := c.lower[i*(i-1)/2:]
	return rows[:i], rows[i:][:i+1], rows[2*i+1:][:i+2], rows[3*i+3:][:i+3]
}

// Forward replaces x by L⁻¹x.
func (c *Cholesky) Forward(x []float64) {
	i := 0
	for ; i+4 <= min(c.Len(), short); i += 4 {
		r0, r1, r2, r3 := c.fourRows(i)
		x0, x1, x2, x3 := x[i], x[i+1], x[i+2], x[i+3]
		for k, v := range x[:i] {
			x0 -= float64(r0[k] * v)
			x1 -= float64(r1[k] * v)
			x2 -= float64(r2[k] * v)
			x3 -= float64(r3[k] * v)
		}
		x1 -= float64(r1[i] * x0)
		x2 = x2 - float64(r2[i]*x0) - float64(r2[i+1]*x1)
		x3 = x3 - float64(r3[i]*x0) - float64(r3[i+1]*x1) - float64(r3[i+2]*x2)
		x[i], x[i+1], x[i+2], x[i+3] = x0, x1, x2, x3
	}
	for ; i < c.Len(); i++ {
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
	i := c.Len()
	for ; i > short; i-- {
		kernel.Axpy(-x[i-1], c.Row(i-1), x)
	}
	for i >= 4 {
		i -= 4
		r0, r1, r2, r3 := c.fourRows(i)
		x3 := x[i+3]
		x2 := x[i+2] - float64(r3[i+2]*x3)
		x1 := x[i+1] - float64(r3[i+1]*x3) - float64(r2[i+1]*x2)
		x0 := x[i] - float64(r3[i]*x3) - float64(r2[i]*x2) - float64(r1[i]*x1)
		x[i], x[i+1], x[i+2] = x0, x1, x2
		for k, v := range x[:i] {
			x[k] = v - float64(r3[k]*x3) - float64(r2[k]*x2) - float64(r1[k]*x1) - float64(r0[k]*x0)
		}
	}
	for i--; i > 0; i-- {
		for k, v := range c.Row(i) {
			x[k] -= float64(v * x[i])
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
