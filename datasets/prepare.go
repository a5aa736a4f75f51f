package datasets

import (
	"bytes"
	"image"

	"gvcsr/internal/imagefile"
	"gvcsr/sparse"
)

// A recipe makes a dataset's picture from that of its source file. What it returns is pinned, so it never changes.
type recipe struct {
	colour bool
	shape  func(sparse.Picture) sparse.Picture
}

var (
	greyPhoto   = &recipe{shape: func(p sparse.Picture) sparse.Picture { return p }}
	greyView    = &recipe{shape: view}
	colourView  = &recipe{colour: true, shape: view}
	halvedPhoto = &recipe{colour: true, shape: halve}
)

// view reduces the largest central part that has sides of 3:2 to 768×512 pixels.
func view(p sparse.Picture) sparse.Picture {
	whole := p.Size()
	part := image.Pt(min(whole.X, whole.Y*3/2), min(whole.Y, whole.X*2/3))
	corner := whole.Sub(part).Div(2)
	return reduce(p.Crop(image.Rectangle{Min: corner, Max: corner.Add(part)}), image.Pt(768, 512))
}

// halve halves each side, and keeps the whole 8×8 blocks from the top left corner on.
func halve(p sparse.Picture) sparse.Picture {
	half := p.Size().Div(2)
	return reduce(p, half).Crop(image.Rect(0, 0, half.X&^7, half.Y&^7))
}

// prepare returns a PNG file without tags. A nil recipe returns the source file itself.
func (r *recipe) prepare(source []byte) ([]byte, error) {
	if r == nil {
		return source, nil
	}
	decoded, err := imagefile.Options{Colour: r.colour}.DecodeBytes(source)
	if err != nil {
		return nil, err
	}
	decoded.Picture = r.shape(decoded.Picture)
	var file bytes.Buffer
	err = imagefile.WritePNG(&file, imagefile.Whole{Decoded: decoded})
	return file.Bytes(), err
}
