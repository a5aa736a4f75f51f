package metrics

import (
	"fmt"
	"image"
	"math"

	"gvcsr/internal/num"
)

// The least width and height that each index can be taken of: one window at its coarsest scale.
const (
	minSSIMSide   = window
	minMSSSIMSide = window << (len(scaleWeights) - 1)
)

var (
	ssimMetric = Metric{
		Name: "ssim", Column: "ssim", Label: "SSIM",
		Scale: decibels, Unit: "dB", Decimals: 2, Tolerance: 0.01,
		Measure: byChannel(SSIM), MinSide: minSSIMSide, Version: "1",
	}
	msssimMetric = Metric{
		Name: "ms-ssim", Column: "ms_ssim", Label: "MS-SSIM",
		Scale: decibels, Unit: "dB", Decimals: 2, Tolerance: 0.01,
		Measure: byChannel(MSSSIM), MinSide: minMSSSIMSide, Version: "1",
	}
)

// decibels spreads out an index whose values crowd towards 1.
var decibels = Scale{
	Formula: "−10 log₁₀(1 − x)",
	Apply: func(index float64) float64 {
		if index >= 1 {
			return math.Inf(1)
		}
		return -10 * num.Log10(1-index)
	},
}

// scaleWeights are the exponents of Wang, Simoncelli and Bovik (2003), from fine to coarse.
var scaleWeights = [...]float64{0.0448, 0.2856, 0.3001, 0.2363, 0.1333}

// SSIM returns the structural similarity of two images of one size, which is 1
// for equal images. It follows Wang, Bovik, Sheikh and Simoncelli (2004): the
// mean of their (13) under an 11×11 Gaussian window of σ = 1.5, wherever the
// window lies inside the image. Large images are not scaled down first.
func SSIM(a, b *image.Gray) (float64, error) {
	if err := checkSizes("SSIM", a, b, minSSIMSide); err != nil {
		return 0, err
	}
	ssim, _ := similarity(planeOf(a), planeOf(b))
	return ssim, nil
}

// MSSSIM returns the multi-scale structural similarity, (7) of Wang, Simoncelli
// and Bovik (2003), with the window of [SSIM] and five scales, each made of the
// 2×2 means of the last. A scale whose mean is negative has no real power, and
// makes the result 0.
func MSSSIM(a, b *image.Gray) (float64, error) {
	if err := checkSizes("MS-SSIM, with its five scales,", a, b, minMSSSIMSide); err != nil {
		return 0, err
	}
	x, y, product := planeOf(a), planeOf(b), 1.0
	for scale, weight := range scaleWeights {
		ssim, term := similarity(x, y)
		if scale == len(scaleWeights)-1 {
			term = ssim // luminance counts at the coarsest scale only
		}
		if term <= 0 {
			return 0, nil
		}
		product *= num.Pow(term, weight)
		x, y = x.halved(), y.halved()
	}
	return product, nil
}

func checkSizes(index string, a, b *image.Gray, least int) error {
	switch size, other := a.Rect.Size(), b.Rect.Size(); {
	case size != other:
		return fmt.Errorf("%s needs images of one size, not %d×%d and %d×%d", index, size.X, size.Y, other.X, other.Y)
	case min(size.X, size.Y) < least:
		const tooSmall = "an image of %d×%d is too small: %s needs at least %d×%d pixels"
		return fmt.Errorf(tooSmall, size.X, size.Y, index, least, least)
	}
	return nil
}

// A plane is an image at one scale. Means of 4⁴ bytes need 16 bits, so float32 holds them exactly.
type plane struct {
	width, height int
	pix           []float32
}

func (p plane) row(y int) []float32 { return p.pix[y*p.width:][:p.width] }

func planeOf(img *image.Gray) plane {
	p := plane{width: img.Rect.Dx(), height: img.Rect.Dy()}
	p.pix = make([]float32, p.width*p.height)
	for y := range p.height {
		row := p.row(y)
		for x, v := range img.Pix[y*img.Stride:][:p.width] {
			row[x] = float32(v)
		}
	}
	return p
}

// halved repeats the last row or column of an odd size, as the authors' program does.
func (p plane) halved() plane {
	half := plane{width: (p.width + 1) / 2, height: (p.height + 1) / 2}
	half.pix = make([]float32, half.width*half.height)
	for y := range half.height {
		upper, lower, row := p.row(2*y), p.row(min(2*y+1, p.height-1)), half.row(y)
		for x := range row {
			left, right := 2*x, min(2*x+1, p.width-1)
			row[x] = (upper[left] + upper[right] + lower[left] + lower[right]) / 4
		}
	}
	return half
}

const window = 11

// taps is the Gaussian from its centre outwards. The whole window sums to 1.
var taps = func() (g [window/2 + 1]float64) {
	const sigma = 1.5
	sum := -1.0 // the centre counts once
	for i := range g {
		g[i] = num.Exp(-float64(i*i) / (2 * sigma * sigma))
		sum += float64(2 * g[i])
	}
	for i := range g {
		g[i] /= sum
	}
	return g
}()

// blur sets out[i] to the Gaussian mean of in[0][i] to in[10][i].
func blur(out []float64, in *[window][]float64) {
	n, g := len(out), taps
	a0, a1, a2, a3, a4, mid := in[0][:n], in[1][:n], in[2][:n], in[3][:n], in[4][:n], in[5][:n]
	b4, b3, b2, b1, b0 := in[6][:n], in[7][:n], in[8][:n], in[9][:n], in[10][:n]
	for i := range out {
		out[i] = float64(g[5]*(a0[i]+b0[i])) + float64(g[4]*(a1[i]+b1[i])) + float64(g[3]*(a2[i]+b2[i])) +
			float64(g[2]*(a3[i]+b3[i])) + float64(g[1]*(a4[i]+b4[i])) + float64(g[0]*mid[i])
	}
}

// A localMean takes the window's means of one quantity, a row at a time.
type localMean struct {
	in   []float64         // the next row, which the caller fills
	rows [window][]float64 // the last rows, oldest first, each blurred along its length
	out  []float64         // the means; valid once a whole window of rows has been pushed
}

func newLocalMean(width int) *localMean {
	m := &localMean{in: make([]float64, width), out: make([]float64, width-window+1)}
	for i := range m.rows {
		m.rows[i] = make([]float64, len(m.out))
	}
	return m
}

func (m *localMean) push() {
	var shifted [window][]float64
	for i := range shifted {
		shifted[i] = m.in[i:]
	}
	newest := m.rows[0]
	blur(newest, &shifted)
	copy(m.rows[:], m.rows[1:])
	m.rows[window-1] = newest
	blur(m.out, &m.rows)
}

// similarity returns the means of (13), and of its factor for contrast and structure.
func similarity(a, b plane) (ssim, contrast float64) {
	const c1, c2 = (0.01 * 255) * (0.01 * 255), (0.03 * 255) * (0.03 * 255)
	// (13) has the two variances only as their sum, so four means do.
	x, y := newLocalMean(a.width), newLocalMean(a.width)
	squares, products := newLocalMean(a.width), newLocalMean(a.width)
	for row := range a.height {
		other := b.row(row)
		for i, pixel := range a.row(row) {
			u, v := float64(pixel), float64(other[i])
			x.in[i], y.in[i], squares.in[i], products.in[i] = u, v, float64(u*u)+float64(v*v), u*v
		}
		for _, m := range []*localMean{x, y, squares, products} {
			m.push()
		}
		if row < window-1 {
			continue
		}
		for i, mx := range x.out {
			my := y.out[i]
			cross, energy := float64(mx*my), float64(mx*mx)+float64(my*my)
			covariance, variances := products.out[i]-cross, squares.out[i]-energy
			cs := (covariance + covariance + c2) / (variances + c2)
			contrast += cs
			ssim += float64(cs * ((cross + cross + c1) / (energy + c1)))
		}
	}
	n := float64(len(x.out) * (a.height - window + 1))
	return ssim / n, contrast / n
}
