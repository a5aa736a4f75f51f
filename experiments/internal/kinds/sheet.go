package kinds

import (
	"context"
	"fmt"
	"image"
	"math"
	"path/filepath"

	"golang.org/x/image/draw"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

const thumbnailSide = 320

// sheet shows the datasets. It records each image's mean grey level as x, and its standard deviation as y.
type sheet struct{}

func (sheet) Form() spec.Form {
	return spec.Form{Name: "sheet", May: "train test images depth", Tables: "datasets"}
}

func (sheet) Plan(_ context.Context, p *plan.Plan, _ spec.Panel) error {
	p.Collect(func(o *plan.Outcome) {
		for _, set := range p.Corpus.Sets {
			name := filepath.Base(set.Name)
			for _, img := range set.Images(0, 0) {
				r := p.Record(spec.Panel{Label: name}, set.Role, "", img.Name)
				r.X, r.Y = moments(img.Gray)
				o.Records = append(o.Records, r)
				picture := plan.Picture{Kind: plan.Thumbnail, Group: name, Label: img.Name, Image: thumbnail(img.Gray)}
				o.Pictures = append(o.Pictures, picture)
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
	pixels := float64(len(img.Pix))
	mean = float64(sum) / pixels
	return mean, math.Sqrt(max(0, float64(squares)/pixels-float64(mean*mean)))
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

func (sheet) Show(r *report.Run) report.Parts {
	t := results.Table{
		Name: "datasets", Title: r.Title(),
		Header: []string{"Dataset", "Role", "Images", "Megapixels", "Credit"},
	}
	for _, d := range r.Manifest.Datasets {
		pixels, credit := 0, ""
		for _, img := range d.Images {
			pixels += img.Width * img.Height
		}
		for _, info := range datasets.Catalogue() {
			if info.Name == d.Name {
				credit = info.Credit
			}
		}
		megapixels := fmt.Sprintf("%.2f", float64(pixels)/1e6)
		t.Rows = append(t.Rows, []string{d.Name, d.Role, fmt.Sprint(len(d.Images)), megapixels, credit})
	}
	return report.Parts{Sheets: r.Sheets(), Tables: []results.Table{t}}
}
