package datasets

import (
	"image"
	"math/rand/v2"
	"slices"

	"gvcsr/codec"
	"gvcsr/sparse"
)

// shifted returns the patches of the images as they are, and then under one more
// shift of each at a time, until there are count. No image has a shift twice.
func shifted(images []Image, size, count int, random *rand.Rand) *grid {
	shifts := make([][]int, len(images))
	for i := range shifts {
		shifts[i] = random.Perm(size*size - 1)
	}
	all := newGrid(images, size, size)
	for round := 0; all.len() < count; round++ {
		for i, m := range images {
			shift, whole := 1+shifts[i][round], m.Gray.Rect
			whole.Min = whole.Min.Add(image.Pt(shift%size, shift/size))
			m.Gray = m.Gray.SubImage(whole).(*image.Gray)
			all.add(m)
		}
	}
	return all
}

// cutTrees returns a seeded subset of the grid's patches.
func cutTrees(all *grid, cut codec.Cut, count int, random *rand.Rand) (*sparse.Signals, error) {
	chosen := random.Perm(all.len())[:count]
	slices.Sort(chosen)
	signals, trees := sparse.NewSignals(cut.Size*cut.Size, count), forest{cut: cut}
	for k, i := range chosen {
		tree, err := trees.at(all.at(i))
		if err != nil {
			return nil, err
		}
		copy(signals.At(k), tree)
	}
	return signals, nil
}

// A forest holds the trees of the image that it was last asked about.
type forest struct {
	cut   codec.Cut
	of    *image.Gray
	trees *sparse.Signals
}

// at returns the tree whose patch has the given offset from the image's corner.
func (f *forest) at(src *image.Gray, corner image.Point) ([]float64, error) {
	if src != f.of {
		patches, err := f.cut.Split(src)
		if err != nil {
			return nil, err
		}
		f.of, f.trees = src, patches.Signals
	}
	return f.trees.At(corner.Y/f.cut.Size*f.trees.Columns + corner.X/f.cut.Size), nil
}

// graft returns a picture of the mosaic's size in which each tile has the trees that it has in its own image.
func graft(mosaic *image.Gray, size int, tiles []tile) (*image.Gray, error) {
	trees := forest{cut: codec.Cut{Size: size, Domain: codec.Wavelet, KeepMeans: true}}
	patches := codec.SplitWithMeans(mosaic, size)
	patches.Domain = codec.Wavelet
	for _, t := range tiles {
		for y := t.area.Min.Y; y < t.area.Max.Y; y += size {
			for x := t.area.Min.X; x < t.area.Max.X; x += size {
				tree, err := trees.at(t.src, t.from.Add(image.Pt(x, y).Sub(t.area.Min)))
				if err != nil {
					return nil, err
				}
				copy(patches.Signals.At(y/size*patches.Signals.Columns+x/size), tree)
			}
		}
	}
	return patches.Join(), nil
}
