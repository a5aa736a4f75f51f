package plan

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"sync"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/num"
	"gvcsr/metrics"
	"gvcsr/sparse"
)

// Ratios of a rate to the one that is wanted.
const (
	alike      = 1.1   // a search that ends further off is not shown; a point of the curve is
	nearEnough = 1.048 // any two such rates are alike
	outOfReach = 2
)

// A dial is the setting by which a method's rate is brought to another's, for a picture in the report.
type dial struct {
	low, high float64
	whole     bool
	power     float64 // the rate is about proportional to this power of the setting; 0 if that is not known
	turns     int     // at most
	code      func(setting float64) (sample, error)
}

// turn returns the sample that comes nearest to a rate, of those known and those that it codes.
func (d dial) turn(known []sample, bpp float64) (sample, error) {
	for range d.turns {
		setting := d.next(known, bpp)
		isKnown := slices.ContainsFunc(known, func(s sample) bool { return s.Setting == setting })
		if isKnown || ratio(nearest(known, bpp).BPP, bpp) <= nearEnough {
			break
		}
		coded, err := d.code(setting)
		if err != nil {
			return sample{}, err
		}
		known = append(known, coded)
	}
	return nearest(known, bpp), nil
}

func (d dial) next(known []sample, bpp float64) float64 {
	setting := settingAt(known, bpp, d.power)
	if d.whole {
		setting = math.Round(setting)
	}
	return min(max(threeDigits(setting), d.low), d.high)
}

func threeDigits(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return rounded
}

// settingAt is a step of the secant method in log rate. It uses the samples on either side of a rate if it can.
func settingAt(known []sample, bpp, power float64) float64 {
	a := nearest(known, bpp)
	others := slices.DeleteFunc(slices.Clone(known), func(s sample) bool { return s.BPP == a.BPP })
	beyond := slices.DeleteFunc(slices.Clone(others), func(s sample) bool { return (s.BPP > bpp) == (a.BPP > bpp) })
	switch {
	case len(beyond) > 0:
		others = beyond
	case len(others) == 0 && power == 0:
		return a.Setting
	case len(others) == 0:
		return a.Setting * num.Pow(bpp/a.BPP, 1/power)
	}
	b := nearest(others, bpp)
	share := max(num.Log2(bpp/a.BPP)/num.Log2(b.BPP/a.BPP), -4)
	if a.Setting > 0 && b.Setting > 0 {
		return a.Setting * num.Pow(b.Setting/a.Setting, share)
	}
	return a.Setting + float64(share*(b.Setting-a.Setting))
}

func nearest(samples []sample, bpp float64) sample {
	return slices.MinFunc(samples, func(a, b sample) int { return cmp.Compare(ratio(a.BPP, bpp), ratio(b.BPP, bpp)) })
}

// codecTake searches a codec's own setting.
func codecTake(m spec.Method, set []datasets.Image, tests []*work.Task[codedSet]) take {
	t := take{method: m}
	for _, test := range tests {
		t.cells = append(t.cells, test.Cell)
	}
	t.points = func() (points []sample) {
		for _, test := range tests {
			points = append(points, test.Result.Sample)
		}
		return points
	}
	t.search = func(ctx context.Context, bpp float64) (sample, error) {
		d := codecDial(m)
		if len(set) > 1 {
			d.turns = 1 // each costs as much as a point of the curve, for the sake of one picture
		}
		d.code = func(setting float64) (sample, error) {
			coded, err := measureSet(ctx, m.Codec, set, setting, nil)
			return coded.Sample, err
		}
		// The spec did not ask for this setting. A codec that fails at it may want whole numbers,
		// and if it fails again, that costs a picture and not the run.
		found, err := d.turn(t.points(), bpp)
		if err != nil && !d.whole {
			d.whole = true
			found, _ = d.turn(t.points(), bpp)
		}
		return found, ctx.Err()
	}
	return t
}

// codecDial stays between the settings that the spec lists, unless the codec states its range.
func codecDial(m spec.Method) dial {
	s := m.Codec.Info().Setting
	if s.Min < s.Max && !math.IsInf(s.Max-s.Min, 0) {
		return dial{low: s.Min, high: s.Max, whole: s.Whole, turns: 2}
	}
	return dial{low: slices.Min(m.Settings), high: slices.Max(m.Settings), turns: 2}
}

// take searches a sparse coder's trials, and then its step. The step alone would not do:
// far from the one that tuning chose, it would show the coder worse than it is.
func (c *curve) take(img datasets.Image, tests []*work.Task[measured]) take {
	t := take{method: c.method, cells: []*work.Cell{c.tuning.Cell}}
	for _, test := range tests {
		t.cells = append(t.cells, test.Cell)
	}
	// In place of a setting, each point has its rate on the mosaic.
	t.points = func() (points []sample) {
		for i, trial := range c.tuning.Result.Chosen {
			m := tests[i].Result
			bpp := bitsPerPixel(m.Bytes, img.Gray)
			points = append(points, sample{trial.BPP, bpp, []sparse.Picture{m.Crop}, []float64{m.MSE}})
		}
		return points
	}
	t.search = func(ctx context.Context, bpp float64) (sample, error) {
		onMosaic := settingAt(t.points(), bpp, 1)
		trial := slices.MinFunc(c.tuning.Result.Front, func(a, b Trial) int {
			return cmp.Compare(ratio(a.BPP, onMosaic), ratio(b.BPP, onMosaic))
		})
		d := c.dial(ctx, trial, img)
		first, err := d.code(d.next([]sample{{Setting: trial.Step, BPP: trial.BPP}}, onMosaic))
		if err != nil {
			return sample{}, err
		}
		return d.turn([]sample{first}, bpp)
	}
	return t
}

// dial turns the step of a trial. Only a coder that quantises must code anew for that.
func (c *curve) dial(ctx context.Context, trial Trial, img datasets.Image) dial {
	const reach = 1.6 // within this factor of its best step, a coder loses little
	d := dial{low: trial.Step / reach, high: trial.Step * reach, power: -0.4, turns: 4}
	coder := c.candidates()[trial.Candidate]
	once := sync.OnceValues(func() (*coding, error) { return c.code(ctx, coder, img.Gray) })
	codeAt := func(float64) (*coding, error) { return once() }
	if quantises(c.method) {
		d.power, d.turns = -1.1, 2
		codeAt = func(step float64) (*coding, error) {
			values, err := coder.Values.With("step", number(step))
			if err != nil { // a user's coder may have no such parameter, and so stays as it is
				return once()
			}
			return c.code(ctx, spec.Coder{Values: values}, img.Gray)
		}
	}
	d.code = func(step float64) (sample, error) {
		coded, err := codeAt(step)
		if err != nil {
			return sample{}, err
		}
		bytes, decoded, err := coded.roundTrip(cmp.Or(coded.ownStep, step))
		if err != nil {
			return sample{}, err
		}
		crops := []sparse.Picture{cut(sparse.Picture{Gray: decoded}, img)}
		return sample{step, bitsPerPixel(bytes, img.Gray), crops, []float64{metrics.MSE(img.Gray, decoded)}}, nil
	}
	return d
}
