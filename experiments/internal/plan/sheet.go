package plan

import (
	"context"
	"image"
	"math"
	"path/filepath"

	"golang.org/x/image/draw"

	"gvcsr/experiments/internal/spec"
)

const thumbnailSide = 320

// sheet has no cells. It records each image's mean grey level as x, and its standard deviation as y.
func (p *Plan) sheet(context.Context, spec.Panel) error {
	p.collect(func(o *Outcome) {
		for _, set := range p.corpus.Sets {
			name := filepath.Base(set.Name)
			for _, img := range set.Images(0, 0) {
				r := p.record(spec.Panel{Label: name}, set.Role, "", img.Name)
				r.X, r.Y = moments(img.Gray)
				o.Records = append(o.Records, r)
				o.Pictures = append(o.Pictures, Picture{Kind: Thumbnail, Group: name, Label: img.Name, Image: thumbnail(img.Gray)})
			}
		}
	})
	return nil
}

func moments(img *image.Gray) (mean, deviation float64) {
	var sum, squares int64
	for _, v := range img.Pix {
		sum, squares = sum+int64(v), squares+int64(v)*int64(v)
	}
	mean = float64(sum) / pixels(img)
	return mean, math.Sqrt(max(0, float64(squares)/pixels(img)-float64(mean*mean)))
}

func thumbnail(img *image.Gray) image.Image {
	size := img.Rect.Size()
	longer := max(size.X, size.Y)
	if longer <= thumbnailSide {
		return img
	}
	colour := image.NewRGBA(image.Rect(0, 0, max(1, size.X*thumbnailSide/longer), max(1, size.Y*thumbnailSide/longer)))
	draw.CatmullRom.Scale(colour, colour.Rect, img, img.Rect, draw.Src, nil) // it is fast only into RGBA
	grey := image.NewGray(colour.Rect)
	draw.Draw(grey, grey.Rect, colour, image.Point{}, draw.Src)
	return grey
}
