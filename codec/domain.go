package codec

import (
	"fmt"
	"image"
	"math/bits"

	"gvcsr/internal/wavelet"
)

// A Domain says what patches are made of. A dictionary suits only the domain that it was trained in.
type Domain string

// The domains. The empty one stands for Pixel.
const (
	Pixel   Domain = "pixel"
	Wavelet Domain = "wavelet" // each patch holds one tree of the 9/7 wavelet's coefficients (section 7)
)

// A Cut is a way to make patches of an image.
type Cut struct {
	Size      int // of a patch's side; a power of two in the wavelet domain
	Domain    Domain
	KeepMeans bool // leaves each patch's mean in its signal, for the atoms to represent
}

// Validate reports a domain that is unknown, or that has no patches of the size.
func (c Cut) Validate() error {
	switch {
	case c.Domain != "" && c.Domain != Pixel && c.Domain != Wavelet:
		return fmt.Errorf("unknown domain %q; want %s or %s", c.Domain, Pixel, Wavelet)
	case c.Size < 1:
		return fmt.Errorf("the side of a patch is %d; want at least 1", c.Size)
	case c.Domain == Wavelet && bits.OnesCount(uint(c.Size)) != 1:
		return fmt.Errorf("in the wavelet domain the side of a patch must be a power of two, such as 8, not %d", c.Size)
	}
	return nil
}

// Split cuts img into patches. It repeats the last row and column to fill those at the edges.
func (c Cut) Split(img *image.Gray) (*Patches, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	p := SplitWithMeans(img, c.Size)
	p.Domain = c.Domain
	if c.Domain == Wavelet && p.Signals.K > 0 {
		plane := p.newPlane()
		for k := range p.Means {
			plane.set(k, p.Signals.At(k))
		}
		wavelet.ToTrees(plane.samples, plane.width(), c.Size)
		for k := range p.Means {
			plane.get(k, p.Signals.At(k))
		}
	}
	if !c.KeepMeans {
		p.removeMeans()
	}
	return p, nil
}

// A plane holds the patches of an image side by side, with their padding.
type plane struct {
	samples       []float64
	size, columns int
}

func (p *Patches) newPlane() plane {
	columns, rows := p.grid()
	return plane{make([]float64, columns*rows*p.Size*p.Size), p.Size, columns}
}

func (p plane) width() int { return p.columns * p.size }

// row returns row y of patch k.
func (p plane) row(k, y int) []float64 {
	return p.samples[(k/p.columns*p.size+y)*p.width()+k%p.columns*p.size:][:p.size]
}

func (p plane) set(k int, patch []float64) {
	for y := range p.size {
		copy(p.row(k, y), patch[y*p.size:])
	}
}

func (p plane) get(k int, patch []float64) {
	for y := range p.size {
		copy(patch[y*p.size:], p.row(k, y))
	}
}

// fromTrees fills img with the pixels whose trees the plane holds, and spoils the plane.
func (p plane) fromTrees(img *image.Gray) {
	if len(p.samples) == 0 {
		return
	}
	wavelet.FromTrees(p.samples, p.width(), p.size)
	for y := range img.Rect.Dy() {
		row := img.Pix[y*img.Stride:][:img.Rect.Dx()]
		for x, v := range p.samples[y*p.width():][:len(row)] {
			row[x] = floorToByte(v + 0.5)
		}
	}
}
