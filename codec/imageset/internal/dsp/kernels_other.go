//go:build !amd64 || purego || noasm

package dsp

func combine(dst, src, weights Block, size Size, taps, step, shift int) {
	combineGo(dst, src, weights, size, taps, step, shift)
}

// Blend sets dst to m applied to a and b, either of which may be dst.
func Blend(dst, a, b Block, size Size, m Mix) { blendGo(dst, a, b, size, m) }

// SAD returns the sum of absolute differences over at most MaxSide² samples.
func SAD(a, b Block, size Size) int64 { return sadGo(a, b, size) }

// SSE returns the sum of squared differences, each within ±White, over at most
// MaxSide² samples.
func SSE(a, b Block, size Size) int64 { return sseGo(a, b, size) }
