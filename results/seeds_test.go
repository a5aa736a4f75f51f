package results_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gvcsr/results"
)

func measured(seed, setting string, pixels, bpp, psnr float64) results.Record {
	r := results.NewRecord(
		results.Key{Panel: "p", Method: "m", Setting: setting, Image: fmt.Sprint(pixels), Seed: seed},
	)
	r.Pixels, r.BPP, r.PSNR = pixels, bpp, psnr
	return r
}

func TestPooling(t *testing.T) {
	psnr := func(mse float64) float64 { return 10 * math.Log10(255*255/mse) }
	for _, c := range []struct {
		name           string
		pixels, errors [2]float64 // of two images, of 1 and 2 bpp
		bpp, psnr      float64
	}{
		{"mean", [2]float64{100, 300}, [2]float64{1, 100}, 1.5, psnr(10)},
		{"pooled", [2]float64{100, 300}, [2]float64{1, 101}, 1.75, psnr(76)},
		{"pooled", [2]float64{100, math.NaN()}, [2]float64{1, 101}, 1.5, psnr(51)},
		{"pooled", [2]float64{100, 300}, [2]float64{0, 4}, 1.75, psnr(3)},
		{"pooled", [2]float64{100, 300}, [2]float64{0, 0}, 1.75, math.Inf(1)},
		{"worst", [2]float64{100, 300}, [2]float64{9, 4}, 1.75, psnr(9)},
	} {
		pooling, err := results.ParsePooling(c.name)
		if err != nil || pooling.String() != c.name {
			t.Fatal(pooling, err)
		}
		records := []results.Record{
			measured("", "s", c.pixels[0], 1, psnr(c.errors[0])),
			measured("", "s", c.pixels[1], 2, psnr(c.errors[1])),
		}
		got := results.MeanCurve(records, "p", "m", results.RateDistortion().With(pooling)).Points[0]
		if got.X != c.bpp || (got.Y != c.psnr && !(math.Abs(got.Y-c.psnr) < 1e-9)) {
			t.Errorf("%v: got %v", c, got)
		}
	}
}

// Seed 1 lies on 30 + 2·bpp and seed 2 on 32 + 2·bpp.
func TestCurvesOverSeeds(t *testing.T) {
	axes := results.RateDistortion()
	records := []results.Record{
		measured("1", "a", 1, 1, 32), measured("1", "b", 1, 4, 38),
		measured("2", "a", 1, 5, 42), measured("2", "c", 1, 2, 36),
	}
	for _, name := range []string{"as many points", "a point more"} {
		want := []results.Point{{X: 1.5, Y: 34, Label: "a"}, {X: 4.5, Y: 40, Label: "b"}}
		if got := results.MeanCurve(records, "p", "m", axes).Points; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
		if got, want := results.Spread(records, "p", "m", axes), []results.Range{{Min: 33, Max: 35}, {Min: 39, Max: 41}}; !slices.Equal(
			got,
			want,
		) {
			t.Errorf("%s: spread %v, want %v", name, got, want)
		}
		records = append(records, measured("2", "d", 1, 2.5, 37))
	}
	if got := results.Spread(records[:2], "p", "m", axes); got != nil {
		t.Errorf("one seed has the spread %v", got)
	}
}
