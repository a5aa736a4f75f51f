package kernel

// The kernels of this file are for searches that can do with float32. They round
// every product, because plain Go has no fused multiply-add of that size.

// block32 is the number of float32 that the assembly takes at a time.
const block32 = 64

// Pad32 rounds n up to a length that the float32 kernels take.
func Pad32(n int) int { return (n + block32 - 1) &^ (block32 - 1) }

func wholeBlocks(n int) int {
	if n != Pad32(n) {
		panic("kernel: length is not padded")
	}
	return n
}

// Combine32 is Combine without the peak, for a length from Pad32.
func Combine32(dst, start, rows []float32, stride int, index []int32, weight []float32) {
	start, weight = start[:wholeBlocks(len(dst))], weight[:len(index)]
	checkRows(rows, stride, index, len(dst))
	if active != plain {
		combine32SIMD(dst, start, rows, stride, index, weight)
	} else {
		combine32Plain(dst, start, rows, stride, index, weight)
	}
}

// Deflate32 is Deflate, for a length from Pad32.
func Deflate32(score, dst, src, u, bonus []float32, step, inverse, floor float32) float32 {
	m := wholeBlocks(len(score))
	dst, src, u, bonus = dst[:2*m], src[:2*m], u[:m], bonus[:m]
	if active != plain {
		return deflate32SIMD(score, dst, src, u, bonus, step, inverse, floor)
	}
	return deflate32Plain(score, dst, src, u, bonus, step, inverse, floor)
}

// Above32 appends to dst, in ascending order, each i with x[i] ≥ limit, for a length from Pad32.
func Above32(dst []int32, x []float32, limit float32) []int32 {
	const words = 16
	for from := 0; from < wholeBlocks(len(x)); from += block32 * words {
		var set [words]uint64
		part := x[from:min(len(x), from+block32*words)]
		if active != plain {
			mask32SIMD(set[:], part, limit)
		} else {
			mask32Plain(set[:], part, limit)
		}
		dst = appendBits(dst, set[:len(part)/block32], from)
	}
	return dst
}
