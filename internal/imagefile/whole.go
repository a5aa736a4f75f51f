package imagefile

import (
	"fmt"
	"image"
	"io"
	"math"
	"slices"
)

// Whole is all that a file holds, turned upright.
type Whole struct {
	Decoded // RGB is nil if all pixels are grey and the file has no profile for RGB

	// Alpha goes row by row, from 0 to 65535, so that an 8-bit value a is 257a. It is nil if all pixels are opaque.
	// Wholly transparent pixels have the mean colour of the others, whatever the file hid there.
	Alpha []uint16

	// Deep holds the file's samples, scaled to 65535: three a pixel if RGB is set, and else one.
	// It is nil if 8 bits hold them exactly.
	Deep []uint16

	Tags     Tags
	Frames   int      // further pages or frames, which are not read
	Previews int      // thumbnails, maps and makers' private blocks, which are left out
	Losses   []string // what else is left out, as clauses such as "it holds a video"

	split string // the command that makes a file of each frame
}

// ReadFile reads the file at a path whole, with no options.
func ReadFile(path string) (Whole, error) { return Options{}.ReadFile(path) }

// ReadFile is ReadWhole for the file at a path, which its errors name.
func (o Options) ReadFile(path string) (Whole, error) { return withFile(o, path, Options.ReadWhole) }

// ReadWhole tells the format from the content. For a file that is no picture it returns ErrNoPicture.
func (o Options) ReadWhole(file *io.SectionReader) (Whole, error) {
	o.Colour = true
	p, err := o.raster(file, request{whole: true})
	if err != nil {
		return Whole{}, err
	}
	size := p.image.Bounds().Size()
	w := Whole{Frames: p.frames, split: fillIn(p.split, o.Path)}
	w.RGB = uprightRGB(toRGB(p.image), p.orientation)
	w.Alpha, _ = upright(p.alpha, size, 1, p.orientation)
	w.Deep, _ = upright(p.deep.values, size, p.deep.channels, p.orientation)
	fillTransparent(w.RGB, w.Alpha)
	w.Gray, w.Colour = toGray(w.RGB)

	p.clean(p.orientation, size, w.Colour)
	w.Tags, w.Previews, w.Losses = p.tags, p.previews, p.losses
	channels := 3
	if profile := w.Tags.Get(kindICC); !w.Colour && (profile == nil || isGreyProfile(profile)) {
		w.RGB, channels = nil, 1
	}
	w.Deep = withChannels(w.Deep, p.deep.channels, channels)
	return w, nil
}

// FramesError refuses a file that has further frames, with the command that parts them. For any other it is nil.
func (w Whole) FramesError() error {
	if w.Frames == 0 {
		return nil
	}
	return fmt.Errorf("it has several pages or frames; split it with this command, and use the results: %s", w.split)
}

// InGrey returns the picture's luma, with the tags that still hold.
func (w Whole) InGrey() Whole {
	if w.RGB != nil {
		w.RGB, w.Deep = nil, withChannels(w.Deep, 3, 1)
	}
	w.Tags = w.Tags.ForGrey()
	return w
}

// withChannels takes deep samples from grey to RGB, or from RGB to luma.
func withChannels(values []uint16, have, want int) []uint16 {
	if values == nil || have == want {
		return values
	}
	changed := make([]uint16, 0, len(values)/have*want)
	for v := range slices.Chunk(values, have) {
		if have == 1 {
			changed = append(changed, v[0], v[0], v[0])
		} else {
			changed = append(changed, uint16((299*int(v[0])+587*int(v[1])+114*int(v[2])+500)/1000))
		}
	}
	return changed
}

// alphaOf returns nil for an opaque image.
func alphaOf(img image.Image) []uint16 {
	if m, ok := img.(interface{ Opaque() bool }); !ok || m.Opaque() {
		return nil
	}
	m, ok := img.(image.RGBA64Image) // as are all of the standard library's
	if !ok {
		return nil
	}
	bounds := img.Bounds()
	alpha := make([]uint16, 0, bounds.Dx()*bounds.Dy())
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			alpha = append(alpha, m.RGBA64At(x, y).A)
		}
	}
	if slices.Min(alpha) == math.MaxUint16 {
		return nil
	}
	return alpha
}

// fillTransparent overwrites what wholly transparent pixels hide. The mean of the others is cheap to code.
func fillTransparent(rgb *image.RGBA, alpha []uint16) {
	var sums [3]int64
	var visible int64
	for i, a := range alpha {
		if a == 0 {
			continue
		}
		visible++
		for c := range sums {
			sums[c] += int64(rgb.Pix[4*i+c])
		}
	}
	var mean [3]uint8
	for c, sum := range sums {
		mean[c] = uint8((sum + visible/2) / max(visible, 1))
	}
	for i, a := range alpha {
		if a == 0 {
			copy(rgb.Pix[4*i:], mean[:])
		}
	}
}
