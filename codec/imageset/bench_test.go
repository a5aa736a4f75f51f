package imageset

import (
	"image"
	"testing"

	"gvcsr/baselines/codecs"
	"gvcsr/datasets"
	"gvcsr/internal/testkit"
	"gvcsr/metrics"
	"gvcsr/results"
	"gvcsr/sparse"
)

func load(b *testing.B, name string) (images Photos) {
	set, err := datasets.Open(testkit.NeedData(b, name), name)
	if err != nil {
		b.Fatal(err)
	}
	loaded, err := set.Load(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	for _, img := range loaded {
		images = append(images, Photo{Name: img.Name, Gray: img.Gray})
	}
	return images
}

// BenchmarkSingleImages reports the BD-rate against JPEG 2000 of each Kodak image
// coded as a set of one.
func BenchmarkSingleImages(b *testing.B) {
	anchor, err := codecs.Find("jpeg2000", codecs.All())
	if err != nil {
		b.Fatal(err)
	}
	for _, img := range load(b, "kodak") {
		b.Run(img.Name, func(b *testing.B) {
			var ours, theirs results.Curve
			point := func(bytes int, decoded *image.Gray) results.Point {
				bpp := 8 * float64(bytes) / float64(len(img.Gray.Pix))
				return results.Point{X: bpp, Y: metrics.PSNR(metrics.MSE(img.Gray, decoded))}
			}
			for _, step := range []float64{56, 38, 26, 17} {
				encoded, err := Compress(b.Context(), Photos{img}, Settings{Step: step})
				if err != nil {
					b.Fatal(err)
				}
				p := point(len(encoded.Data), extract(b, encoded.Data, nil)[0].Gray)
				// A third more bytes brings the two curves over the same qualities.
				other, err := anchor.Code(b.Context(), []sparse.Picture{{Gray: img.Gray}}, p.X*4/3)
				if err != nil {
					testkit.Missing(b, err.Error())
				}
				ours.Points = append(ours.Points, p)
				theirs.Points = append(theirs.Points, point(other[0].Bytes, other[0].Gray))
			}
			delta, err := results.BDRate(theirs, ours, nil)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(delta.Value, "%BD-rate")
		})
	}
}
