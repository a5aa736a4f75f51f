//go:build !purego && !noasm

package dsp

import "golang.org/x/sys/cpu"

var vector = cpu.X86.HasAVX && cpu.X86.HasAVX2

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
	combineAVX2(dst.start(size.W, size.H), src.start(size.W+(taps-1)*step, size.H), weights.start(taps, size.H),
		dst.Stride, src.Stride, weights.Stride, size.W, size.H, taps, step, shift)
}

// Blend sets dst to m applied to a and b, either of which may be dst.
func Blend(dst, a, b Block, size Size, m Mix) {
	if !vector {
		blendGo(dst, a, b, size, m)
		return
	}
	blendAVX2(dst.start(size.W, size.H), a.start(size.W, size.H), b.start(size.W, size.H),
		dst.Stride, a.Stride, b.Stride, size.W, size.H, &m)
}

// SAD returns the sum of absolute differences over at most MaxSide² samples.
func SAD(a, b Block, size Size) int64 {
	if !vector {
		return sadGo(a, b, size)
	}
	return sadAVX2(a.start(size.W, size.H), b.start(size.W, size.H), a.Stride, b.Stride, size.W, size.H)
}

// SSE returns the sum of squared differences, each within ±White, over at most
// MaxSide² samples.
func SSE(a, b Block, size Size) int64 {
	if !vector {
		return sseGo(a, b, size)
	}
	return sseAVX2(a.start(size.W, size.H), b.start(size.W, size.H), a.Stride, b.Stride, size.W, size.H)
}

//go:noescape
func combineAVX2(dst, src, weights *int16, dstStride, srcStride, weightStride, w, h, taps, step, shift int)

//go:noescape
func blendAVX2(dst, a, b *int16, dstStride, aStride, bStride, w, h int, m *Mix)

//go:noescape
func sadAVX2(a, b *int16, aStride, bStride, w, h int) int64

//go:noescape
func sseAVX2(a, b *int16, aStride, bStride, w, h int) int64
