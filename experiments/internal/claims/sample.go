package claims

import (
	"slices"

	"gvcsr/results"
)

// A sample holds the records of some curves of one panel.
type sample struct {
	records       []results.Record
	seeds, images []string // sorted; there are no images in a series of training rounds
	set           bool
}

func (j *judge) sample(panel Panel, curves ...string) sample {
	s := sample{set: panel.Set}
	for _, curve := range curves {
		s.records = append(s.records, results.Select(j.run.Records, panel.Label, curve)...)
	}
	s.images = slices.DeleteFunc(slices.Sorted(slices.Values(results.Images(s.records, panel.Label))), func(name string) bool { return name == "" })
	if s.seeds = slices.Sorted(slices.Values(results.Seeds(s.records, panel.Label))); len(s.seeds) == 0 {
		s.seeds = []string{""}
	}
	return s
}

// points returns the records of a curve under one seed, point by point.
func (s sample) points(curve string, seed int) [][]results.Record {
	return results.ByPoint(slices.DeleteFunc(slices.Clone(s.records), func(r results.Record) bool {
		return r.Method != curve || r.Seed != s.seeds[seed]
	}))
}

// curves are those of one method: under each seed, of all images and without each in turn.
type curves [][]results.Curve

func (c curves) at(seed, without int) results.Curve { return c[seed][without-none] }

// curves keeps a set's rate when it leaves out a view. The bits belong to the whole
// set: without those of the view that the rest are predicted from, none would decode.
func (s sample) curves(method string, axes results.Axes) curves {
	all := make(curves, len(s.seeds))
	var kept []results.Record
	for seed := range s.seeds {
		points := s.points(method, seed)
		for without := none; without < len(s.images); without++ {
			curve := results.Curve{Name: method}
			for _, images := range points {
				kept = kept[:0]
				for i := range images {
					if without == none || images[i].Image != s.images[without] {
						kept = append(kept, images[i])
					}
				}
				p, ok := axes.Point(kept)
				if s.set {
					whole, _ := axes.Point(images)
					p.X = whole.X
				}
				if ok {
					curve.Points = append(curve.Points, p)
				}
			}
			if axes.Y == results.SSIM || axes.Y == results.MSSSIM {
				curve = curve.Decibels()
			}
			all[seed] = append(all[seed], curve)
		}
	}
	return all
}
