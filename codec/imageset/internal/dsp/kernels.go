package dsp

import (
	"unsafe"

	"gvcsr/internal/kernel"
)

// The assembly is described in internal/kernel/_generate/samples*.go.
var vector = kernel.Name() != "go"

// active is 2, as in package kernel, where the assembly of gatherSIMD is to take its AVX-512 form.
var active = 2 * Int(kernel.Name() == "avx512")

// start returns b's first sample, and panics unless b holds h rows of w, so that
// the assembly never leaves a slice.
func (b Block) start(w, h int) *int16 {
	_ = b.Pix[(h-1)*b.Stride+w-1]
	return &b.Pix[0]
}

func combine(dst, src, weights Block, size Size, taps, step, shift int) {
	if !vector {
		combineGo(dst, src, weights, size, taps, step, shift)
		return
	}
	combineSIMD(dst.start(size.W, size.H), src.start(size.W+(taps-1)*step, size.H), weights.start(taps, size.H),
		dst.Stride, src.Stride, weights.Stride, size.W, size.H, taps, step, shift, 1<<shift>>1)
}

// Multiply sets dst to the matrix product ab, shifted right with rounding and
// saturated. The inner dimension must be even.
func Multiply(dst, a, b Block, size Size, inner, shift int) {
	if !vector || size.H%4 != 0 {
		combine(dst, Block{b.Pix, 0}, a, size, inner, b.Stride, shift)
		return
	}
	multiplySIMD(dst.start(size.W, size.H), a.start(inner, size.H), b.start(size.W, inner),
		dst.Stride, a.Stride, b.Stride, size.W, size.H, inner, shift, 1<<shift>>1)
}

// Transpose sets dst, of the given size, to the transpose of src. Both sides are multiples of 4.
func Transpose(dst, src Block, size Size) {
	if !vector {
		transposeGo(dst, src, size)
		return
	}
	transposeSIMD(dst.start(size.W, size.H), src.start(size.H, size.W), dst.Stride, src.Stride, size.W, size.H)
}

// Dot returns the sum of the products of two blocks of at most 2¹⁶ samples. One of them must not hold −2¹⁵.
func Dot(a, b Block, size Size) int64 {
	if !vector {
		return dotGo(a, b, size)
	}
	wrapped, upper := dotSIMD(a.start(size.W, size.H), b.start(size.W, size.H), a.Stride, b.Stride, size.W, size.H)
	lower := wrapped - uint32(upper)<<16 // the sum of the lower 16 bits, which does not wrap
	return int64(upper)<<16 + int64(lower)
}

// Blend sets dst to m applied to a and b, either of which may be dst.
func Blend(dst, a, b Block, size Size, m Mix) {
	if !vector {
		blendGo(dst, a, b, size, m)
		return
	}
	blendSIMD(dst.start(size.W, size.H), a.start(size.W, size.H), b.start(size.W, size.H),
		dst.Stride, a.Stride, b.Stride, size.W, size.H, (*[unsafe.Sizeof(m)]byte)(unsafe.Pointer(&m)))
}

// SAD returns the sum of absolute differences over at most MaxSide² samples.
func SAD(a, b Block, size Size) int64 {
	if !vector {
		return sadGo(a, b, size)
	}
	return int64(sadSIMD(a.start(size.W, size.H), b.start(size.W, size.H), a.Stride, b.Stride, size.W, size.H))
}

// SSE returns the sum of squared differences, each within ±White, over at most
// MaxSide² samples.
func SSE(a, b Block, size Size) int64 {
	if !vector {
		return sseGo(a, b, size)
	}
	return int64(sseSIMD(a.start(size.W, size.H), b.start(size.W, size.H), a.Stride, b.Stride, size.W, size.H))
}

// SlideReach is the number of places that SlidingSAD compares.
const SlideReach = 32

// SlidingSAD sets sums[x] to the SAD of a and b.At(x, 0). The sums wrap.
func SlidingSAD(sums *[SlideReach]uint16, a, b Block, size Size) {
	if !vector {
		slideGo(sums, a, b, size)
		return
	}
	slideSIMD(&sums[0], a.start(size.W, size.H), b.start(size.W+SlideReach-1, size.H),
		a.Stride, b.Stride, size.W, size.H)
}
