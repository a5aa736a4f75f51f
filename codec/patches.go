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
	Means         []float64
	Signals       *sparse.Signals // the patches less their means, each row by row
}

// Split cuts img into patches of the given side, which must be positive. It
// repeats the last row and column to fill the patches at the edges.
func Split(img *image.Gray, size int) *Patches {
	p := SplitWithMeans(img, size)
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
	return p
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
	return c.img
}

// canvas is an image that is filled patch by patch.
type canvas struct {
	img           *image.Gray
	dict          *sparse.Dictionary
	size, columns int
	zeros, patch  []float64
}

func (p *Patches) newCanvas(d *sparse.Dictionary) *canvas {
	columns, _ := p.grid()
	return &canvas{
		img: image.NewGray(image.Rect(0, 0, p.Width, p.Height)), dict: d, size: p.Size, columns: columns,
		zeros: make([]float64, d.N()), patch: make([]float64, d.N()),
	}
}

// paint sets patch k to mean + Da, rounded to 8 bits (section 5).
func (c *canvas) paint(k int, mean float64, index []int32, value []float64) {
	kernel.Combine(c.patch, c.zeros, c.dict.Atoms(), len(c.patch), index, value) // −Da
	left, top := k%c.columns*c.size, k/c.columns*c.size
	width := min(c.size, c.img.Rect.Dx()-left)
	for y := range min(c.size, c.img.Rect.Dy()-top) {
		row := c.img.Pix[(top+y)*c.img.Stride+left:][:width]
		for x, v := range c.patch[y*c.size:][:width] {
			v = mean + 0.5 - v
			switch {
			case v >= math.MaxUint8:
				row[x] = math.MaxUint8
			case v > 0:
				row[x] = uint8(v)
			}
		}
	}
}
