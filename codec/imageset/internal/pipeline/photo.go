package pipeline

import (
	"fmt"
	"hash/crc32"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
)

// A Photo is one input of Encode, or one output of Decode. The fields mean what imageset.Photo's do.
type Photo struct {
	Name string
	format.Pixels
	Alpha, Deep []uint16
	Tags        []container.Tag
}

// A raster gives grey and colour pixels one form.
type raster struct {
	pix                    []uint8
	stride, step, channels int // step is from one pixel to the next
}

func rasterOf(p format.Pixels) raster {
	if p.RGB != nil {
		return raster{pix: p.RGB.Pix, stride: p.RGB.Stride, step: 4, channels: 3}
	}
	return raster{pix: p.Gray.Pix, stride: p.Gray.Stride, step: 1, channels: 1}
}

func (r raster) at(x, y int) []uint8 { return r.pix[y*r.stride+x*r.step:][:r.channels] }

func (p *Photo) check() error {
	if p.Gray == nil && p.RGB == nil {
		return fmt.Errorf("%q has no pixels", p.Name)
	}
	if p.Gray != nil && p.RGB != nil {
		return fmt.Errorf("%q has both grey and colour pixels", p.Name)
	}
	size := p.Size()
	if err := new(container.Census).Admit(p.Name, size); err != nil {
		return err
	}
	r := rasterOf(p.Pixels)
	if r.stride < r.step*size.X || len(r.pix) < (size.Y-1)*r.stride+r.step*size.X {
		return fmt.Errorf("%q has too few pixels for its size of %d×%d", p.Name, size.X, size.Y)
	}
	if p.Alpha != nil && len(p.Alpha) != size.X*size.Y || p.Deep != nil && len(p.Deep) != r.channels*size.X*size.Y {
		return fmt.Errorf("the alpha or deep samples of %q do not fit its size of %d×%d", p.Name, size.X, size.Y)
	}
	if err := container.CheckTags(p.Tags); err != nil {
		return fmt.Errorf("%q: %w", p.Name, err)
	}
	return nil
}

// clone returns a copy that starts at (0, 0).
func clone(p format.Pixels) (c format.Pixels) {
	size := p.Size()
	if p.RGB != nil {
		c.RGB = image.NewRGBA(image.Rectangle{Max: size})
	} else {
		c.Gray = image.NewGray(image.Rectangle{Max: size})
	}
	from, to := rasterOf(p), rasterOf(c)
	for y := range size.Y {
		copy(to.pix[y*to.stride:][:to.stride], from.pix[y*from.stride:])
	}
	return c
}

// forgetHidden replaces the colours of wholly transparent pixels by ones made from the visible
// pixels alone, so that nothing of them can reach the file.
func (p *Photo) forgetHidden() {
	if slices.Contains(p.Alpha, 0) {
		p.Pixels = clone(p.Pixels)
		inpaint(p.Pixels, p.Alpha)
	}
}

// blackenHidden sets wholly transparent pixels to 0.
func blackenHidden(p format.Pixels, alpha []uint16) {
	r, width := rasterOf(p), p.Size().X
	for i, a := range alpha {
		if a == 0 {
			clear(r.at(i%width, i/width))
		}
	}
}

// checksum is the CRC-32 of the samples, row by row, with R, G and B side by side.
func checksum(p format.Pixels) (sum uint32) {
	r, size := rasterOf(p), p.Size()
	row := make([]uint8, r.channels*size.X)
	for y := range size.Y {
		sum = crc32.Update(sum, crc32.IEEETable, r.samples(row, y))
	}
	return sum
}

// samples returns those of row y side by side, in buffer if they are not so already. The buffer sets their number.
func (r raster) samples(buffer []uint8, y int) []uint8 {
	row := r.pix[y*r.stride:]
	if r.step == r.channels {
		return row[:len(buffer)]
	}
	for x := range len(buffer) / 3 {
		*(*[3]uint8)(buffer[3*x:]) = [3]uint8(row[4*x:])
	}
	return buffer
}

// squaredError returns the mean over the samples that can be seen, in 8-bit levels. It is measured
// against the deep samples if there are any, so that their rounding counts.
func (p *Photo) squaredError(decoded format.Pixels) float64 {
	const scale = 257 // from 8 bits to 16
	original, got, size := rasterOf(p.Pixels), rasterOf(decoded), p.Size()
	width := got.channels * size.X
	originalRow, gotRow := make([]uint8, width), make([]uint8, width)
	var sum, count int64
	for y := range size.Y {
		wanted := original.samples(originalRow, y)
		for i, v := range got.samples(gotRow, y) {
			if p.Alpha != nil && p.Alpha[y*size.X+i/got.channels] == 0 {
				continue
			}
			want := scale * int64(wanted[i])
			if p.Deep != nil {
				want = int64(p.Deep[y*width+i])
			}
			miss := want - scale*int64(v)
			sum += miss * miss
			count++
		}
	}
	// In two parts, so that the result is exact for 8-bit samples.
	levels := float64(sum/(scale*scale)) + float64(sum%(scale*scale))/(scale*scale)
	return levels / float64(max(count, 1))
}
