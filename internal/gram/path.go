package gram

import (
	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
)

// Path is a growing support that knows, for every atom, how much adding it would
// lower the squared error: c²/n, where c is the atom's correlation with the
// residual and n the squared norm of its part outside the support's span.
type Path[T kernel.Float] struct {
	Index []int32
	num.Cholesky

	dict      *Matrix[T]
	deflation *kernel.Deflation[T] // its direction t is Dᵀ times the orthogonalised atom t
	deflated  int                  // how many atoms that accounts for
	best      int32
	peak      T // the gain of best

	weight                    []T // the last row of the factor
	along, pivots, row, value []float64
}

// NewPath returns a path that is ready for Start.
func (f *Matrix[T]) NewPath() *Path[T] {
	return &Path[T]{dict: f, deflation: kernel.NewDeflation(f.Stride, T(f.dependent))}
}

// Start empties the support, for the signal with Dᵀs = c0.
func (p *Path[T]) Start(c0 []T) {
	p.Truncate(0)
	p.Index, p.along, p.pivots, p.deflated = p.Index[:0], p.along[:0], p.pivots[:0], 0
	p.best, p.peak = p.deflation.Start(c0, p.dict.Diagonal)
}

// deflate accounts for the last atom. It waits until it is needed, since the last step of a pursuit does without.
func (p *Path[T]) deflate() {
	if t := p.deflated; t < p.Len() {
		p.best, p.peak = p.deflation.Step(p.dict.Row(p.Index[t]), p.weight, T(p.along[t]), T(1/p.pivots[t]))
		p.deflated++
	}
}

// Best returns the atom that would lower the squared error most, and by how much.
func (p *Path[T]) Best() (j int32, gain float64) {
	p.deflate()
	return p.best, float64(p.peak)
}

// Add appends atom j, unless the support already spans it, and returns the fall in the squared error.
func (p *Path[T]) Add(j int32) (gain float64) {
	p.deflate()
	state := p.deflation.State()
	if !(state[p.dict.Stride+int(j)] > T(p.dict.dependent)) {
		return 0
	}
	c, n := float64(state[j]), float64(state[p.dict.Stride+int(j)])
	p.row, p.weight = p.row[:0], p.weight[:0]
	for t, pivot := range p.pivots {
		w := float64(p.deflation.Direction(t, j)) / pivot
		p.row, p.weight = append(p.row, w), append(p.weight, T(w))
	}
	p.AppendRow(p.row, n)
	p.Index, p.along, p.pivots = append(p.Index, j), append(p.along, c/n), append(p.pivots, n)
	return c * c / n
}

// Coefficients returns the least-squares fit, which lasts until the next call.
func (p *Path[T]) Coefficients() []float64 { return p.Prefix(p.Len()) }

// Prefix is Coefficients on the first n atoms alone.
func (p *Path[T]) Prefix(n int) []float64 {
	factors := p.Cholesky
	factors.Truncate(n)
	p.value = append(p.value[:0], p.along[:n]...)
	factors.Backward(p.value)
	return p.value
}

// Grow returns x if it has n elements, and otherwise a longer aligned copy.
func Grow[T float32 | float64](x []T, n int) []T {
	if len(x) >= n {
		return x
	}
	longer := kernel.Aligned[T](max(n, 2*len(x)))
	copy(longer, x)
	return longer
}
