package codecs

import (
	"image"
	"math"

	"gvcsr/sparse"
)

// axes are orthonormal directions in RGB. They keep squared errors, so a
// codec that minimises the error of its three planes minimises that of R, G and B.
type axes [3]vector

type vector [3]float64

func (v vector) dot(w vector) float64 {
	return float64(v[0]*w[0]) + float64(v[1]*w[1]) + float64(v[2]*w[2])
}

// opponentAxes are grey, blue against red, and green against both.
var opponentAxes = axes{
	{1 / sqrt3, 1 / sqrt3, 1 / sqrt3},
	{-1 / math.Sqrt2, 0, 1 / math.Sqrt2},
	{-1 / (math.Sqrt2 * sqrt3), 2 / (math.Sqrt2 * sqrt3), -1 / (math.Sqrt2 * sqrt3)},
}

const (
	sqrt3 = 1.7320508075688772

	// axesBytes is the charge for telling the axes: one byte for each of the three turns of principalAxes.
	axesBytes = 3
	maxTurn   = 127

	// The RGB cube turns about its centre, and its diagonal just fits into 10 bits.
	// Rounding to them moves R, G and B by less than 0.38, so every 8-bit colour comes back exactly.
	midGrey, midLevel = 127.5, 512
	levelsPerGrey     = (midLevel - 1) / (midGrey * sqrt3)
)

// principalAxes turns the opponent axes so that the pictures' planes are
// nearly uncorrelated, by one sweep of Jacobi's method.
func principalAxes(pictures []sparse.Picture) axes {
	var s scatter
	for _, p := range pictures {
		s.add(p.RGB)
	}
	a := opponentAxes
	for _, pair := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
		i, j := pair[0], pair[1]
		best := a
		for turn := -maxTurn; turn <= maxTurn; turn++ {
			b := a.turned(i, j, float64(turn)/maxTurn)
			if s.coupling(b[i], b[j]) < s.coupling(best[i], best[j]) {
				best = b
			}
		}
		a = best
	}
	return a
}

// turned rotates axes i and j by the angle of the given tangent.
func (a axes) turned(i, j int, tangent float64) axes {
	length := math.Sqrt(1 + float64(tangent*tangent))
	for c := range 3 {
		u, v := a[i][c], a[j][c]
		a[i][c] = (u + float64(tangent*v)) / length
		a[j][c] = (v - float64(tangent*u)) / length
	}
	return a
}

func (a axes) separate(rgb [3]uint8) (levels [3]uint16) {
	centred := vector{float64(rgb[0]) - midGrey, float64(rgb[1]) - midGrey, float64(rgb[2]) - midGrey}
	for plane, axis := range a {
		levels[plane] = uint16(midLevel + math.Round(levelsPerGrey*axis.dot(centred)))
	}
	return levels
}

func (a axes) join(levels [3]uint16) (rgb [3]uint8) {
	centred := vector{float64(levels[0]) - midLevel, float64(levels[1]) - midLevel, float64(levels[2]) - midLevel}
	for c := range rgb {
		weights := vector{a[0][c], a[1][c], a[2][c]}
		rgb[c] = uint8(min(max(math.Round(midGrey+weights.dot(centred)/levelsPerGrey), 0), 255))
	}
	return rgb
}

// A scatter sums the outer products of the changes in colour between nearby pixels.
type scatter [3]vector

// add damps strong edges, as the set codec does, since their bits grow more slowly than their squares.
func (s *scatter) add(img *image.RGBA) {
	const gap, damping = 3, 48 * 48
	for y := range img.Rect.Dy() - gap {
		for x := range img.Rect.Dx() - gap {
			here := img.Pix[y*img.Stride+4*x:]
			for _, there := range [][]uint8{here[4*gap:], here[gap*img.Stride:]} {
				var change vector
				for c := range change {
					change[c] = float64(here[c]) - float64(there[c])
				}
				weight := damping / (damping + change.dot(change))
				for k := range 9 {
					s[k/3][k%3] += float64(weight * change[k/3] * change[k%3])
				}
			}
		}
	}
}

// coupling is the magnitude of the covariance along two axes.
func (s *scatter) coupling(u, v vector) float64 {
	return math.Abs(u.dot(vector{s[0].dot(v), s[1].dot(v), s[2].dot(v)}))
}
