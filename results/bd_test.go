package results_test

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/results"
)

func curve(xy ...float64) results.Curve {
	c := results.Curve{Name: "c"}
	for i := 0; i < len(xy); i += 2 {
		c.Points = append(c.Points, results.Point{X: xy[i], Y: xy[i+1]})
	}
	return c
}

func near(t *testing.T, what string, got results.Delta, err error, want, tolerance float64) {
	t.Helper()
	if err != nil || !(math.Abs(got.Value-want) <= tolerance) {
		t.Errorf("%s = %.12g, %v; want %.12g", what, got.Value, err, want)
	}
}

// The first two are JCTVC-E137's data, whose BD-rates are published with Netflix's VMAF.
func TestKnownDeltas(t *testing.T) {
	for _, c := range []struct {
		anchor, test results.Curve
		rate, psnr   float64
	}{
		{
			curve(108048.8736, 43.6471, 61279.976, 40.3953, 33905.6656, 37.247, 18883.6928, 34.2911),
			curve(108061.2784, 43.6768, 61299.9936, 40.4232, 33928.7472, 37.2761, 18910.912, 34.3147),
			-0.46521542075, 0.02505021,
		}, {
			curve(40433.8848, 37.5761, 7622.7456, 35.3756, 2394.488, 33.8977, 1017.6184, 32.0603),
			curve(40370.12, 37.5982, 7587.0024, 35.4025, 2390.0944, 33.9194, 1017.0984, 32.0822),
			-1.87798234506, 0.02847189,
		}, {
			curve(9487.76, 40.037, 4593.60, 38.615, 2486.44, 36.845, 1358.24, 34.851),
			curve(9787.80, 40.121, 4469.00, 38.651, 2451.52, 36.970, 1356.24, 34.987),
			-4.41748535059, 0.11969279,
		},
	} {
		got, err := results.BDRate(c.anchor, c.test, nil)
		near(t, "BD-rate", got, err, c.rate, 1e-8)
		got, err = results.BDPSNR(c.anchor, c.test, nil)
		near(t, "BD-PSNR", got, err, c.psnr, 1e-8)
	}
}

// The answers are SciPy's PchipInterpolator's. The test curve's first end slope is clamped to zero.
func TestDeltasInRange(t *testing.T) {
	anchor, test := curve(0.2, 28, 0.4, 31, 0.7, 33.5, 1.2, 37, 2, 41), curve(0.15, 29, 0.3, 29.4, 0.5, 34, 1.1, 39)
	within := &results.Range{Min: 30, Max: 38}
	got, err := results.BDRate(anchor, test, within)
	near(t, "BD-rate", got, err, -26.17373427976, 1e-8)
	got, err = results.BDPSNR(anchor, test, within)
	near(t, "BD-PSNR", got, err, 1.99791809335, 1e-8)
	at, err := results.PSNRAt(test, 0.2)
	near(t, "PSNR at 0.2", results.Delta{Value: at}, err, 29.07023753243, 1e-8)
	if _, err := results.PSNRAt(test, 1.2); err == nil {
		t.Error("PSNRAt extrapolated")
	}
}

func TestShiftedCurves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		factor, gain := rapid.Float64Range(0.5, 2).Draw(t, "factor"), rapid.Float64Range(-3, 3).Draw(t, "gain")
		var anchor, scaled, raised results.Curve
		x, y := 0.1, 25.0
		for range rapid.IntRange(2, 8).Draw(t, "points") {
			x, y = x*rapid.Float64Range(1.05, 3).Draw(t, "dx"), y+rapid.Float64Range(0.05, 4).Draw(t, "dy")
			anchor.Points = append(anchor.Points, results.Point{X: x, Y: y})
			scaled.Points = append(scaled.Points, results.Point{X: x * factor, Y: y})
			raised.Points = append(raised.Points, results.Point{X: x, Y: y + gain})
		}
		if d, err := results.BDRate(anchor, scaled, nil); err != nil || math.Abs(d.Value-100*(factor-1)) > 1e-8 ||
			d.Overlap != 1 {
			t.Errorf("BD-rate = %+v, %v", d, err)
		}
		if d, err := results.BDPSNR(anchor, raised, nil); err != nil || math.Abs(d.Value-gain) > 1e-8 {
			t.Errorf("BD-PSNR = %+v, %v", d, err)
		}
	})
}

func TestUnusablePointsAreDroppedAndCounted(t *testing.T) {
	test := curve(0, 10, 1, 31, 1, 30, 1.5, 29, 2, 37, 4, math.Inf(1))
	got, err := results.BDPSNR(curve(1, 30, 4, 42), test, nil)
	near(t, "BD-PSNR", got, err, 1, 1e-12)
	if got.Dropped != 4 || math.Abs(got.Overlap-0.5) > 1e-12 {
		t.Errorf("got %+v, want 4 dropped and half the span shared", got)
	}
}

func TestReasonsForNoDelta(t *testing.T) {
	anchor := curve(1, 30, 2, 36)
	for reason, test := range map[string]results.Curve{
		"no points":      curve(),
		"fewer than two": curve(1, 30, 2, math.Inf(1)),
		"does not rise":  curve(1, 36, 2, 30),
		"do not overlap": curve(2, 36, 4, 42),
	} {
		_, errRate := results.BDRate(anchor, test, nil)
		_, errPSNR := results.BDPSNR(anchor, test, nil)
		for _, err := range []error{errRate, errPSNR} {
			if err == nil || !strings.Contains(err.Error(), reason) {
				t.Errorf("got %v, want %q", err, reason)
			}
		}
	}
	if _, err := results.BDPSNR(anchor, anchor, &results.Range{Min: 40, Max: 50}); err == nil ||
		!strings.Contains(err.Error(), "between 40 and 50 dB") {
		t.Errorf("outside the range: %v", err)
	}
}
