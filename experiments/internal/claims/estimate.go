package claims

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"gvcsr/internal/num"
	"gvcsr/results"
)

// An estimate is an effect with what is known of its error.
type estimate struct {
	value        float64
	units, seeds errorTerm // the units are images, timed repeats or points
}

// An errorTerm is one source of chance in an estimate. Its variance is the sum of
// the squared deviations. They are kept by name, so that panels that share
// images or seeds stay paired when their estimates are added.
type errorTerm struct {
	deviations map[string]float64
	count      int // of the sample; the least, if several take part; 0 if nothing varies
}

// A statistic computes an effect under one seed, without one of its units.
type statistic func(seed, without int) (float64, error)

// none leaves no unit out.
const none = -1

// jackknife estimates the mean over seeds of a statistic, and returns the range of
// its values too. Seeds and units are crossed: every seed meets the same units. If
// the effect exists but its error does not, the estimate comes with the error.
func jackknife(effect statistic, seeds, units []string) (estimate, results.Range, error) {
	overSeeds := func(without int) ([]float64, error) {
		values := make([]float64, len(seeds))
		for seed := range seeds {
			value, err := effect(seed, without)
			if err != nil {
				return nil, err
			}
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, errors.New("the effect is not a finite number")
			}
			values[seed] = value
		}
		return values, nil
	}
	bySeed, err := overSeeds(none)
	if err != nil {
		return estimate{value: math.NaN(), units: errorTerm{count: len(units)}}, results.Range{}, err
	}
	e, spread := estimate{value: mean(bySeed)}, results.Range{Min: slices.Min(bySeed), Max: slices.Max(bySeed)}
	if s := float64(len(seeds)); s > 1 {
		e.seeds = newErrorTerm(seeds, bySeed, 1/math.Sqrt(s*(s-1)))
	}
	if e.units.count = len(units); len(units) < 2 {
		return e, spread, nil
	}
	rest := make([]float64, len(units))
	for i, unit := range units {
		values, err := overSeeds(i)
		if err != nil {
			return e, spread, fmt.Errorf("no interval: without %s, %w", unit, err)
		}
		rest[i] = mean(values)
	}
	n := float64(len(units))
	e.units = newErrorTerm(units, rest, -math.Sqrt((n-1)/n))
	return e, spread, nil
}

func newErrorTerm(names []string, values []float64, scale float64) errorTerm {
	t, centre := errorTerm{map[string]float64{}, len(names)}, mean(values)
	for i, name := range names {
		t.deviations[name] = scale * (values[i] - centre)
	}
	return t
}

// mean is exact for equal values, so that an effect without scatter has an interval without width.
func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v - values[0]
	}
	return values[0] + sum/float64(len(values))
}

func meanWithout(values []float64, without int) float64 {
	if without == none || without >= len(values) {
		return mean(values)
	}
	return mean(slices.Concat(values[:without], values[without+1:]))
}

// plus returns e + weight·other.
func (e estimate) plus(weight float64, other estimate) estimate {
	return estimate{e.value + float64(weight*other.value), e.units.plus(weight, other.units), e.seeds.plus(weight, other.seeds)}
}

func (t errorTerm) plus(weight float64, other errorTerm) errorTerm {
	sum := errorTerm{map[string]float64{}, min(t.count, other.count)}
	if sum.count == 0 {
		sum.count = max(t.count, other.count)
	}
	maps.Copy(sum.deviations, t.deviations)
	for name, d := range other.deviations { // no two of these sums meet, so their order is free
		sum.deviations[name] += float64(weight * d)
	}
	return sum
}

// reach is the half width of Student's interval that leaves out the given tail on each side.
func (t errorTerm) reach(tail float64) float64 {
	if t.count < 2 {
		return 0
	}
	variance := 0.0
	for _, name := range slices.Sorted(maps.Keys(t.deviations)) {
		variance += float64(t.deviations[name] * t.deviations[name])
	}
	// gonum's last bits vary with the CPU; rounding hides them.
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(t.count - 1)}.Quantile(1 - tail)
	return math.Round(quantile*1e6) / 1e6 * math.Sqrt(variance)
}

// interval gives each source of error its own quantile, as Banerjee's interval
// does. Pooled degrees of freedom would be too bold with two or three seeds.
// A bounded effect gets its interval on a scale without bounds.
func (c Claim) interval(e estimate, tail float64) (low, high float64) {
	units, seeds := e.units.reach(tail), e.seeds.reach(tail)
	reach := math.Sqrt(float64(units*units) + float64(seeds*seeds))
	stretch := func(size float64) float64 { return num.Exp(min(reach/size, 100)) }
	switch v := e.value; {
	case reach == 0:
		return v, v
	case c.Kind == Time: // the log of the ratio
		return v / stretch(v), v * stretch(v)
	case c.perCentOfRatio() && v > -100: // likewise
		return (100+v)/stretch(100+v) - 100, float64((100+v)*stretch(100+v)) - 100
	case c.Kind == Correlates && math.Abs(v) < 1: // Fisher's z, which is half the log of these odds
		odds, by := (1+v)/(1-v), stretch((1+v)*(1-v)/2)
		return 1 - 2/(odds/by+1), 1 - 2/(float64(odds*by)+1)
	default:
		return v - reach, v + reach
	}
}

// perCentOfRatio reports whether the effect is 100·(ratio − 1).
func (c Claim) perCentOfRatio() bool {
	return (c.Kind == Beats && c.Measure == BDRate) || ((c.Kind == Falls || c.Kind == Rises) && !c.Steadily)
}
