// Package features finds how the photos of a set relate: SIFT features, their
// matches, a minimum spanning tree, RANSAC homographies, and warping.
//
// Results are the same on every CPU. To that end each product that feeds a sum
// goes through mul, and no transcendental function comes from package math.
//
// Start at [Relate], which returns the [Graph] of a set.
//
// Unlike Lowe's SIFT, this one reduces an image by halves to at most 2²⁰ pixels, does not double it
// first, starts at σ = 1.3, and takes square roots of the descriptor.
package features

import "math"

// mul rounds a product, which stops the compiler from fusing it with a sum.
func mul[F float32 | float64](a, b F) F { return F(a * b) } //nolint:unconvert // the conversion is the rounding

// dot2 returns ax + by.
func dot2[F float32 | float64](a, x, b, y F) F { return mul(a, x) + mul(b, y) }

// bell approximates exp(−t), for t in [0, 64], by (1 − t/64)⁶⁴.
func bell(t float32) float32 {
	v := 1 - mul(t, 1.0/64)
	for range 6 {
		v = mul(v, v)
	}
	return v
}

// turn returns the direction of (x, y) as a share of a full turn, in [0, 1], to
// within a quarter of a degree.
func turn(x, y float32) float32 {
	ax, ay := max(x, -x), max(y, -y)
	if ax == 0 && ay == 0 {
		return 0
	}
	r := min(ax, ay) / max(ax, ay)
	t := mul(r, 0.125+mul(0.0435, 1-r))
	if ay > ax {
		t = 0.25 - t
	}
	if x < 0 {
		t = 0.5 - t
	}
	if y < 0 {
		t = 1 - t
	}
	return t
}

func length(x, y float32) float32 { return float32(math.Sqrt(float64(dot2(x, x, y, y)))) }

// solve solves the n equations [A | b], stored row by row in m, which it
// overwrites. It reports false if A is singular.
func solve(m []float64, x []float64) bool {
	n := len(x)
	row := func(i int) []float64 { return m[i*(n+1) : (i+1)*(n+1)] }
	for c := range n {
		pivot := c
		for r := c + 1; r < n; r++ {
			if math.Abs(row(r)[c]) > math.Abs(row(pivot)[c]) {
				pivot = r
			}
		}
		top, other := row(c), row(pivot)
		for k := range top {
			top[k], other[k] = other[k], top[k]
		}
		if !(math.Abs(top[c]) > 1e-12) {
			return false
		}
		for r := c + 1; r < n; r++ {
			below := row(r)
			f := below[c] / top[c]
			for k := c; k <= n; k++ {
				below[k] -= mul(f, top[k])
			}
		}
	}
	for c := n - 1; c >= 0; c-- {
		r := row(c)
		sum := r[n]
		for k := c + 1; k < n; k++ {
			sum -= mul(r[k], x[k])
		}
		x[c] = sum / r[c]
	}
	return true
}
