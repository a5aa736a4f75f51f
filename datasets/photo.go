package datasets

import (
	"crypto/sha256"
	"encoding/hex"
	"image"
	"image/draw"
	"strings"

	"gvcsr/internal/imagefile"
)

// A Photo is an Image with its colours. Where RGB is set, Gray is its luma and SHA256 is of
// the binary PPM file that would hold it.
type Photo struct {
	Image

	// RGB is upright and opaque, and starts at (0, 0). It is nil if all pixels are grey
	// and the file has no profile for RGB.
	RGB     *image.RGBA
	Profile []byte // the file's ICC profile, or nil; one that is dropped gets a Notice

	Transparent bool // the file has alpha that is not opaque, which is dropped
	Deep        bool // the file has more than 8 bits a sample, which are rounded
}

// ReadPhoto reads a file with its colours.
func (o ReadOptions) ReadPhoto(f File) (Photo, error) {
	w, err := o.ReadWhole(f)
	if err != nil {
		return Photo{}, err
	}
	p := Photo{Profile: w.Tags.Get("ICC "), Transparent: w.Alpha != nil, Deep: w.Deep != nil}
	p.Image = newImage(f.Dataset, f.Name, w.Gray, w.Colour)
	if w.RGB != nil {
		p.setRGB(w.RGB)
	}
	p.Notice = strings.Join(w.Losses, "; ")
	return p, nil
}

// ReadWhole reads all that a file holds.
func (o ReadOptions) ReadWhole(f File) (imagefile.Whole, error) {
	if err := o.Validate(); err != nil {
		return imagefile.Whole{}, err
	}
	if f.Path == "" { // the bundled photos are grey, and have no tags
		m, err := readBundled(f.Dataset, f.Name)
		return imagefile.Whole{Decoded: imagefile.Decoded{Gray: m.Gray}}, err
	}
	return imagefile.Options{Depth: o.Depth, Group: f.group}.ReadFile(f.Path)
}

// InRGB returns the photo with RGB set. A grey one gets three equal channels, and loses its profile.
func (p Photo) InRGB() Photo {
	if p.RGB == nil {
		p.Profile = nil
		p.setRGB(copyRGB(p.Gray, image.Point{}, p.Gray.Rect))
	}
	return p
}

// CentreCrop is like Image.CentreCrop.
func (p Photo) CentreCrop(width, height int) Photo {
	whole := p.Gray.Rect.Size()
	if p.Image = p.Image.CentreCrop(width, height); p.RGB != nil {
		p.setRGB(copyRGB(p.RGB, whole.Sub(p.Gray.Rect.Size()).Div(2), p.Gray.Rect))
	}
	return p
}

func copyRGB(src image.Image, from image.Point, bounds image.Rectangle) *image.RGBA {
	rgb := image.NewRGBA(bounds)
	draw.Draw(rgb, bounds, src, from, draw.Src)
	return rgb
}

func (p *Photo) setRGB(rgb *image.RGBA) {
	hash := sha256.New()
	_ = imagefile.WritePPM(hash, rgb) // a hash takes every byte
	p.RGB, p.SHA256 = rgb, hex.EncodeToString(hash.Sum(nil))
}
