package imageset

import (
	"context"
	"image"
	"image/draw"
)

// Options are the settings of Encode.
type Options struct {
	Mode Mode
	// Step is the quantiser step in grey levels, from 0.25 to 1024, and is rounded
	// to 1/64. Predictive mode lowers it for images that others refer to.
	Step float64
}

// Validate reports a setting that is out of range.
func (o Options) Validate() error {
	if _, err := ParseMode(o.Mode.String()); err != nil {
		return err
	}
	return checkStep(o.Step)
}

// An Image is a picture with its name. The name is a file's base name: 1 to 240
// bytes of printable UTF-8 without / or \, and neither "." nor "..". Names within
// a set differ. Decode refuses a file that breaks these rules.
type Image struct {
	Name string
	Gray *image.Gray
}

// Encoded is a coded set.
type Encoded struct {
	Data   []byte  // the .gvs file
	Images []Coded // in the order given
}

// Coded tells how one image was coded.
type Coded struct {
	Image      // what Decode will return
	Bytes  int // its share of Data, with its name and warps; the shares add up to len(Data)
	Parent int // its parent in the spanning tree, or −1 if it was coded on its own
}

// Encode codes 1 to 4096 images, of up to 16384 pixels a side and 2²⁶ pixels each.
func Encode(ctx context.Context, images []Image, options Options) (*Encoded, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	photos := make(Photos, len(images))
	for i, img := range images {
		photos[i] = Photo{Name: img.Name, Gray: img.Gray}
	}
	set, err := Compress(ctx, photos, Settings{Mode: options.Mode, Step: options.Step})
	if err != nil {
		return nil, err
	}
	decoded, err := Decode(ctx, set.Data)
	if err != nil {
		return nil, err
	}
	encoded := &Encoded{Data: set.Data}
	for i, m := range set.Members {
		encoded.Images = append(encoded.Images, Coded{decoded[i], m.Bytes, m.Parent})
	}
	return encoded, nil
}

// Decode returns the images of a .gvs file, in the order in which Encode got them.
// It checks the checksum and every limit before it allocates any image. A colour
// photo comes back as its BT.601 luma.
func Decode(ctx context.Context, data []byte) ([]Image, error) {
	set, err := Open(data)
	if err != nil {
		return nil, err
	}
	images := make([]Image, len(set.file.Entries))
	err = set.Extract(ctx, nil, func(i int, p Photo) error {
		if images[i] = (Image{p.Name, p.Gray}); p.RGB != nil {
			images[i].Gray = image.NewGray(p.RGB.Rect)
			draw.Draw(images[i].Gray, p.RGB.Rect, p.RGB, image.Point{}, draw.Src)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return images, nil
}
