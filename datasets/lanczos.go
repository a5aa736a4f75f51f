package datasets

import (
	"image"
	"math"

	"gvcsr/sparse"
)

const (
	lobes      = 3
	weightBits = 22
)

// A window holds the weights of the samples that make one new sample.
type window struct {
	first   int
	weights []int32
}

// reduce scales a picture down with a Lanczos filter of three lobes: across and then down, and rounded to
// 8 bits after each. Pillow's filter gives the same pixels. Of a picture in colour it returns only RGB.
func reduce(p sparse.Picture, size image.Point) sparse.Picture {
	bounds := image.Rectangle{Max: size}
	if p.RGB == nil {
		pix := reduceSamples(p.Gray.Pix, p.Gray.Stride, 1, p.Size(), size)
		return sparse.Picture{Gray: &image.Gray{Pix: pix, Stride: size.X, Rect: bounds}}
	}
	pix := reduceSamples(p.RGB.Pix, p.RGB.Stride, 4, p.Size(), size)
	return sparse.Picture{RGB: &image.RGBA{Pix: pix, Stride: 4 * size.X, Rect: bounds}}
}

func reduceSamples(pix []uint8, stride, channels int, from, to image.Point) []uint8 {
	width := channels * to.X
	narrow := make([]uint8, 0, width*from.Y)
	across := windows(from.X, to.X)
	for y := range from.Y {
		for _, w := range across {
			for c := range channels {
				narrow = append(narrow, w.apply(pix[y*stride+c:], channels))
			}
		}
	}
	reduced := make([]uint8, 0, width*to.Y)
	for _, w := range windows(from.Y, to.Y) {
		for x := range width {
			reduced = append(reduced, w.apply(narrow[x:], width))
		}
	}
	return reduced
}

// apply filters a line of samples that lie step apart.
func (w window) apply(line []uint8, step int) uint8 {
	sum := int32(1 << (weightBits - 1))
	for i, weight := range w.weights {
		sum += weight * int32(line[(w.first+i)*step])
	}
	return uint8(min(max(sum>>weightBits, 0), 255))
}

// windows returns a window for each new sample. Here and below, float64 around a product keeps
// the compiler from fusing it with a sum, so the weights are the same on every processor.
func windows(from, to int) []window {
	scale := float64(from) / float64(to)
	reach := float64(lobes * scale)
	all := make([]window, to)
	for i := range all {
		centre := float64((float64(i) + 0.5) * scale)
		first := max(int(centre-reach+0.5), 0)
		end := min(int(centre+reach+0.5), from)
		taps, total := make([]float64, end-first), 0.0
		for j := range taps {
			taps[j] = lanczos((float64(first+j) - centre + 0.5) / scale)
			total += taps[j]
		}
		all[i].first = first
		for _, tap := range taps {
			all[i].weights = append(all[i].weights, int32(math.Round(math.Ldexp(tap/total, weightBits))))
		}
	}
	return all
}

func lanczos(x float64) float64 {
	if math.Abs(x) >= lobes {
		return 0
	}
	return float64(sinc(x) * sinc(x/lobes))
}

// sinc returns sin(πx)/πx for |x| ≤ 3 by its Taylor series, as the last bit of math.Sin depends on the processor.
func sinc(x float64) float64 {
	angle := math.Pi * x
	sum := 1.0
	for n := 50.0; n > 0; n -= 2 {
		sum = 1 - float64(sum*angle*angle)/(n*(n+1))
	}
	return sum
}
