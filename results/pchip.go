package results

import "math"

// A pchip is the shape-preserving piecewise cubic Hermite interpolant of Fritsch
// and Butland, with the end slopes of MATLAB and SciPy, on which published
// Bjøntegaard deltas rest. It needs two or more points that rise on both axes.
type pchip struct{ x, y, slope []float64 }

func newPCHIP(x, y []float64) pchip {
	p := pchip{x, y, make([]float64, len(x))}
	last := len(x) - 1
	if last == 1 {
		_, s := p.secant(0)
		p.slope[0], p.slope[1] = s, s
		return p
	}
	for k := 1; k < last; k++ {
		h0, s0 := p.secant(k - 1)
		h1, s1 := p.secant(k)
		w0, w1 := 2*h1+h0, h1+2*h0
		p.slope[k] = (w0 + w1) / (w0/s0 + w1/s1)
	}
	p.slope[0], p.slope[last] = p.endSlope(0, 1), p.endSlope(last-1, last-2)
	return p
}

// secant returns the width and the mean slope of segment k.
func (p pchip) secant(k int) (h, s float64) {
	h = p.x[k+1] - p.x[k]
	return h, (p.y[k+1] - p.y[k]) / h
}

// endSlope is the three-point estimate, kept from turning the curve downwards.
func (p pchip) endSlope(outer, inner int) float64 {
	h0, s0 := p.secant(outer)
	h1, s1 := p.secant(inner)
	return math.Max(0, ((2*h0+h1)*s0-h0*s1)/(h0+h1))
}

// cubic returns the coefficients of segment k in powers of x − x[k].
func (p pchip) cubic(k int) (c0, c1, c2, c3 float64) {
	h, s := p.secant(k)
	m0, m1 := p.slope[k], p.slope[k+1]
	return p.y[k], m0, (3*s - 2*m0 - m1) / h, (m0 + m1 - 2*s) / (h * h)
}

func (p pchip) span() Range { return Range{p.x[0], p.x[len(p.x)-1]} }

func (p pchip) at(x float64) float64 {
	k := 0
	for k < len(p.x)-2 && x > p.x[k+1] {
		k++
	}
	c0, c1, c2, c3 := p.cubic(k)
	t := x - p.x[k]
	return c0 + t*(c1+t*(c2+t*c3))
}

func (p pchip) integral(over Range) float64 {
	sum := 0.0
	for k := range len(p.x) - 1 {
		part := over.meet(Range{p.x[k], p.x[k+1]})
		if part.width() <= 0 {
			continue
		}
		c0, c1, c2, c3 := p.cubic(k)
		primitive := func(t float64) float64 { return t * (c0 + t*(c1/2+t*(c2/3+t*c3/4))) }
		sum += primitive(part.Max-p.x[k]) - primitive(part.Min-p.x[k])
	}
	return sum
}
