package claims

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	resamples = 1000
	tail      = resamples / 40 // 2.5%
	fewUnits  = 5              // the bootstrap of a smaller sample deserves a warning
	measured  = -1             // in place of a resample's number: the data as they are
)

// A statistic computes an effect from one resample.
type statistic func(resample int) (float64, error)

// A comparison is a statistic that a claim depends on.
type comparison struct {
	about  string
	effect statistic
	units  int // how many images, repeats or points are resampled; the least, if several panels take part
}

func impossible(about string, err error) comparison {
	return comparison{about: about, effect: func(int) (float64, error) { return 0, err }}
}

// combine returns a comparison whose effect is a weighted sum of the parts' effects.
func combine(about string, parts []comparison, weight func(i int) float64) comparison {
	units := math.MaxInt
	for _, part := range parts {
		units = min(units, part.units)
	}
	return comparison{about, func(resample int) (float64, error) {
		sum := 0.0
		for i, part := range parts {
			effect, err := part.effect(resample)
			if err != nil {
				return 0, fmt.Errorf("%s: %w", part.about, err)
			}
			sum += float64(weight(i) * effect)
		}
		return sum, nil
	}, units}
}

// A draw says how often each resample holds each unit.
type draw struct {
	once   []float64
	counts [][]float64
}

func (d draw) weights(resample int) []float64 {
	if resample == measured {
		return d.once
	}
	return d.counts[resample]
}

// repeat returns the values of a resample, each as often as it was drawn.
func (d draw) repeat(resample int, values []float64) []float64 {
	var drawn []float64
	for i, n := range d.weights(resample) {
		drawn = append(drawn, slices.Repeat(values[i:i+1], int(n))...)
	}
	return drawn
}

// draw resamples the named units. The draws depend on the names and the seed
// alone, so curves and panels that share their images stay paired, and panels
// with other images are resampled independently.
func (j *judge) draw(units []string) draw {
	key := strings.Join(units, "\x00")
	if d, ok := j.draws[key]; ok && len(d.once) == len(units) {
		return d
	}
	hash := fnv.New64a()
	hash.Write([]byte(key))
	random := rand.New(rand.NewPCG(j.seed, hash.Sum64()))
	d := draw{slices.Repeat([]float64{1}, len(units)), make([][]float64, resamples)}
	for r := range d.counts {
		d.counts[r] = make([]float64, len(units))
		for range units {
			d.counts[r][random.IntN(len(units))]++
		}
	}
	j.draws[key] = d
	return d
}

// numbered names n units that have no names of their own.
func numbered(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(i)
	}
	return names
}

// interval returns the percentile interval of a statistic. It bears with as
// many resamples without an effect as the interval leaves out anyway.
func interval(effect statistic) (low, high float64, err error) {
	values := make([]float64, 0, resamples)
	for resample := range resamples {
		value, failure := effect(resample)
		if failure != nil {
			err = failure
			continue
		}
		values = append(values, value)
	}
	if failed := resamples - len(values); failed > 2*tail {
		return math.NaN(), math.NaN(), fmt.Errorf("no interval: in %d of %d resamples, as in this one, %w", failed, resamples, err)
	}
	slices.Sort(values)
	cut := len(values) * tail / resamples
	return values[cut], values[len(values)-1-cut], nil
}
