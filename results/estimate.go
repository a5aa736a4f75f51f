package results

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"gvcsr/internal/num"
)

// Tail is the chance that a 95% interval leaves out on each side.
const Tail = 0.025

// An Estimate is an effect with what is known of its error. docs/reference/verdicts.md gives the method.
type Estimate struct {
	Value        float64 // NaN if the effect cannot be measured
	Spread       Range   // of its values under the seeds
	Units, Seeds Scatter // the units are images, timed repeats or points
}

// A Scatter is one source of chance in an estimate. Its variance is the sum of
// the squared deviations. They are kept by name, so that panels that share
// images or seeds stay paired when their estimates are added.
type Scatter struct {
	Deviations map[string]float64
	Count      int // of the sample; the least, if several take part; 0 if nothing varies
}

// A Statistic computes an effect under one seed, without one of its units.
type Statistic func(seed, without int) (float64, error)

// None is the unit that a [Statistic] leaves out when it is to take them all.
const None = -1

// Jackknife estimates the mean over seeds of a statistic. Seeds and units are crossed: every seed
// meets the same units. If the effect exists but its error does not, the estimate comes with the error.
func Jackknife(effect Statistic, seeds, units []string) (Estimate, error) {
	e := Estimate{Value: math.NaN(), Units: Scatter{Count: len(units)}}
	bySeed, err := effect.bySeed(len(seeds), None)
	if err != nil {
		return e, err
	}
	e.Value = mean(bySeed)
	e.Spread = Range{slices.Min(bySeed), slices.Max(bySeed)}
	if s := float64(len(seeds)); s > 1 {
		e.Seeds = newScatter(seeds, bySeed, 1/math.Sqrt(s*(s-1)))
	}
	if len(units) < 2 {
		return e, nil
	}
	rest := make([]float64, len(units))
	for i, unit := range units {
		values, err := effect.bySeed(len(seeds), i)
		if err != nil {
			return e, fmt.Errorf("no interval: without %s, %w", unit, err)
		}
		rest[i] = mean(values)
	}
	n := float64(len(units))
	e.Units = newScatter(units, rest, -math.Sqrt((n-1)/n))
	return e, nil
}

func (effect Statistic) bySeed(seeds, without int) ([]float64, error) {
	values := make([]float64, seeds)
	for seed := range values {
		value, err := effect(seed, without)
		if err != nil {
			return nil, err
		}
		if !finite(value) {
			return nil, errors.New("the effect is not a finite number")
		}
		values[seed] = value
	}
	return values, nil
}

// MeanOf returns the statistic that is the mean of values[seed], which has a value for each unit.
func MeanOf(values [][]float64) Statistic {
	means := make([]float64, len(values))
	for seed := range values {
		means[seed] = mean(values[seed])
	}
	return func(seed, without int) (float64, error) {
		n := len(values[seed])
		if without == None || without >= n {
			return means[seed], nil
		}
		return means[seed] + (means[seed]-values[seed][without])/float64(n-1), nil
	}
}

// mean is exact for equal values, so that an effect without scatter has an interval without width.
func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v - values[0]
	}
	return values[0] + sum/float64(len(values))
}

func newScatter(names []string, values []float64, scale float64) Scatter {
	s := Scatter{Deviations: map[string]float64{}, Count: len(names)}
	centre := mean(values)
	for i, name := range names {
		s.Deviations[name] = scale * (values[i] - centre)
	}
	return s
}

// Plus returns e + weight·other, which has no Spread.
func (e Estimate) Plus(weight float64, other Estimate) Estimate {
	return Estimate{
		Value: e.Value + float64(weight*other.Value),
		Units: e.Units.plus(weight, other.Units),
		Seeds: e.Seeds.plus(weight, other.Seeds),
	}
}

func (s Scatter) plus(weight float64, other Scatter) Scatter {
	sum := Scatter{Deviations: map[string]float64{}, Count: min(s.Count, other.Count)}
	if sum.Count == 0 {
		sum.Count = max(s.Count, other.Count)
	}
	maps.Copy(sum.Deviations, s.Deviations)
	for name, d := range other.Deviations { // no two of these sums meet, so their order is free
		sum.Deviations[name] += float64(weight * d)
	}
	return sum
}

// reach is the half width of Student's interval that leaves out the given tail on each side.
func (s Scatter) reach(tail float64) float64 {
	if s.Count < 2 {
		return 0
	}
	variance := 0.0
	for _, name := range slices.Sorted(maps.Keys(s.Deviations)) {
		variance += float64(s.Deviations[name] * s.Deviations[name])
	}
	// gonum's last bits vary with the CPU; rounding hides them.
	quantile := distuv.StudentsT{Sigma: 1, Nu: float64(s.Count - 1)}.Quantile(1 - tail)
	return math.Round(quantile*1e6) / 1e6 * math.Sqrt(variance)
}

// Bounds are those that an effect has by its nature. Its interval keeps within them.
type Bounds int

// The kinds of bounds.
const (
	Unbounded   Bounds = iota
	Ratio              // above 0; on the scale of its log
	PerCent            // 100·(ratio − 1); likewise
	MeanPerCent        // a mean of such, for which Student's interval holds as it is; that is cut off at −100
	Correlation        // between −1 and 1; on the scale of Fisher's z
)

// Interval returns the interval that leaves out the given tail on each side. Each source of error has its
// own quantile, as in Banerjee's interval: pooled degrees of freedom would be too bold with two or three seeds.
func (e Estimate) Interval(bounds Bounds, tail float64) Range {
	units, seeds := e.Units.reach(tail), e.Seeds.reach(tail)
	reach := math.Sqrt(float64(units*units) + float64(seeds*seeds))
	stretch := func(size float64) float64 { return num.Exp(min(reach/size, 100)) }
	switch v := e.Value; {
	case reach == 0:
		return Range{v, v}
	case bounds == Ratio:
		by := stretch(v)
		return Range{v / by, v * by}
	case bounds == PerCent && v > -100:
		by := stretch(100 + v)
		return Range{(100+v)/by - 100, float64((100+v)*by) - 100}
	case bounds == MeanPerCent:
		return Range{max(v-reach, -100), v + reach}
	case bounds == Correlation && math.Abs(v) < 1:
		odds := (1 + v) / (1 - v) // Fisher's z is half their log
		by := stretch((1 + v) * (1 - v) / 2)
		return Range{1 - 2/(odds/by+1), 1 - 2/(float64(odds*by)+1)}
	default:
		return Range{v - reach, v + reach}
	}
}
