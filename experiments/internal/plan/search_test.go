package plan

import (
	"math"
	"testing"
)

func TestDialComesNearARate(t *testing.T) {
	laws := map[string]struct {
		rate     func(setting float64) float64
		settings []float64
		dial     dial
		within   float64
	}{
		"a step": {func(x float64) float64 { return 30 * math.Pow(x, -1.2) }, []float64{15, 27, 48, 86},
			dial{low: 1, high: 1000}, nearEnough},
		"a quality": {func(x float64) float64 { return 0.1 + x*x/3000 }, []float64{10, 30, 60, 90},
			dial{low: 1, high: 100}, nearEnough},
		"a whole QP": {func(x float64) float64 { return math.Exp2(-x / 6) }, []float64{0, 10, 17, 22},
			dial{high: 51, whole: true}, 1.1}, // its rates are 12% apart
	}
	for name, law := range laws {
		const targets = 200
		codings := 0
		law.dial.turns = 2
		law.dial.code = func(setting float64) (sample, error) {
			codings++
			if setting < law.dial.low || setting > law.dial.high || law.dial.whole && setting != math.Trunc(setting) {
				t.Errorf("%s is set to %g", name, setting)
			}
			return sample{Setting: setting, BPP: law.rate(setting)}, nil
		}
		for i := range targets {
			var known []sample
			for _, setting := range law.settings {
				known = append(known, sample{Setting: setting, BPP: law.rate(setting)})
			}
			want := known[0].BPP * math.Pow(known[3].BPP/known[0].BPP, (float64(i)+0.5)/targets)
			got, err := law.dial.turn(known, want)
			if err != nil || ratio(got.BPP, want) > law.within {
				t.Errorf("%s gives %g bpp for %g, %v", name, got.BPP, want, err)
			}
		}
		if codings > 1.25*targets {
			t.Errorf("%s takes %d codings for %d rates", name, codings, targets)
		}
	}
}
