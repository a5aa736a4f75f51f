package search

import (
	"image"

	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/num"
)

// A Scatter sums the outer products of the changes in colour over a few pixels.
type Scatter [3][3]float64

// MeasureScatter returns the scatter of img, from pixels that lie so far apart. Strong edges are damped, since the
// bits that they take grow more slowly than their squares.
func MeasureScatter(img *image.RGBA, stride int) (s Scatter) {
	const gap, damping = 3, 48 * 48
	size := img.Rect.Size()
	for y := 0; y+gap < size.Y; y += stride {
		for x := y / stride % stride; x+gap < size.X; x += stride {
			at := y*img.Stride + 4*x
			for _, other := range [...]int{at + 4*gap, at + gap*img.Stride} {
				var d [3]int
				for c := range d {
					d[c] = int(img.Pix[at+c]) - int(img.Pix[other+c])
				}
				weight := damping / float64(damping+d[0]*d[0]+d[1]*d[1]+d[2]*d[2])
				for i := range d {
					for j := range d {
						s[i][j] += float64(weight * float64(d[i]*d[j]))
					}
				}
			}
		}
	}
	return s
}

// Add adds o to s.
func (s *Scatter) Add(o *Scatter) {
	for i := range s {
		for j := range s {
			s[i][j] += o[i][j]
		}
	}
}

// Fit returns a basis near the principal axes: one with the least product of the planes' variances.
// The luma, which leads the others, is first turned towards the largest.
func (s *Scatter) Fit() format.ColourBasis {
	start := descendBasis(format.ColourBasis{}, func(b format.ColourBasis) float64 { return -s.logVariances(b)[0] })
	return descendBasis(start, func(b format.ColourBasis) float64 {
		logs := s.logVariances(b)
		return logs[0] + logs[1] + logs[2]
	})
}

func (s *Scatter) logVariances(b format.ColourBasis) (logs [3]float64) {
	// The floor stands for the quantiser, below which a variance does not matter.
	floor := 1 + float64((s[0][0]+s[1][1]+s[2][2])*(1<<(2*format.AxisBits))/3e3)
	for plane, axis := range b.Axes() {
		variance := floor
		for i := range s {
			for j := range s {
				variance += float64(s[i][j] * float64(axis[i]*axis[j]))
			}
		}
		logs[plane] = num.Log2(variance)
	}
	return logs
}

// descendBasis changes one term at a time while that lowers the cost.
func descendBasis(best format.ColourBasis, cost func(format.ColourBasis) float64) format.ColourBasis {
	for lowest, moved := cost(best), true; moved; {
		moved = false
		for move := range 2 * len(best) {
			b := best
			b[move/2] += 2*(move%2) - 1
			c := cost(b)
			if c < lowest-1e-4 && max(b[move/2], -b[move/2]) <= format.MaxColourTerm {
				best, lowest, moved = b, c, true
			}
		}
	}
	return best
}
