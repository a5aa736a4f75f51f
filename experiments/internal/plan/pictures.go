package plan

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

const cropSide = 128

// The kinds of Picture.
const (
	Atoms     = "atoms"
	Crop      = "crop"
	Thumbnail = "thumbnail"
)

// A Picture goes into the report. Those of one kind and group are shown together.
type Picture struct {
	Kind, Group, Label string
	Image              image.Image

	// Of a decoded Crop: who coded it, and the figures of the whole image. Method is empty for the original.
	Method    string
	BPP, PSNR float64
}

// A sample is a crop of a decoded image, with the figures of the whole image.
type sample struct {
	Crop     sparse.Picture
	BPP, MSE float64
}

func (s sample) picture(panel spec.Panel, m spec.Method, of datasets.Image) Picture {
	psnr := metrics.PSNR(s.MSE)
	return Picture{
		Kind: Crop, Group: cellName(panel.Label, of.Name), Label: fmt.Sprintf("%s: %.2f bpp, %.1f dB", label(m), s.BPP, psnr),
		Image: s.Crop.Image(), Method: m.Name, BPP: s.BPP, PSNR: psnr,
	}
}

func (p *Plan) showOriginal(panel spec.Panel, img datasets.Image) {
	p.Collect(func(o *Outcome) {
		o.Pictures = append(o.Pictures, Picture{Kind: Crop, Group: cellName(panel.Label, img.Name), Label: "original", Image: cut(img.Picture, img).Image()})
	})
}

// crops adds the cells that show what an image looks like at up to three points of the curve.
// They lie towards the low rates, where the eye can tell methods apart.
func (p *Plan) crops(c *curve, img datasets.Image) {
	for third := range 3 {
		point := func(third int) int { return third * len(c.chosen()) / 3 }
		trial := func() Trial { return c.chosen()[point(third)] }
		cell := c.cell(work.Code, img, fmt.Sprintf("crop %d", third+1), img.Name)
		cell.Key = func() (work.Key, bool) {
			return c.key("crop", trial().Candidate, img, trial().Step), third == 0 || point(third) != point(third-1)
		}
		task := work.New(cell, func(ctx context.Context) (sample, error) {
			coded, err := code(ctx, c.dictionary, c.method.Candidates[trial().Candidate], img.Gray, c.panel)
			if err != nil {
				return sample{}, err
			}
			bytes, decoded, err := coded.roundTrip(trial().Step)
			if err != nil {
				return sample{}, err
			}
			crop := cut(sparse.Picture{Gray: decoded}, img)
			return sample{Crop: crop, BPP: bitsPerPixel(bytes, img.Gray), MSE: metrics.MSE(img.Gray, decoded)}, nil
		})
		p.Add(task.Cell)
		p.Collect(func(o *Outcome) {
			if task.Result != nil {
				o.Pictures = append(o.Pictures, task.Result.picture(c.panel, c.method, img))
			}
		})
	}
}

// showSet shows the last image of a set at the settings that come nearest to three rates.
func (p *Plan) showSet(panel spec.Panel, m spec.Method, last datasets.Image, settings []*work.Task[codedSet]) {
	p.Collect(func(o *Outcome) {
		var shown *work.Task[codedSet]
		for _, rate := range []float64{0.125, 0.25, 0.5} {
			distance := func(t *work.Task[codedSet]) float64 { return max(t.Result.Last.BPP/rate, rate/t.Result.Last.BPP) }
			nearest := slices.MinFunc(settings, func(a, b *work.Task[codedSet]) int { return cmp.Compare(distance(a), distance(b)) })
			if nearest != shown {
				shown, o.Pictures = nearest, append(o.Pictures, nearest.Result.Last.picture(panel, m, last))
			}
		}
	})
}

// cut copies the part of a picture in which the original is busiest.
func cut(p sparse.Picture, original datasets.Image) sparse.Picture {
	return p.Crop(busiestCrop(original.Gray, cropSide))
}
