package wavelet

import (
	"encoding/binary"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The taps are those of Antonini et al. (1992), table II, times √2.
func TestLiftingEqualsThePublishedFilter(t *testing.T) {
	for distance, want := range []float64{0.852699, 0.377403, -0.110624, -0.023849, 0.037828, 0} {
		line := make([]float64, 32)
		line[16+distance] = 1
		if analyse(line, 1, make([]float64, 32)); math.Abs(line[8]-want) > 1e-6 {
			t.Errorf("low-pass tap %d is %v; want %v", distance, line[8], want)
		}
	}
}

func noise(n int) []float64 {
	random, frame := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range frame {
		frame[i] = random.NormFloat64()
	}
	return frame
}

func TestFromTreesUndoesToTrees(t *testing.T) {
	for _, side := range []int{1, 2, 4, 8, 32} {
		for _, grid := range [][2]int{{1, 1}, {1, 5}, {3, 2}} {
			width, want := grid[0]*side, noise(grid[0]*grid[1]*side*side)
			got := slices.Clone(want)
			ToTrees(got, width, side)
			FromTrees(got, width, side)
			if !floats.EqualApprox(got, want, 1e-12) {
				t.Errorf("%v blocks of side %d do not come back", grid, side)
			}
		}
	}
}

// The coders weigh errors in the trees, which is right only if those are nearly the pixels' errors.
func TestTreesAreNearlyOrthonormal(t *testing.T) {
	frame := noise(256 * 256)
	before := floats.Dot(frame, frame)
	FromTrees(frame, 256, 8)
	if gain := floats.Dot(frame, frame) / before; math.Abs(gain-1) > 0.04 {
		t.Errorf("white noise gains %v in energy", gain)
	}
}

// The 9/7 wavelet has four vanishing moments, so away from the borders a slope leaves only the lowest band.
func TestASlopeBecomesFlatBlocks(t *testing.T) {
	const width = 128
	frame := make([]float64, width*width)
	for i := range frame {
		frame[i] = float64(3*(i%width) + i/width)
	}
	ToTrees(frame, width, 8)
	for i := range 64 {
		if got, want := frame[(64+i/8)*width+56+i%8], 3*56.0+64; math.Abs(got-want) > 1e-6 {
			t.Fatalf("sample %d of the block is %v; want %v, the value at its corner", i, got, want)
		}
	}
}

// Stored bitstreams decode through these sums, so they must not change with the release or the CPU.
func TestTheBitsAreFixed(t *testing.T) {
	frame := make([]float64, 24*16)
	for i := range frame {
		frame[i] = float64(i * i % 251)
	}
	checksum := func() uint32 {
		data, _ := binary.Append(nil, binary.LittleEndian, frame)
		return crc32.ChecksumIEEE(data)
	}
	ToTrees(frame, 24, 8)
	trees := checksum()
	FromTrees(frame, 24, 8)
	if got := [2]uint32{trees, checksum()}; got != [2]uint32{0xc6e075b, 0x511a469d} {
		t.Errorf("the checksums are %#x", got)
	}
}
