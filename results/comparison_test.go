package results_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gvcsr/metrics"
	"gvcsr/results"
)

// straight returns a method whose curve for each image starts at the given rate and at 30 dB, and gains 6 dB
// whenever the rate doubles. So an image's BD-rate is the ratio of two such rates, and that of the mean
// curves is the ratio of their sums.
func straight(rates ...float64) results.Side {
	side := results.Side{Name: "m"}
	for image, rate := range rates {
		for k := range 4 {
			r := results.NewRecord(results.Key{Setting: fmt.Sprint(k), Image: fmt.Sprint("image", image)})
			r.BPP, r.PSNR = math.Ldexp(rate, k), float64(30+6*k)
			side.Records = append(side.Records, r)
		}
	}
	return side
}

func edited(side results.Side, edit func(*results.Record)) results.Side {
	side.Records = slices.Clone(side.Records)
	for i := range side.Records {
		edit(&side.Records[i])
	}
	return side
}

func within(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestOneCostlyImageTurnsTheMeanCurves(t *testing.T) {
	c := results.Compare(straight(10, 1, 1, 1), straight(8, 1.1, 1.2, 1.3), results.Terms{})
	within(t, "of the mean curves", c.Rate.Curves.Value, 100*(11.6/13-1), 1e-9)
	within(t, "over images", c.Rate.Images.Value, 10, 1e-9)

	// The images have −20, 10, 20 and 30%. Student's quantile for three degrees of freedom is from a printed table.
	reach := 3.18245 * math.Sqrt((900+0+100+400)/3.0/4)
	interval, _ := c.Rate.Images.Interval()
	within(t, "low", interval.Min, 10-reach, 1e-3)
	within(t, "high", interval.Max, 10+reach, 1e-3)
	if text := c.Text(); !c.Rate.Disagree() ||
		!strings.Contains(text, "mean over images: rate +10.00 % [-24.37, +44.37]") ||
		!strings.Contains(text, "give BD-rate opposite signs") {
		t.Errorf("got\n%s", text)
	}
}

func TestAnImageWithoutOverlapIsNamed(t *testing.T) {
	apart := edited(straight(0.9, 0.8, 1), func(r *results.Record) {
		if r.Image == "image2" {
			r.PSNR += 20
		}
	})
	c := results.Compare(straight(1, 1, 1), apart, results.Terms{})
	within(t, "over the other images", c.Rate.Images.Value, -15, 1e-9)
	const want = "the mean over images of BD-rate leaves out 1 of 3 images, whose own curves have no delta (image2)"
	if !slices.Contains(c.Remarks(), want) || len(c.Quality.Images.LeftOut) > 0 {
		t.Errorf("got %q", c.Remarks())
	}
}

func TestASetHasItsWorstImageInstead(t *testing.T) {
	uneven := edited(
		straight(1.5, 0.5),
		func(r *results.Record) { r.PSNR += map[string]float64{"image0": 3, "image1": -3}[r.Image] },
	)
	terms := results.Terms{Axes: results.RateDistortion().With(results.PooledPSNR), Set: true}
	c := results.Compare(straight(1, 1), uneven, terms)
	within(t, "pooled", c.Quality.Curves.Value, -10*math.Log10((math.Pow(10, 0.3)+math.Pow(10, -0.3))/2), 1e-9)
	within(t, "worst", c.Quality.Worst.Value, -3, 1e-9)
	if c.Rate.Images != nil {
		t.Error("the images of a set have rates of their own")
	}
}

func TestCurvesWithoutImagesHaveOneForm(t *testing.T) {
	published := edited(straight(0.9), func(r *results.Record) { r.Image = "" })
	const want = "BD-rate: -10.00000000 %\nBD-PSNR: +0.91201856 dB\n"
	if c := results.Compare(straight(0.5, 1.5), published, results.Terms{}); c.Text() != want || c.Rate.Images != nil {
		t.Errorf("got %q", c.Text())
	}
	far := edited(straight(99), func(r *results.Record) { r.PSNR += 40 })
	if c := results.Compare(straight(1), far, results.Terms{}); c.Exists() ||
		!strings.Contains(c.Text(), "n/a\nRemarks: the curves do not overlap") {
		t.Errorf("got %q", c.Text())
	}
}

func TestSeedsArePairedByName(t *testing.T) {
	lifted := func(dBs map[string]float64, seeds ...string) (all results.Side) {
		for _, seed := range seeds {
			one := edited(straight(1), func(r *results.Record) { r.Seed, r.PSNR = seed, r.PSNR+dBs[seed] })
			all.Records = append(all.Records, one.Records...)
		}
		return all
	}
	dBs := map[string]float64{"1": 1, "2": 4}
	for want, anchor := range map[results.Range]results.Side{{Min: 1, Max: 4}: straight(1), {}: lifted(dBs, "2", "1")} {
		got := results.Compare(anchor, lifted(dBs, "1", "2"), results.Terms{}).Quality.Curves
		within(t, "least", got.Spread.Min, want.Min, 1e-9)
		within(t, "greatest", got.Spread.Max, want.Max, 1e-9)
		within(t, "mean", got.Value, (want.Min+want.Max)/2, 1e-9)
	}
	if results.Compare(lifted(dBs, "1", "2", "3"), lifted(dBs, "1", "2"), results.Terms{}).Exists() {
		t.Error("three seeds were compared with two")
	}
}

func TestALowerValueMayBeBetter(t *testing.T) {
	loss := func(r *results.Record) { r.Set("loss", 1-r.PSNR/60) } // falls by 0.1 when the rate doubles
	terms := results.Terms{Axes: results.Axes{Y: "loss"}, Metric: metrics.Metric{Label: "Loss", LowerIsBetter: true}}
	c := results.Compare(edited(straight(1, 2), loss), edited(straight(0.5, 1), loss), terms)
	within(t, "BD-rate", c.Rate.Curves.Value, -50, 1e-9)
	within(t, "BD-Loss", c.Quality.Curves.Value, -0.1, 1e-9)
	within(t, "BD-Loss over images", c.Quality.Images.Value, -0.1, 1e-9)
}

// A contest leaves an image out by running sums. The plain way is to drop its records.
func TestLeavingOutIsDroppingRecords(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 30 {
		side := edited(straight(1, 2, 3, 4, 5), func(r *results.Record) {
			r.Pixels, r.PSNR = float64(1+random.IntN(9)), r.PSNR+random.Float64()
		})
		if trial%2 == 0 {
			side.Records[3].PSNR = math.Inf(1)
		}
		axes := results.RateDistortion().With(results.Pooling(trial % 3))
		contest := results.NewContest(side, side, results.Terms{Axes: axes})
		for i, image := range contest.Images {
			rest := slices.DeleteFunc(
				slices.Clone(side.Records),
				func(r results.Record) bool { return r.Image == image },
			)
			got, _ := contest.Curves(0, i)
			alike := func(p, q results.Point) bool {
				return math.Abs(p.X-q.X) < 1e-9 && (p.Y == q.Y || math.Abs(p.Y-q.Y) < 1e-9)
			}
			if want := results.MeanCurve(rest, "", "", axes); !slices.EqualFunc(got.Points, want.Points, alike) {
				t.Fatalf("%v without %s: got %v, want %v", axes, image, got.Points, want.Points)
			}
		}
	}
}
