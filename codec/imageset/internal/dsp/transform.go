package dsp

import (
	"slices"
	"sync"
)

// A Basis names the pair of integer transforms along a block's rows and columns.
type Basis uint8

const (
	// DCT is the DCT-II both ways. The other bases use the DST-VII, which suits
	// a residual that grows away from an edge, or its mirror image.
	DCT Basis = 0
	// Bases is the number of bases.
	Bases = 5

	// MaxKept is the number of frequencies kept along each side.
	MaxKept = 32

	// BasisBits is the number of fractional bits in a basis vector.
	BasisBits = 14
)

type family uint8

const (
	cosine family = iota
	rising
	falling
)

var families = [Bases]struct{ across, down family }{
	{cosine, cosine}, {rising, rising}, {falling, rising}, {rising, falling}, {falling, falling},
}

// A matrix holds orthonormal basis vectors, scaled by 2^BasisBits, both ways round.
type matrix struct{ rows, columns Block }

// matrices is indexed by family and by the logarithm of the side. It is built
// at first use, since that takes milliseconds, which every command would otherwise pay.
var matrices = sync.OnceValue(func() *[3][7]matrix {
	all := new([3][7]matrix)
	for f := range all {
		for log := 2; log < len(all[f]); log++ {
			all[f][log] = newMatrix(family(f), 1<<log)
		}
	}
	return all
})

func newMatrix(f family, n int) matrix {
	m := matrix{Block{Pix: make([]int16, n*n), Stride: n}, Block{Pix: make([]int16, n*n), Stride: n}}
	for k := range n {
		row := m.rows.Row(k, n)
		for i := range row {
			if f == cosine {
				row[i] = scaledSine(min(k+1, 2), n, (2*i+1)*k+n, 2*n)
			} else {
				row[i] = scaledSine(4, 2*n+1, (2*k+1)*(i+1), 2*n+1)
			}
		}
		if f == falling {
			slices.Reverse(row)
		}
	}
	Transpose(m.columns, m.rows, Size{W: n, H: n})
	return m
}

// scaledSine returns 2^BasisBits·√(a/b)·sin(πp/q), rounded, by integer arithmetic.
func scaledSine(a, b, p, q int) int16 {
	const one, pi = 1 << 30, 3373259426
	sign := int64(1 - 2*(p/q%2))
	p = min(p%q, q-p%q)
	x := pi * int64(p) / int64(q)
	var sine int64 // by its Taylor series
	for term, i := x, int64(2); term != 0; i += 2 {
		sine += term
		term = -term * x / one * x / one / (i * (i + 1))
	}
	root := int64(one) // by Newton's method
	for range 12 {
		root = (root + one*one/int64(b)*int64(a)/root) / 2
	}
	return int16(sign * ((sine*root/one*(1<<BasisBits) + one/2) / one))
}

// CoefficientFraction returns the number of fractional bits in a block's coefficients: as
// many as leave room in 16 bits for the largest.
func CoefficientFraction(size Size) int { return 7 - (size.LogArea()+1)/2 }

// Kept returns the extent of the coefficients of a block.
func Kept(size Size) Size { return Size{W: min(size.W, MaxKept), H: min(size.H, MaxKept)} }

// A Transformer owns the scratch space that a transform needs.
type Transformer struct{ between Buffer }

func (b Basis) matrices(size Size) (across, down *matrix) {
	all := matrices()
	return &all[families[b].across][Log2(size.W)], &all[families[b].down][Log2(size.H)]
}

// Forward sets dst to the lowest frequencies of src, as many as extent says.
func (t *Transformer) Forward(dst, src Block, size, extent Size, basis Basis) {
	across, down := basis.matrices(size)
	between := t.between.Block(extent.W)
	shift := BasisBits + Fraction - CoefficientFraction(size)
	Multiply(between, src, across.columns, Size{W: extent.W, H: size.H}, size.W, shift)
	Multiply(dst, down.rows, between, extent, size.H, BasisBits)
}

// Inverse undoes Forward, taking the coefficients beyond extent as zero. The sides
// of extent are multiples of 4.
func (t *Transformer) Inverse(dst, src Block, size, extent Size, basis Basis) {
	across, down := basis.matrices(size)
	between := t.between.Block(extent.W)
	Multiply(between, down.columns, src, Size{W: extent.W, H: size.H}, extent.H, BasisBits)
	Multiply(dst, between, across.rows, size, extent.W, BasisBits+CoefficientFraction(size)-Fraction)
}

// Vectors returns the vectors of a basis along a block's rows, and those along its
// columns, one to a row and scaled by 2^BasisBits.
func (b Basis) Vectors(size Size) (across, down Block) {
	x, y := b.matrices(size)
	return x.rows, y.rows
}

// Sine returns 2^BasisBits·sin(πp/q), for p ≥ 0.
func Sine(p, q int) int64 { return int64(scaledSine(1, 1, p, q)) }
