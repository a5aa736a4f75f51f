package features

import (
	"math"
	"math/bits"
)

// finalists is how many candidates, nearest by sketch, are compared in full.
const finalists = 6

// A Match pairs a feature of one image with a feature of another.
type Match struct {
	From, To Point
	Distance float64 // between the descriptors, scaled to unit length
}

// Matches pairs features of from with their nearest in to. It keeps the pairs
// that pass Lowe's ratio test at 0.8, and at most one for each position.
func Matches(from, to []Feature) []Match {
	if len(to) < 2 {
		return nil
	}
	sketches := make([][4]uint64, len(to))
	for j := range to {
		sketches[j] = to[j].sketch
	}
	var matches []Match
	taken := map[Point]int{}
	for i := range from {
		f := &from[i]
		best, first, second := 0, math.MaxInt32, math.MaxInt32
		for _, j := range nearestSketches(f.sketch, sketches) {
			if d := squaredDistance(&f.descriptor, &to[j].descriptor); d < first {
				best, first, second = j, d, first
			} else {
				second = min(second, d)
			}
		}
		if 100*first >= 64*second {
			continue
		}
		m := Match{f.Point, to[best].Point, math.Sqrt(float64(first)) / descriptorNorm}
		if rival, ok := taken[m.To]; !ok {
			taken[m.To] = len(matches)
			matches = append(matches, m)
		} else if m.Distance < matches[rival].Distance {
			matches[rival] = m
		}
	}
	return matches
}

func nearestSketches(s [4]uint64, all [][4]uint64) []int {
	var distance [finalists]int
	for i := range distance {
		distance[i] = math.MaxInt32
	}
	index := make([]int, finalists)
	for j := range all {
		d := hamming(&s, &all[j])
		if d >= distance[finalists-1] {
			continue
		}
		i := finalists - 1
		for ; i > 0 && distance[i-1] > d; i-- {
			distance[i], index[i] = distance[i-1], index[i-1]
		}
		distance[i], index[i] = d, j
	}
	return index[:min(finalists, len(all))]
}

func hamming(a, b *[4]uint64) int {
	return bits.OnesCount64(a[0]^b[0]) + bits.OnesCount64(a[1]^b[1]) +
		bits.OnesCount64(a[2]^b[2]) + bits.OnesCount64(a[3]^b[3])
}

func squaredDistance(a, b *[128]uint8) int {
	sum := 0
	for i := range a {
		d := int(a[i]) - int(b[i])
		sum += d * d
	}
	return sum
}
