package results

import (
	"errors"
	"fmt"
	"math"
	"testing"
)

// The anchor gains 4 dB an octave and the test 5, from 30 dB at 1 bpp. So at x octaves the test leads by x dB.
func TestADeltaCountsOnlyTheRatesAskedFor(t *testing.T) {
	line := func(slope float64) (side Side) {
		for octave := -3.0; octave <= 3; octave++ {
			r := NewRecord(Key{Setting: fmt.Sprint(octave), Image: "a"})
			r.BPP, r.PSNR = math.Exp2(octave), 30+slope*octave
			side.Records = append(side.Records, r)
		}
		return side
	}
	within := func(low, high float64) Comparison { return Compare(line(4), line(5), Terms{Rates: &Range{low, high}}) }
	c := within(1, 4)
	if got := c.Quality.Images.Value; math.Abs(got-1) > 1e-9 {
		t.Errorf("BD-PSNR is %v; want 1", got)
	}
	// From 30 to 38 dB, the test needs 4/4 − 4/5 octaves less in the mean.
	if got, want := c.Rate.Images.Value, 100*(math.Exp2(-0.2)-1); math.Abs(got-want) > 1e-9 {
		t.Errorf("BD-rate is %v; want %v", got, want)
	}
	if err := within(9, 10).Rate.Curves.Err; !errors.Is(err, ErrNoOverlap) {
		t.Errorf("beyond the curves: got %v", err)
	}
}
