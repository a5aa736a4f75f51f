package num

import (
	"math"

	"gvcsr/internal/kernel"
)

// SymmetricEigen returns the eigenvalues of the symmetric n×n matrix a, in no
// particular order, and the unit eigenvectors, one after another. It overwrites a.
func SymmetricEigen(a []float64, n int) (values, vectors []float64) {
	vectors = make([]float64, n*n)
	for i := range n {
		vectors[i*n+i] = 1
	}
	values, off := tridiagonalise(a, vectors, n)
	var scale float64
	for i := range n {
		scale = max(scale, math.Abs(values[i])+math.Abs(off[i]))
	}
	negligible := func(i int) bool { return !(math.Abs(off[i]) > 0x1p-53*scale) }
	// Wilkinson's shift takes two or three steps for a value; the budget only guards against a hang.
	for hi, budget := n-1, 60*n; hi > 0 && budget > 0; budget-- {
		if negligible(hi - 1) {
			hi--
			continue
		}
		lo := hi - 1
		for lo > 0 && !negligible(lo-1) {
			lo--
		}
		qrStep(values, off, vectors, lo, hi)
	}
	return values, vectors
}

// tridiagonalise applies Householder reflections to both sides of a and to the
// rows of q, and returns the diagonal and the elements beside it.
func tridiagonalise(a, q []float64, n int) (diagonal, off []float64) {
	diagonal, off = make([]float64, n), make([]float64, n)
	work := make([]float64, n)
	for k := range n {
		diagonal[k] = a[k*n+k]
		v := a[k*n+k+1 : (k+1)*n]
		norm := math.Sqrt(kernel.Dot(v, v))
		if norm < 1e-150 {
			continue
		}
		off[k] = -math.Copysign(norm, v[0])
		v[0] -= off[k]
		beta := 2 / kernel.Dot(v, v)
		trailing := func(i int) []float64 { return a[(k+1+i)*n+k+1 : (k+2+i)*n] }

		w := work[:len(v)]
		for i := range w {
			w[i] = beta * kernel.Dot(v, trailing(i))
		}
		kernel.Axpy(-beta/2*kernel.Dot(w, v), v, w)
		for i := range w {
			kernel.Axpy(-v[i], w, trailing(i))
			kernel.Axpy(-w[i], v, trailing(i))
		}

		clear(work)
		for i := range v {
			kernel.Axpy(beta*v[i], q[(k+1+i)*n:(k+2+i)*n], work)
		}
		for i := range v {
			kernel.Axpy(-v[i], work, q[(k+1+i)*n:])
		}
	}
	return diagonal, off
}

// qrStep is one implicit QR step with Wilkinson's shift on rows lo to hi.
func qrStep(d, off, q []float64, lo, hi int) {
	n := len(d)
	half, last := float64((d[hi-1]-d[hi])/2), off[hi-1]
	shift := d[hi] - last*last/(half+math.Copysign(hypot(half, last), half))
	x, bulge := d[lo]-shift, off[lo]
	for k := lo; k < hi; k++ {
		r, c, s := hypot(x, bulge), 1.0, 0.0
		if r > 0 {
			c, s = x/r, bulge/r
		}
		if k > lo {
			off[k-1] = r
		}
		a00, a10 := rotate(c, s, d[k], off[k])
		a01, a11 := rotate(c, s, off[k], d[k+1])
		d[k], off[k] = rotate(c, s, a00, a01)
		_, d[k+1] = rotate(c, s, a10, a11)
		x = off[k]
		bulge, off[k+1] = rotate(c, s, 0, off[k+1])
		upper, lower := q[k*n:(k+1)*n], q[(k+1)*n:(k+2)*n]
		for i := range upper {
			upper[i], lower[i] = rotate(c, s, upper[i], lower[i])
		}
	}
}

func rotate(c, s, x, y float64) (float64, float64) {
	return float64(c*x) + float64(s*y), float64(c*y) - float64(s*x)
}

func hypot(x, y float64) float64 { return math.Sqrt(float64(x*x) + float64(y*y)) }
