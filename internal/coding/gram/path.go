package gram

import (
	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/linalg"
)

// Path is a growing support that knows, for every atom, how much adding it would
// lower the squared error: c²/n, where c is the atom's correlation with the
// residual and n the squared norm of its part outside the support's span.
type Path struct {
	Index []int32
	linalg.Cholesky

	dict       *Dictionary
	state      []float64 // all c, then all n
	directions []float64 // row t is Dᵀ times the orthogonalised atom t
	settled    int       // how many atoms state and directions account for
	peak       float64   // the largest score
	order      []int32   // 0, 1, 2, …
	score      []float64
	zeros      []float64

	along, pivots, row, value []float64
}

// NewPath returns a path that is ready for Start.
func (f *Dictionary) NewPath() *Path {
	return &Path{dict: f, state: kernel.Aligned[float64](2 * f.Stride), score: f.Vector(), zeros: f.Vector()}
}

// Start empties the support, for the signal with Dᵀs = c0.
func (p *Path) Start(c0 []float64) {
	p.Truncate(0)
	p.Index, p.along, p.pivots, p.settled = p.Index[:0], p.along[:0], p.pivots[:0], 0
	copy(p.state[copy(p.state, c0):], p.dict.Diagonal)
	p.peak = kernel.Deflate(p.score, p.state, p.state, p.zeros, p.zeros, 0, 0, Dependent)
}

// settle accounts for the last atom. It waits until it is needed, since the last step of a pursuit does without.
func (p *Path) settle() {
	t, stride := p.settled, p.dict.Stride
	if t == p.Len() {
		return
	}
	if len(p.order) == t {
		p.order, p.directions = append(p.order, int32(t)), Grow(p.directions, (t+1)*stride)
	}
	u := p.directions[t*stride:][:stride]
	kernel.Combine(u, p.dict.Row(p.Index[t]), p.directions, stride, p.order[:t], p.Row(t))
	p.peak = kernel.Deflate(p.score, p.state, p.state, u, p.zeros, p.along[t], 1/p.pivots[t], Dependent)
	p.settled++
}

// Best returns the atom that would lower the squared error most, and by how much.
func (p *Path) Best() (j int32, gain float64) {
	p.settle()
	return kernel.Find(p.score, p.peak), p.peak
}

// Add appends atom j, unless the support already spans it, and returns the fall in the squared error.
func (p *Path) Add(j int32) (gain float64) {
	p.settle()
	c, n := p.state[j], p.state[p.dict.Stride+int(j)]
	if !(n > Dependent) {
		return 0
	}
	p.row = p.row[:0]
	for t, pivot := range p.pivots {
		p.row = append(p.row, p.directions[t*p.dict.Stride+int(j)]/pivot)
	}
	p.AppendRow(p.row, n)
	p.Index, p.along, p.pivots = append(p.Index, j), append(p.along, c/n), append(p.pivots, n)
	return c * c / n
}

// Coefficients returns the least-squares fit, which lasts until the next call.
func (p *Path) Coefficients() []float64 { return p.Prefix(p.Len()) }

// Prefix is Coefficients on the first n atoms alone.
func (p *Path) Prefix(n int) []float64 {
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
