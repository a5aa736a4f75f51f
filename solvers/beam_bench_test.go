package solvers

import (
	"fmt"
	"testing"
	"time"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/sparse"
)

// BenchmarkBeams codes a photo on one core, and reports each beam's time as a multiple of RDOMP's.
func BenchmarkBeams(b *testing.B) {
	const step = 16
	signals := codec.Split(photos(b, datasets.SampleTest)[0].Gray, 8).Signals
	run := func(b *testing.B, d *sparse.Dictionary) {
		var spent [3]time.Duration
		for b.Loop() {
			for i, coder := range []sparse.Coder{coders.NewRDOMP(step), NewRDBeam(step), NewBeam(0.8 * step * step)} {
				start := time.Now()
				if _, err := coder.Code(sparse.WithJobs(b.Context(), 1), d, signals); err != nil {
					b.Fatal(err)
				}
				spent[i] += time.Since(start)
			}
		}
		b.ReportMetric(spent[1].Seconds()/spent[0].Seconds(), "rd-beam/rdomp")
		b.ReportMetric(spent[2].Seconds()/spent[0].Seconds(), "gvcsr-beam/rdomp")
	}
	b.Run("dct", func(b *testing.B) { run(b, dct(b)) })
	for _, gamma := range []int{4, 16} {
		b.Run(fmt.Sprint("gamma=", gamma), func(b *testing.B) { run(b, trained(b, 64*gamma)) })
	}
}

func photos(b *testing.B, name string) []datasets.Image {
	set, err := datasets.Open("", name)
	if err != nil {
		b.Fatal(err)
	}
	images, err := set.Load(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	return images
}

func trained(b *testing.B, atoms int) *sparse.Dictionary {
	signals, err := datasets.TrainingPatches(photos(b, datasets.SampleTrain), 8, 10_000, 1)
	if err != nil {
		b.Fatal(err)
	}
	start, err := learners.Initial(signals, atoms, 1)
	if err != nil {
		b.Fatal(err)
	}
	learner := learners.NewKSVD(8)
	learner.Iterations = 5
	d, err := learner.Learn(b.Context(), start, signals, nil)
	if err != nil {
		b.Fatal(err)
	}
	return codec.SortByRoughness(d)
}
