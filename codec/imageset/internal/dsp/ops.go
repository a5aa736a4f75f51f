package dsp

import "math"

// Filter sets dst[y][x] to Σ taps[j]·src[y·stride + x + j·step], shifted right with
// rounding and saturated. The number of taps must be even.
func Filter(dst, src Block, size Size, taps []int16, step, shift int) {
	combine(dst, src, Block{taps, 0}, size, len(taps), step, shift)
}

// A Mix is the map from samples a and b to (A·a + B·b + Add) >> Shift, kept
// within [Min, Max]. The assembly knows the order of its fields.
type Mix struct {
	A, B       int16
	Add, Shift int32
	Min, Max   int16
}

// Copy sets dst to src.
func Copy(dst, src Block, size Size) {
	Blend(dst, src, src, size, Mix{A: 1, Min: math.MinInt16, Max: math.MaxInt16})
}

// Subtract sets dst to a − b.
func Subtract(dst, a, b Block, size Size) {
	Blend(dst, a, b, size, Mix{A: 1, B: -1, Min: math.MinInt16, Max: math.MaxInt16})
}

// Add sets dst to a + b, kept between black and white.
func Add(dst, a, b Block, size Size) { Blend(dst, a, b, size, Mix{A: 1, B: 1, Max: White}) }

var zeros [MaxSide]int16

// SumAbs returns the sum of the magnitudes in a block at most MaxSide wide.
func SumAbs(a Block, size Size) int64 { return SAD(a, Block{zeros[:], 0}, size) }

// AnySAD is SAD for any width, and for an empty block.
func AnySAD(a, b Block, size Size) (sum int64) {
	whole := size.W &^ 3
	if whole > 0 && size.H > 0 {
		sum = SAD(a, b, Size{W: whole, H: size.H})
	}
	for x := whole; x < size.W; x++ {
		for y := range size.H {
			sum += int64(Abs(a.Pix[y*a.Stride+x] - b.Pix[y*b.Stride+x]))
		}
	}
	return sum
}

// Energy returns the sum of the squares in a block, which must be below 2³¹.
func Energy(a Block, size Size) int64 { return SSE(a, Block{zeros[:], 0}, size) }

// Centre sets dst to src, which has no negative sample, less its mean.
func Centre(dst, src Block, size Size) {
	mean := int32(SumAbs(src, size) / int64(size.W*size.H))
	Blend(dst, src, src, size, Mix{A: 1, Add: -mean, Min: math.MinInt16, Max: math.MaxInt16})
}

// Narrow returns the int16 nearest to v.
func Narrow[T int | int32 | int64](v T) int16 { return int16(Clamp(v, math.MinInt16, math.MaxInt16)) }

// Sqrt returns the square root of v ≥ 0, rounded down.
func Sqrt(v int64) int64 {
	root := int64(math.Sqrt(float64(v))) // off by one at most, for v below 2⁶²
	if root*root > v {
		return root - 1
	}
	return root + int64(Int((root+1)*(root+1) <= v))
}
