package pipeline

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/datasets"
	"gvcsr/internal/fileio/needs"
	"gvcsr/internal/num/par"
	"gvcsr/metrics"
	"gvcsr/results"
)

func chain(n int) []container.Entry {
	entries := make([]container.Entry, n)
	for k := range entries {
		entries[k].Step = 1000
		if k > 0 {
			entries[k].Links = []container.Link{{Source: k - 1}}
		}
	}
	return entries
}

func TestStepsFallTowardsTheRoot(t *testing.T) {
	entries := chain(3)
	refineSteps(entries, []float64{0, 0.5, 1})
	// Both ancestors have weight 2, and 1000/2^0.6 is 660.
	if a, b, c := entries[0].Step, entries[1].Step, entries[2].Step; a != 660 || b != 660 || c != 1000 {
		t.Errorf("steps %d, %d, %d", a, b, c)
	}
}

func TestEntriesWaitForTheirSources(t *testing.T) {
	failure := errors.New("planted")
	_, err := inOrder(par.WithJobs(t.Context(), 32), chain(40), func(_ context.Context, k int, done []Result) (r Result, err error) {
		if k > 30 || k > 0 && done[k-1].Usage.All != k {
			t.Errorf("entry %d ran too soon", k)
		}
		if r.Usage.All = k + 1; k == 30 {
			err = failure
		}
		return r, err
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkTiles reports what the rd-beam tiles add to the transforms, on the
// middle of the first three views of two sets that no table was trained on.
func BenchmarkTiles(b *testing.B) {
	for _, name := range []string{"graf", "leuven"} {
		b.Run(name, func(b *testing.B) {
			set, err := datasets.Open(needs.Data(b, name), name)
			if err != nil {
				b.Fatal(err)
			}
			loaded, err := set.Load(b.Context())
			if err != nil {
				b.Fatal(err)
			}
			var images []Image
			for _, img := range loaded[:3] {
				images = append(images, Image{img.Name, img.CentreCrop(384, 384).Gray})
			}
			without, _ := sweepSteps(b, images, predictive.OnlyTransforms)
			for label, allowed := range map[string]predictive.Residuals{"both": predictive.Both, "tiles-alone": predictive.OnlyTiles} {
				curve, usage := sweepSteps(b, images, allowed)
				delta, err := results.BDRate(without, curve, nil)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(delta.Value, fmt.Sprintf("%%BD-rate/%s", label))
				if allowed == predictive.Both {
					b.ReportMetric(100*float64(usage.Tiled)/float64(usage.Tiled+usage.Transformed), "%tiled")
				}
			}
		})
	}
}

func sweepSteps(b *testing.B, images []Image, allowed predictive.Residuals) (curve results.Curve, usage predictive.Usage) {
	for _, step := range []int{64, 44, 30, 20} {
		file, coded, err := Encode(b.Context(), images, Settings{Step: step * container.StepUnit, Options: predictive.Options{Residuals: allowed}})
		if err != nil {
			b.Fatal(err)
		}
		data, _ := file.Marshal()
		point := results.Point{X: float64(len(data))}
		for k, r := range coded {
			point.Y += metrics.PSNR(metrics.MSE(images[file.Entries[k].Place].Gray, r.Gray)) / float64(len(coded))
			usage.Tiled += r.Usage.Tiled
			usage.Transformed += r.Usage.Transformed
		}
		curve.Points = append(curve.Points, point)
	}
	return curve, usage
}
