package kernel

// fusedLength is that of an 8×8 patch, for which the assembly takes a run of columns in one call.
const fusedLength = 64

// Columns are the sparse codes a of a run of signals s, each of length N. Their methods
// are a few kernels for each column, whose calls would cost as much as their work.
type Columns struct {
	N     int
	Atoms []float64 // N apart
	Start []int32   // column k is entries Start[k] to Start[k+1]−1
	Index []int32
	Value []float64

	residual []float64
}

// fused reports whether the assembly serves, and then does its bounds checks.
func (c *Columns) fused(dots []float64) bool {
	if c.N != fusedLength || active == plain {
		return false
	}
	lo, hi := c.Start[0], c.Start[len(c.Start)-1]
	for k, at := range c.Start[1:] {
		if at < c.Start[k] {
			panic("kernel: columns out of order")
		}
	}
	_, _ = dots[lo:hi], c.Value[lo:hi]
	checkRows(c.Atoms, c.N, c.Index[lo:hi], c.N)
	return true
}

// Residual returns s − Da for column k. It lasts until the next call of any method.
func (c *Columns) Residual(k int, signal []float64) []float64 {
	lo, hi := c.Start[k], c.Start[k+1]
	if lo == hi {
		return signal[:c.N]
	}
	Combine(c.scratch(), signal, c.Atoms, c.N, c.Index[lo:hi], c.Value[lo:hi])
	return c.residual
}

func (c *Columns) scratch() []float64 {
	if len(c.residual) != c.N {
		c.residual = Aligned[float64](c.N)
	}
	return c.residual
}

func (c *Columns) dots(dst []float64, k int, x []float64) {
	if lo, hi := c.Start[k], c.Start[k+1]; lo < hi {
		Dots(dst[lo:hi], x, c.Atoms, c.N, c.Index[lo:hi])
	}
}

// Gradients sets each entry's place in dots to its atom's product with r = s − Da, and each
// column's place in energy to ‖r‖². The signals lie one after another.
func (c *Columns) Gradients(dots, energy, signals []float64) {
	count := len(c.Start) - 1
	energy, signals = energy[:count], signals[:count*c.N]
	if c.fused(dots) {
		gradientsSIMD(dots, energy, signals, c.scratch(), c.Atoms, c.Start, c.Index, c.Value)
		return
	}
	for k := range count {
		r := c.Residual(k, signals[k*c.N:])
		energy[k] = Dot(r, r)
		c.dots(dots, k, r)
	}
}

// Relax is the function of that name for each column's r = s − Da. pairs holds s and then y
// for each column, and z has a vector for each. It puts the two sums at the column's places
// in moved and energy, and sets each entry's place in dots to its atom's product with z.
func (c *Columns) Relax(dots, moved, energy, z, pairs, gain, weight []float64, before, after float64) {
	count, n := len(c.Start)-1, c.N
	moved, energy, z, pairs = moved[:count], energy[:count], z[:count*n], pairs[:2*count*n]
	if c.fused(dots) {
		relaxColumnsSIMD(dots, moved, energy, z, pairs, gain[:n], weight[:n], c.scratch(),
			c.Atoms, c.Start, c.Index, c.Value, before, after)
		return
	}
	for k := range count {
		z := z[k*n:][:n]
		moved[k], energy[k] = Relax(z, pairs[(2*k+1)*n:], c.Residual(k, pairs[2*k*n:]), gain, weight, before, after)
		c.dots(dots, k, z)
	}
}
