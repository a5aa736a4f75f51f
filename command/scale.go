package command

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// The root mean square of a busy patch of 8-bit pixels lies between these, with or without
// its mean, and in any orthonormal basis.
const (
	leastPixelRMS = 4
	mostPixelRMS  = 256
)

// A scaleCheck refuses signals that a method's defaults, which suit pixels in 0..255, would code uselessly.
type scaleCheck struct {
	values  registry.Values
	prefix  string // what -set needs before a parameter's name
	signals *sparse.Signals
}

// defaults lists the parameters in the signals' units that the user has not set.
func (c scaleCheck) defaults() []registry.Param {
	return slices.DeleteFunc(c.values.Scaled(), func(p registry.Param) bool {
		return c.values.Given(p.Name) || c.values.Number(p.Name) == 0
	})
}

// before judges by the signals alone.
func (c scaleCheck) before() error {
	if len(c.defaults()) == 0 {
		return nil
	}
	rms := c.quantile(0.9, func(x []float64) float64 { return math.Sqrt(kernel.Dot(x, x) / float64(len(x))) })
	if rms == 0 || rms >= leastPixelRMS && rms <= mostPixelRMS {
		return nil
	}
	return c.refusal()
}

// after judges by the detail in the signals that got no atom.
func (c scaleCheck) after(uncoded float64) error {
	if len(c.defaults()) == 0 {
		return nil
	}
	var all float64
	for k := range c.signals.K {
		all += learn.Detail(c.signals.At(k))
	}
	if uncoded <= all/2 {
		return nil
	}
	return fmt.Errorf("most of the signals got no atom: %w", c.refusal())
}

// uncodedDetail sums the detail of the signals whose code is empty.
// It leaves out their means, which are often beyond the atoms at any scale.
func uncodedDetail(s *sparse.Signals, codes *sparse.Codes) float64 {
	var sum float64
	for k := range s.K {
		if index, _ := codes.At(k); len(index) == 0 {
			sum += learn.Detail(s.At(k))
		}
	}
	return sum
}

func (c scaleCheck) refusal() error {
	peak := c.quantile(0.9, kernel.MaxAbs)
	top := math.Exp2(math.Ceil(math.Log2(peak)))
	if peak > 0.125 { // data in 0..1 may peak this low once its means are removed
		top = max(top, 1)
	}
	var scaled, plain []string
	for _, p := range c.defaults() {
		setting := "-set " + c.prefix + p.Name + "="
		scaled = append(scaled, fmt.Sprintf("%s%.3g", setting, c.values.Number(p.Name)*math.Pow(top/255, p.Power)))
		plain = append(plain, setting+c.values.Text(p.Name))
	}
	return wrongf("the defaults of %s suit pixels in 0..255, but 90%% of these signals lie within ±%.3g; "+
		"for data in 0..%g, give %s (or give %s to use the default anyway)",
		c.values.Method().Name, peak, top, strings.Join(scaled, " "), strings.Join(plain, " "))
}

// quantile returns the size that the given share of the nonzero signals do not exceed,
// so that neither a few outliers nor many blank patches decide.
func (c scaleCheck) quantile(share float64, size func([]float64) float64) float64 {
	var sizes []float64
	for k := range c.signals.K {
		if x := size(c.signals.At(k)); x > 0 {
			sizes = append(sizes, x)
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	return sizes[int(share*float64(len(sizes)))]
}
