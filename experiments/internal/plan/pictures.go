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

const (
	cropSide    = 96
	shownImages = 3 // of a panel
)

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

	// Of a decoded Crop: who coded it, the rate of all that was coded with it, and the PSNR of its whole image.
	// Method is empty for the original.
	Method    string
	BPP, PSNR float64
}

// A scene is an image or a set that the report shows as each method decodes it, at like rates.
type scene struct {
	panel spec.Panel
	shown []datasets.Image
	takes []take
}

// A take is what one method can make of a scene.
type take struct {
	method spec.Method
	cells  []*work.Cell    // all that its samples depend on, with a test cell last
	points func() []sample // those of the curve, once the cells are done
	search func(ctx context.Context, bpp float64) (sample, error)
}

// A sample is one coding of a scene. That of a search which found nothing is the zero value.
type sample struct {
	Setting, BPP float64
	Crops        []sparse.Picture // one for each image that is shown
	MSE          []float64        // of those whole images
}

// shownOf returns the places of those images of a set that are shown. The last has most to be predicted from.
func shownOf(images int) []int { return slices.Compact([]int{images - 1, images / 2, 0}) }

// newScenes returns one for each of the first few sets.
func newScenes(panel spec.Panel, sets [][]datasets.Image) []*scene {
	var scenes []*scene
	for _, set := range sets[:min(len(sets), shownImages)] {
		s := &scene{panel: panel}
		for _, i := range shownOf(len(set)) {
			s.shown = append(s.shown, set[i])
		}
		scenes = append(scenes, s)
	}
	return scenes
}

// show adds the scenes' pictures. Since a rate may cost each method a coding, only the run's first
// scene has two, and only if it is not a whole set.
func (p *Plan) show(scenes []*scene) {
	for _, s := range scenes {
		shares := []float64{1.0 / 2} // of the way up the anchor's curve, where most other methods can follow
		if !p.hasScenes && !p.Spec.IsSet(s.panel) {
			shares = []float64{1.0 / 4, 2.0 / 3}
		}
		p.hasScenes = true
		p.showScene(s, shares)
	}
}

// showScene takes the rates from the anchor's points, so that a new method leaves the others' cells as they are.
func (p *Plan) showScene(s *scene, shares []float64) {
	if len(s.takes) == 0 {
		return
	}
	anchor := s.takes[max(0, slices.IndexFunc(s.takes, func(t take) bool { return t.method.Name == p.Spec.Anchor }))]
	rate := func(i int) float64 {
		points := slices.SortedFunc(slices.Values(anchor.points()), byRate)
		return points[int(shares[i]*float64(len(points)))].BPP
	}
	searches := make([][]*work.Task[sample], len(s.takes))
	for k, t := range s.takes {
		for i := range shares {
			name := cellName(panelName(s.panel), t.method.Name, fmt.Sprint("crop ", i+1), s.shown[0].Name)
			task := t.task(name, anchor, func() float64 { return rate(i) })
			p.Add(task.Cell)
			searches[k] = append(searches[k], task)
		}
	}
	p.Collect(func(o *Outcome) {
		chosen := make([][]sample, len(s.takes))
		for k, t := range s.takes {
			for i, search := range searches[k] {
				all := t.points()
				if search.Result != nil && ratio(search.Result.BPP, rate(i)) <= alike {
					all = append(all, *search.Result)
				}
				chosen[k] = append(chosen[k], nearest(all, rate(i)))
			}
			chosen[k] = slices.CompactFunc(chosen[k], func(a, b sample) bool { return a.BPP == b.BPP })
		}
		for i := range s.shown {
			o.Pictures = append(o.Pictures, s.gallery(i, chosen)...)
		}
	})
}

// task returns the cell that looks for a coding at a rate. It has nothing to do if
// a point of the curve is near enough, or if all are far away.
func (t take) task(name string, anchor take, rate func() float64) *work.Task[sample] {
	test := t.cells[len(t.cells)-1]
	cell := work.Cell{
		Stage: work.Show, Name: name, Group: test.Group, Method: test.Method, Cost: test.Cost,
		Needs: slices.Concat(t.cells, anchor.cells), Unknown: test.Unknown, Verify: test.Verify,
	}
	cell.Key = func() (work.Key, bool) {
		parts := []string{"crop", number(rate())}
		for _, source := range t.cells {
			key, _ := source.Key()
			parts = append(parts, key.String())
		}
		gap := ratio(nearest(t.points(), rate()).BPP, rate())
		return NewKey(parts...), gap > nearEnough && gap < outOfReach
	}
	return work.New(cell, func(ctx context.Context) (sample, error) { return t.search(ctx, rate()) })
}

// gallery returns one of the shown images: the original, and then each take's samples.
func (s *scene) gallery(i int, samples [][]sample) []Picture {
	img := s.shown[i]
	group := cellName(s.panel.Label, img.Name)
	pictures := []Picture{{Kind: Crop, Group: group, Label: "original", Image: cut(img.Picture, img).Image()}}
	for k, t := range s.takes {
		for _, one := range samples[k] {
			psnr := metrics.PSNR(one.MSE[i])
			pictures = append(pictures, Picture{
				Kind: Crop, Group: group, Label: fmt.Sprintf("%s: %.2f bpp, %.1f dB", label(t.method), one.BPP, psnr),
				Image: one.Crops[i].Image(), Method: t.method.Name, BPP: one.BPP, PSNR: psnr,
			})
		}
	}
	return pictures
}

func byRate(a, b sample) int { return cmp.Compare(a.BPP, b.BPP) }

// cut copies the part of a picture in which the original is busiest.
func cut(p sparse.Picture, original datasets.Image) sparse.Picture {
	return p.Crop(busiestCrop(original.Gray, cropSide))
}
