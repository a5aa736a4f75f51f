package datasets

import (
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"sort"

	"gvcsr/codec"
	"gvcsr/sparse"
)

// maxPatchValues bounds the training patches: 8 GiB as float64.
const maxPatchValues = 1 << 30

// TrainingPatches cuts count patches of size×size pixels, each stored row by row
// with its mean removed. A count of 0 gives all whole non-overlapping patches.
// A smaller count gives a seeded subset of those; a larger one adds distinct
// patches at seeded offsets.
func TrainingPatches(images []Image, size, count int, seed uint64) (*sparse.Signals, error) {
	return CutTraining(images, codec.Cut{Size: size}, count, seed)
}

// CutTraining is TrainingPatches for any cut. In the wavelet domain every patch is a whole tree,
// so those that a larger count adds come from seeded shifts of the images.
func CutTraining(images []Image, cut codec.Cut, count int, seed uint64) (*sparse.Signals, error) {
	size := cut.Size
	if size < 1 || count < 0 {
		return nil, fmt.Errorf("cannot cut %d patches of size %d", count, size)
	}
	if err := cut.Validate(); err != nil {
		return nil, err
	}
	aligned, anywhere := newGrid(images, size, size), newGrid(images, size, 1)
	if count == 0 {
		count = aligned.len()
	}
	switch {
	case aligned.len() == 0:
		return nil, fmt.Errorf("no training image is as large as one %d×%d patch", size, size)
	case count > anywhere.len():
		return nil, fmt.Errorf("%d training patches are asked for, but the images hold only %d, even with overlap",
			count, anywhere.len())
	case count > maxPatchValues/(size*size):
		return nil, fmt.Errorf("%d training patches exceed the limit of %d; ask for fewer",
			count, maxPatchValues/(size*size))
	}

	random := rand.New(rand.NewPCG(seed, 0))
	if cut.Domain == codec.Wavelet {
		return cutTrees(shifted(images, size, count, random), cut, count, random)
	}
	signals := cutPixels(aligned, anywhere, count, random)
	if !cut.KeepMeans {
		for k := range signals.K {
			removeMean(signals.At(k))
		}
	}
	return signals, nil
}

func cutPixels(aligned, anywhere *grid, count int, random *rand.Rand) *sparse.Signals {
	size := aligned.side
	chosen := random.Perm(aligned.len())[:min(count, aligned.len())]
	slices.Sort(chosen)
	signals := sparse.NewSignals(size*size, count)
	for k, i := range chosen {
		src, corner := aligned.at(i)
		cutPatch(signals.At(k), src, corner, size)
	}
	taken := map[int]bool{}
	for k := len(chosen); k < count; {
		i := random.IntN(anywhere.len())
		src, corner := anywhere.at(i)
		if !taken[i] && (corner.X%size != 0 || corner.Y%size != 0) {
			taken[i] = true
			cutPatch(signals.At(k), src, corner, size)
			k++
		}
	}
	return signals
}

func cutPatch(patch []float64, src *image.Gray, corner image.Point, size int) {
	for y := range size {
		for x, level := range src.Pix[(corner.Y+y)*src.Stride+corner.X:][:size] {
			patch[y*size+x] = float64(level)
		}
	}
}

func removeMean(patch []float64) {
	sum := 0.0 // of whole numbers, so it is exact
	for _, level := range patch {
		sum += level
	}
	mean := sum / float64(len(patch))
	for i := range patch {
		patch[i] -= mean
	}
}

// grid numbers the squares that start every stride pixels, image by image in raster order.
type grid struct {
	images       []Image
	side, stride int
	first        []int // image i has squares first[i] to first[i+1]−1
}

func newGrid(images []Image, side, stride int) *grid {
	g := &grid{side: side, stride: stride, first: []int{0}}
	for _, m := range images {
		g.add(m)
	}
	return g
}

func (g *grid) add(m Image) {
	g.images = append(g.images, m)
	g.first = append(g.first, g.len()+g.along(m.Gray.Rect.Dx())*g.along(m.Gray.Rect.Dy()))
}

func (g *grid) along(pixels int) int {
	if pixels < g.side {
		return 0
	}
	return (pixels-g.side)/g.stride + 1
}

func (g *grid) len() int { return g.first[len(g.first)-1] }

// at returns the image that holds square n, and the square's offset from its corner.
func (g *grid) at(n int) (*image.Gray, image.Point) {
	i := sort.SearchInts(g.first, n+1) - 1
	src := g.images[i].Gray
	n, across := n-g.first[i], g.along(src.Rect.Dx())
	return src, image.Pt(n%across, n/across).Mul(g.stride)
}
