package dsp

import (
	"unsafe"

	"gvcsr/internal/kernel"
)

// The assembly is described in internal/kernel/_generate/samples.go.
var vector = kernel.Name() != "go"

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
