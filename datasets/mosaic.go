package datasets

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"gvcsr/codec"
	"gvcsr/sparse"
)

// Large tiles are used only if they sample the set, and each image in it, well.
const (
	minLargeTiles = 64
	minTilesEach  = 8
)

// Tiling is a picture made of tiles from several images.
type Tiling struct {
	Image
	// Sources holds the tiles of each image that gave any.
	Sources [][]image.Rectangle
}

// Mosaic returns a picture on which to tune a coder: seeded tiles from the images,
// which each give a like share. Tiles are about 64×64 pixels, or 32×32 in a small
// mosaic, and are aligned to patches of size×size, so that most patches keep their
// true neighbours. The mosaic is the nearest full rectangle to the given number of
// patches, or smaller if the images hold too few.
func Mosaic(images []Image, size, patches int, seed uint64) (Tiling, error) {
	return CutMosaic(images, codec.Cut{Size: size}, patches, seed)
}

// A tile is a square of an image, with its place in a mosaic.
type tile struct {
	src  *image.Gray
	from image.Point
	area image.Rectangle
}

// CutMosaic is Mosaic for any cut. In the wavelet domain the seams between tiles of pixels would be
// edges that no image has, and cost bits. So there the same tiles are cut from the images' trees,
// and the picture is their inverse transform, in which they blend.
func CutMosaic(images []Image, cut codec.Cut, patches int, seed uint64) (Tiling, error) {
	size := cut.Size
	if size < 1 || patches < 1 {
		return Tiling{}, fmt.Errorf("cannot make a mosaic of %d patches of size %d", patches, size)
	}
	span := max(1, 64/size) // patches along a tile's side
	if patches < max(minLargeTiles, minTilesEach*len(images))*span*span {
		span = max(1, span/2)
	}
	tiles := newGrid(images, span*size, span*size)
	for ; span > 1 && (tiles.len() == 0 || span*span > patches); tiles = newGrid(images, span*size, span*size) {
		span /= 2
	}
	if tiles.len() == 0 {
		return Tiling{}, fmt.Errorf("no training image is as large as one %d×%d patch", size, size)
	}
	columns, rows := rectangle(min(patches/(span*span), tiles.len()))

	mosaic := image.NewGray(image.Rect(0, 0, columns*tiles.side, rows*tiles.side))
	var sources [][]image.Rectangle
	var last *image.Gray
	var placed []tile
	for k, n := range spread(tiles, columns*rows, rand.New(rand.NewPCG(seed, 1))) {
		src, from := tiles.at(n)
		corner := image.Pt(k%columns, k/columns).Mul(tiles.side)
		area := image.Rect(0, 0, tiles.side, tiles.side).Add(corner)
		paste(mosaic, area, src, from)
		placed = append(placed, tile{src, from, area})
		if src != last {
			sources, last = append(sources, nil), src
		}
		sources[len(sources)-1] = append(sources[len(sources)-1], area)
	}
	if cut.Domain == codec.Wavelet {
		var err error
		mosaic, err = graft(mosaic, size, placed)
		if err != nil {
			return Tiling{}, err
		}
	}
	return Tiling{Image{Dataset: "tuning"}.with(sparse.Picture{Name: "mosaic", Gray: mosaic}), sources}, nil
}

// paste fills the area of dst from src, starting at an offset from src's corner.
func paste(dst *image.Gray, area image.Rectangle, src *image.Gray, from image.Point) {
	for y := range area.Dy() {
		copy(dst.Pix[dst.PixOffset(area.Min.X, area.Min.Y+y):][:area.Dx()], src.Pix[(from.Y+y)*src.Stride+from.X:])
	}
}

// rectangle returns the fullest shape of at most n tiles that is at most about 4:1.
func rectangle(n int) (columns, rows int) {
	square := int(math.Sqrt(float64(n)))
	for r := square; r >= max(1, square/2); r-- {
		if n/r*r > columns*rows {
			columns, rows = n/r, r
		}
	}
	return columns, rows
}

// spread deals count tiles to the images in turn, and then draws each image's
// share from equal runs of its tiles, which covers it from top to bottom.
func spread(tiles *grid, count int, random *rand.Rand) []int {
	held := func(i int) int { return tiles.first[i+1] - tiles.first[i] }
	shares, order := make([]int, len(tiles.images)), random.Perm(len(tiles.images))
	for turn, left := 0, count; left > 0; turn++ {
		if i := order[turn%len(order)]; shares[i] < held(i) {
			shares[i]++
			left--
		}
	}
	var chosen []int
	for i, share := range shares {
		for run := range share {
			lo, hi := run*held(i)/share, (run+1)*held(i)/share
			chosen = append(chosen, tiles.first[i]+lo+random.IntN(hi-lo))
		}
	}
	return chosen
}
