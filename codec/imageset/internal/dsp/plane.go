// Package dsp holds the integer arithmetic on which predictive mode is built: planes of 16-bit samples, kernels
// over blocks of them, the transforms (transform.go) and small networks (net.go). Each kernel is defined by a plain
// Go loop, and its vector twins return the same bits for every input. The conformance streams freeze all of it.
package dsp

import (
	"image"
	"math/bits"
)

const (
	// Fraction is the number of fractional bits in a sample: a grey level is 4 units.
	Fraction = 2
	// White is the largest sample.
	White = 255 << Fraction
	// MaxSide is the side of the largest block.
	MaxSide = 64
)

// A Size is the extent of a block. Kernels need a width that is a multiple of 4.
type Size struct{ W, H int }

// Log2 returns the binary logarithm of n > 0, rounded down.
func Log2[T int | int32 | int64](n T) int { return bits.Len64(uint64(n)) - 1 }

// Abs returns the magnitude of v.
func Abs[T int | int16 | int32 | int64](v T) T { return max(v, -v) }

// Clamp returns the value in [lo, hi] nearest to v.
func Clamp[T int | int32 | int64](v, lo, hi T) T { return min(max(v, lo), hi) }

// Int returns 1 for true and 0 for false.
func Int(b bool) int {
	if b {
		return 1
	}
	return 0
}

// LogArea returns the binary logarithm of the number of samples.
func (s Size) LogArea() int { return Log2(s.W * s.H) }

// A Block is a view of samples, from its top-left corner on.
type Block struct {
	Pix    []int16
	Stride int
}

// At returns the view that starts x samples to the right and y down.
func (b Block) At(x, y int) Block { return Block{b.Pix[y*b.Stride+x:], b.Stride} }

// Row returns the first w samples of row y.
func (b Block) Row(y, w int) []int16 { return b.Pix[y*b.Stride:][:w] }

// A Buffer has room for the largest block.
type Buffer [MaxSide * MaxSide]int16

// Block returns a view of b with rows of w samples.
func (b *Buffer) Block(w int) Block { return Block{b[:], w} }

// A Plane is an image with a margin on every side.
type Plane struct {
	Size
	margin, stride int
	pix            []int16
}

// NewPlane returns a plane of zeros.
func NewPlane(size Size, margin int) *Plane {
	stride := size.W + 2*margin
	return &Plane{size, margin, stride, make([]int16, stride*(size.H+2*margin))}
}

// At returns the view that starts at (x, y), which may lie in the margin.
func (p *Plane) At(x, y int) Block {
	return Block{p.pix[(y+p.margin)*p.stride+x+p.margin:], p.stride}
}

// Row returns row y without its margins.
func (p *Plane) Row(y int) []int16 { return p.At(0, y).Pix[:p.W] }

// Clone returns a copy of p.
func (p *Plane) Clone() *Plane {
	q := *p
	q.pix = append([]int16(nil), p.pix...)
	return &q
}

// Extend fills all that lies outside the first w×h samples with the nearest of them.
func (p *Plane) Extend(w, h int) { p.ExtendRows(w, h, 0, h) }

// ExtendRows is the part of Extend that takes its samples from rows lo to hi.
func (p *Plane) ExtendRows(w, h, lo, hi int) {
	line := func(y int) []int16 { return p.At(-p.margin, y).Pix[:p.stride] }
	for y := lo; y < hi; y++ {
		row := line(y)
		Fill(row[:p.margin], row[p.margin])
		Fill(row[p.margin+w:], row[p.margin+w-1])
	}
	for y := -p.margin; y < 0 && lo == 0; y++ {
		copy(line(y), line(0))
	}
	for y := h; y < p.H+p.margin && hi == h; y++ {
		copy(line(y), line(h-1))
	}
}

// Fill sets every sample of row to v.
func Fill(row []int16, v int16) {
	for i := range row {
		row[i] = v
	}
}

// Load sets p to img, extended to fill it.
func (p *Plane) Load(img *image.Gray) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	for y := range h {
		row := p.Row(y)
		for x, v := range img.Pix[y*img.Stride:][:w] {
			row[x] = int16(v) << Fraction
		}
	}
	p.Extend(w, h)
}

// Gray rounds the first samples of p to an image of the given size.
func (p *Plane) Gray(size image.Point) *image.Gray {
	img := image.NewGray(image.Rectangle{Max: size})
	for y := range size.Y {
		for x, v := range p.Row(y)[:size.X] {
			img.Pix[y*img.Stride+x] = uint8((v + 1<<(Fraction-1)) >> Fraction)
		}
	}
	return img
}
