package kernel

import "math"

// These loops define the kernels. A float64 conversion around a product stops
// the compiler from fusing it with a sum, which it does only on some CPUs.

// lanes are eight running sums; element i goes to lane i mod 8.
type lanes [8]float64

func (s *lanes) total() float64 {
	return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]))
}

func dotsPlain(dst, x, rows []float64, stride int, index []int32) {
	for k, j := range index {
		var sum lanes
		for i, v := range rows[int(j)*stride:][:len(x)] {
			sum[i&7] = math.FMA(x[i], v, sum[i&7])
		}
		dst[k] = sum.total()
	}
}

func axpyPlain(a float64, x, y []float64) {
	for i, v := range x {
		y[i] = math.FMA(a, v, y[i])
	}
}

func combinePlain(dst, start, rows []float64, stride int, index []int32, weight []float64, from int) float64 {
	dst = dst[from:]
	copy(dst, start[from:])
	for k, j := range index {
		axpyPlain(-weight[k], rows[int(j)*stride+from:][:len(dst)], dst)
	}
	return maxAbsPlain(dst)
}

func maxAbsPlain(x []float64) (peak float64) {
	for _, v := range x {
		v = math.Abs(v)
		if v > peak {
			peak = v
		}
	}
	return peak
}

func maskPlain(set []uint64, x []float64, limit float64, from int) {
	for i := from; i < len(x); i++ {
		if math.Abs(x[i]) >= limit {
			set[i>>6] |= 1 << (i & 63)
		}
	}
}

func deflatePlain(score, dst, src, u, bonus []float64, step, inverse, floor float64) float64 {
	m := len(score)
	for i, v := range u {
		c := math.FMA(-step, v, src[i])
		n := math.FMA(-float64(inverse*v), v, src[m+i])
		dst[i], dst[m+i], score[i] = c, n, 0
		if n > floor {
			score[i] = c*c/n + bonus[i]
		}
	}
	return maxAbsPlain(score)
}

func relaxPlain(z, y, r, gain, weight []float64, before, after float64) (moved, energy float64) {
	var moves, energies lanes
	for i := range z {
		delta := float64(gain[i] * (y[i] + r[i]))
		y[i] -= delta
		z[i] = math.FMA(-after, y[i], before*delta)
		moves[i&7] = math.FMA(weight[i]*delta, delta, moves[i&7])
		energies[i&7] = math.FMA(z[i], z[i], energies[i&7])
	}
	return moves.total(), energies.total()
}

func mulRowPlain(dst, src, panel []float64, n int) {
	dst = dst[:panel64]
	clear(dst)
	for i, v := range src[:n] {
		axpyPlain(v, panel[i*panel64:(i+1)*panel64], dst)
	}
}

func screenTilePlain(sets []uint64, stride int, limits, src, panel []float32, n int) {
	for k := range tileSignals {
		var sums [panel32]float32
		for i, v := range src[k*n : (k+1)*n] {
			for j, d := range (*[panel32]float32)(panel[i*panel32:]) {
				sums[j] += v * d
			}
		}
		var set uint64
		for j, sum := range sums {
			if sum >= limits[k] || -sum >= limits[k] {
				set |= 1 << j
			}
		}
		sets[k*stride] = set
	}
}

func combine32Plain(dst, start, rows []float32, stride int, index []int32, weight []float32) {
	copy(dst, start)
	for k, j := range index {
		for i, v := range rows[int(j)*stride:][:len(dst)] {
			dst[i] -= float32(weight[k] * v)
		}
	}
}

func deflate32Plain(score, dst, src, u, bonus []float32, step, inverse, floor float32) (peak float32) {
	m := len(score)
	for i, v := range u {
		c, n := src[i]-float32(step*v), src[m+i]-float32(inverse*v*v)
		dst[i], dst[m+i], score[i] = c, n, 0
		if n > floor {
			score[i] = c*c/n + bonus[i]
		}
		if score[i] > peak {
			peak = score[i]
		}
	}
	return peak
}

func mask32Plain(set []uint64, x []float32, limit float32) {
	for i, v := range x {
		if v >= limit {
			set[i>>6] |= 1 << (i & 63)
		}
	}
}
