package datasets

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
)

// minLargeTiles is the fewest 64×64 tiles that sample a training set well.
const minLargeTiles = 64

// Mosaic returns a picture on which to tune a coder: seeded tiles from the images,
// which each give a like share. Tiles are about 64×64 pixels, or 32×32 in a small
// mosaic, and are aligned to patches of size×size, so that most patches keep their
// true neighbours. The mosaic is the nearest full rectangle to the given number of
// patches, or smaller if the images hold too few.
func Mosaic(images []Image, size, patches int, seed uint64) (Image, error) {
	if size < 1 || patches < 1 {
		return Image{}, fmt.Errorf("cannot make a mosaic of %d patches of size %d", patches, size)
	}
	span := max(1, 64/size) // patches along a tile's side
	if patches < minLargeTiles*span*span {
		span = max(1, span/2)
	}
	tiles := newGrid(images, span*size, span*size)
	for ; span > 1 && (tiles.len() == 0 || span*span > patches); tiles = newGrid(images, span*size, span*size) {
		span /= 2
	}
	if tiles.len() == 0 {
		return Image{}, fmt.Errorf("no training image is as large as one %d×%d patch", size, size)
	}
	columns, rows := rectangle(min(patches/(span*span), tiles.len()))

	mosaic := image.NewGray(image.Rect(0, 0, columns*tiles.side, rows*tiles.side))
	for k, n := range spread(tiles, columns*rows, rand.New(rand.NewPCG(seed, 1))) {
		src, from := tiles.at(n)
		corner := image.Pt(k%columns, k/columns).Mul(tiles.side)
		paste(mosaic, image.Rect(0, 0, tiles.side, tiles.side).Add(corner), src, from)
	}
	return newImage("tuning", "mosaic", mosaic, false), nil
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
