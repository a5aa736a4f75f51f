package features

import (
	"image"
	"math"
)

// A direction is a unit vector.
type direction struct{ x, y float32 }

// window returns the pixels near k at which p has a gradient.
func window(p plane, k keypoint, radius float32) image.Rectangle {
	x, y, r := int(k.x+0.5), int(k.y+0.5), int(radius)+1
	return image.Rect(x-r, y-r, x+r+1, y+r+1).Intersect(image.Rect(1, 1, p.w-1, p.h-1))
}

// orientations returns the dominant gradient directions around k. Each bin of the
// histogram sums vectors, so a peak gives its direction without interpolation.
func orientations(p plane, k keypoint) []direction {
	const bins = 36
	var sums [bins]direction
	spread := 1 / (4.5 * k.sigma * k.sigma)
	area := window(p, k, 4*k.sigma)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			u, v := float32(x)-k.x, float32(y)-k.y
			weight := bell(dot2(u, u, v, v) * spread)
			dx, dy := p.gradient(x, y)
			sum := &sums[int(turn(dx, dy)*bins)%bins]
			sum.x += mul(weight, dx)
			sum.y += mul(weight, dy)
		}
	}
	for range 3 {
		old := sums
		for i, c := range old {
			a, b := old[(i+bins-1)%bins], old[(i+1)%bins]
			sums[i] = direction{a.x + b.x + c.x, a.y + b.y + c.y}
		}
	}
	var height [bins]float32
	var top float32
	for i, s := range sums {
		height[i] = length(s.x, s.y)
		top = max(top, height[i])
	}
	var peaks []direction
	for i, h := range height {
		if h >= 0.8*top && h > height[(i+bins-1)%bins] && h >= height[(i+1)%bins] {
			peaks = append(peaks, direction{sums[i].x / h, sums[i].y / h})
		}
	}
	return peaks
}

// describe returns the 4×4 histograms of 8 gradient directions around k, in the
// frame of axis.
func describe(p plane, k keypoint, axis direction) [128]uint8 {
	var cells [6][6][8]float32 // with a rim that takes the spill of interpolation
	cell := 3 * k.sigma
	cos, sin := axis.x/cell, axis.y/cell
	area := window(p, k, 3.54*cell)
	stride := 1 + int(k.sigma/2) // blurred this much, neighbours say the same
	for y := area.Min.Y; y < area.Max.Y; y += stride {
		for x := area.Min.X; x < area.Max.X; x += stride {
			ox, oy := float32(x)-k.x, float32(y)-k.y
			u, v := dot2(cos, ox, sin, oy), dot2(cos, oy, -sin, ox)
			if u <= -2.49 || u >= 2.49 || v <= -2.49 || v >= 2.49 {
				continue
			}
			dx, dy := p.gradient(x, y)
			weight := length(dx, dy) * bell(dot2(u, u, v, v)/8)
			angle := mul(turn(dot2(cos, dx, sin, dy), dot2(cos, dy, -sin, dx)), 8)
			col, across := split(u + 2.5)
			row, down := split(v + 2.5)
			bin, round := split(angle)
			for i, wy := range down {
				for j, wx := range across {
					h, w := &cells[row+i][col+j], weight*wy*wx
					h[bin&7] += mul(w, round[0])
					h[(bin+1)&7] += mul(w, round[1])
				}
			}
		}
	}
	// The square roots of the shares (RootSIFT) tame strong edges, as Lowe's cap does.
	total := float32(1e-9)
	for i := range 128 {
		total += cells[1+i/32][1+i/8%4][i%8]
	}
	var d [128]uint8
	for i := range d {
		d[i] = uint8(min(255, descriptorNorm*math.Sqrt(float64(cells[1+i/32][1+i/8%4][i%8]/total))))
	}
	return d
}

// descriptorNorm is the Euclidean length of a descriptor.
const descriptorNorm = 512

// split returns the bin below v ≥ 0, and the shares of that bin and the next.
func split(v float32) (int, [2]float32) {
	i := int(v)
	f := v - float32(i)
	return i, [2]float32{1 - f, f}
}

// sketch keeps two bits of each entry, so that Hamming distance tracks true distance.
func sketch(d *[128]uint8) (s [4]uint64) {
	for i, v := range d {
		if v > 24 {
			s[i/64] |= 1 << (i % 64)
		}
		if v > 52 {
			s[2+i/64] |= 1 << (i % 64)
		}
	}
	return s
}
