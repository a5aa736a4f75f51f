//go:build !amd64 || purego

package kernel

func detect() instructionSet { return plain }

// Without the assembly nothing calls these; they let the dispatch compile.
var (
	dotsAVX512, dotsAVX2                                 func(dst, x, rows []float64, stride int, index []int32)
	axpyAVX512, axpyAVX2                                 func(a float64, x, y []float64)
	combineAVX512, combineAVX2                           func(dst, start, rows []float64, stride int, index []int32, weight []float64) float64
	maxAbsAVX512, maxAbsAVX2                             func(x []float64) float64
	maskAVX512, maskAVX2                                 func(bits []uint64, x []float64, limit float64)
	deflateAVX512, deflateAVX2                           func(score, dst, src, u, bonus []float64, step, inverse, floor float64) float64
	relaxAVX512, relaxAVX2                               func(z, y, r, gain, weight []float64, before, after float64) (moved, energy float64)
	narrowAVX512, narrowAVX2                             func(dst []float32, x []float64, scale float64)
	mulTileAVX512, mulTileAVX2, mulRowAVX512, mulRowAVX2 func(dst []float64, stride int, src, panel []float64, n int)
	screenTileAVX512, screenTileAVX2                     func(bits []uint64, stride int, limit, src, panel []float32, n int)

	combine32AVX512, combine32AVX2 func(dst, start, rows []float32, stride int, index []int32, weight []float32)
	deflate32AVX512, deflate32AVX2 func(score, dst, src, u, bonus []float32, step, inverse, floor float32) float32
	mask32AVX512, mask32AVX2       func(bits []uint64, x []float32, limit float32)
)
