// Package codec turns the sparse codes of a grey image into a bitstream and back.
// docs/formats/coefficients.md gives the format, and the code cites its sections.
//
// Start at [Split], which cuts the patches, and then read [Encode] and [Decode].
package codec

import (
	"image"
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/sparse"
)

// Patches is an image cut into square patches, in raster order.
type Patches struct {
	Width, Height int // of the image, without padding
	Size          int // of a patch's side
	Domain        Domain
	Means         []float64
	Signals       *sparse.Signals // the patches less their means, each row by row
}

// Split cuts img into patches of the given side, which must be positive. It
// repeats the last row and column to fill the patches at the edges. For the wavelet domain, see [Cut].
func Split(img *image.Gray, size int) *Patches {
	p := SplitWithMeans(img, size)
	p.removeMeans()
	return p
}

func (p *Patches) removeMeans() {
	for k := range p.Means {
		patch, sum := p.Signals.At(k), 0.0
		for _, v := range patch {
			sum += v
		}
		p.Means[k] = sum / float64(len(patch))
		for i := range patch {
			patch[i] -= p.Means[k]
		}
	}
}

// SplitWithMeans is like Split, but leaves each patch's mean in its signal, for the atoms
// to represent. Means is then all zeros, which cost next to nothing.
func SplitWithMeans(img *image.Gray, size int) *Patches {
	p := &Patches{Width: img.Rect.Dx(), Height: img.Rect.Dy(), Size: size}
	columns, rows := p.grid()
	p.Means, p.Signals = make([]float64, columns*rows), sparse.NewSignals(size*size, columns*rows)
	p.Signals.Columns = columns
	for k := range p.Means {
		patch := p.Signals.At(k)
		for y := range size {
			row := img.Pix[min(k/columns*size+y, p.Height-1)*img.Stride:]
			for x := range size {
				patch[y*size+x] = float64(row[min(k%columns*size+x, p.Width-1)])
			}
		}
	}
	return p
}

func (p *Patches) grid() (columns, rows int) {
	return (p.Width + p.Size - 1) / p.Size, (p.Height + p.Size - 1) / p.Size
}

// Rebuild returns the image that the exact means and the unquantised codes give.
// The codes must be those of p.Signals under d.
func (p *Patches) Rebuild(d *sparse.Dictionary, codes *sparse.Codes) *image.Gray {
	c := p.newCanvas(d)
	for k, mean := range p.Means {
		index, value := codes.At(k)
		c.paint(k, mean, index, value)
	}
	return c.image()
}

// Join returns the image that the means and the signals give. It undoes Split.
func (p *Patches) Join() *image.Gray {
	c := p.newCanvas(nil)
	for k, mean := range p.Means {
		for i, v := range p.Signals.At(k) {
			c.patch[i] = -v
		}
		c.place(k, mean)
	}
	return c.image()
}

// canvas is an image that is filled patch by patch.
type canvas struct {
	img           *image.Gray
	dict          *sparse.Dictionary
	size, columns int
	zeros, patch  []float64
	trees         *plane // only in the wavelet domain, where no pixel is known until all patches are
}

func (p *Patches) newCanvas(d *sparse.Dictionary) *canvas {
	columns, _ := p.grid()
	c := &canvas{
		img: image.NewGray(image.Rect(0, 0, p.Width, p.Height)), dict: d, size: p.Size, columns: columns,
		zeros: make([]float64, p.Size*p.Size), patch: make([]float64, p.Size*p.Size),
	}
	if p.Domain == Wavelet {
		c.trees = new(p.newPlane())
	}
	return c
}

// paint sets patch k to mean + Da (section 5).
func (c *canvas) paint(k int, mean float64, index []int32, value []float64) {
	kernel.Combine(c.patch, c.zeros, c.dict.Atoms(), len(c.patch), index, value) // −Da
	c.place(k, mean)
}

// place sets patch k to mean − c.patch.
func (c *canvas) place(k int, mean float64) {
	if c.trees != nil {
		for i, v := range c.patch {
			c.patch[i] = mean - v
		}
		c.trees.set(k, c.patch)
		return
	}
	left, top := k%c.columns*c.size, k/c.columns*c.size
	width := min(c.size, c.img.Rect.Dx()-left)
	for y := range min(c.size, c.img.Rect.Dy()-top) {
		row := c.img.Pix[(top+y)*c.img.Stride+left:][:width]
		for x, v := range c.patch[y*c.size:][:width] {
			row[x] = floorToByte(mean + 0.5 - v)
		}
	}
}

// image ends the painting.
func (c *canvas) image() *image.Gray {
	if c.trees != nil {
		c.trees.fromTrees(c.img)
	}
	return c.img
}

func floorToByte(v float64) uint8 {
	switch {
	case v >= math.MaxUint8:
		return math.MaxUint8
	case v > 0:
		return uint8(v)
	}
	return 0
}
