package metrics

import (
	"context"
	"fmt"
	"image"
	"slices"
)

// table has a row for each metric that a spec can name. To add one, write its row
// in a file of its own, as ssim.go does, and list it here.
var table = []Metric{
	ssimMetric,
	msssimMetric,
}

// A Metric is a measure of quality: how it is computed, shown, compared and checked.
type Metric struct {
	Name   string // in a spec, such as "ms-ssim"
	Column string // in points.csv, such as "ms_ssim"
	Label  string // in prose and on an axis, such as "MS-SSIM"

	LowerIsBetter bool
	Scale         Scale   // on which two values are compared
	Unit          string  // of a difference on that scale; empty for a pure number
	Decimals      int     // to which such a difference is printed
	Tolerance     float64 // the greatest such difference that a regression check lets pass

	// Measure compares two images of one size. Both are *image.Gray, or both *image.RGBA.
	Measure func(ctx context.Context, original, decoded image.Image) (float64, error)
	MinSide int    // the least width and height that it can measure
	Version string // change it whenever Measure's results do, since the cache knows a metric by it
}

// A Scale turns the values of a metric into those that are subtracted from each other.
// The zero Scale takes them as they are.
type Scale struct {
	Apply   func(value float64) float64 // it must rise with the value
	Formula string                      // Apply in writing, with x for the value
}

// All returns the metrics that a spec can ask for beside the [Primary] one.
func All() []Metric { return slices.Clone(table) }

// Lookup returns the metric of that name, which may be the [Primary] one.
func Lookup(name string) (Metric, bool) {
	for _, m := range append(All(), Primary()) {
		if m.Name == name {
			return m, true
		}
	}
	return Metric{}, false
}

// Scaled returns a value on the metric's scale.
func (m Metric) Scaled(value float64) float64 {
	if m.Scale.Apply == nil {
		return value
	}
	return m.Scale.Apply(value)
}

// Sign returns 1 if a higher value is better, and −1 if a lower one is.
func (m Metric) Sign() float64 {
	if m.LowerIsBetter {
		return -1
	}
	return 1
}

// byChannel makes a Measure of a function of two grey images. In colour it is the mean over red, green and blue.
func byChannel(
	measure func(a, b *image.Gray) (float64, error),
) func(context.Context, image.Image, image.Image) (float64, error) {
	return func(_ context.Context, original, decoded image.Image) (float64, error) {
		a, b := channels(original), channels(decoded)
		if len(a) == 0 || len(a) != len(b) {
			return 0, fmt.Errorf("the metric takes two grey or two RGB images, not %T and %T", original, decoded)
		}
		var sum float64
		for i := range a {
			value, err := measure(a[i], b[i])
			if err != nil {
				return 0, err
			}
			sum += value
		}
		return sum / float64(len(a)), nil
	}
}

func channels(img image.Image) []*image.Gray {
	switch img := img.(type) {
	case *image.Gray:
		return []*image.Gray{img}
	case *image.RGBA:
		return []*image.Gray{channel(img, 0), channel(img, 1), channel(img, 2)}
	}
	return nil
}

func channel(img *image.RGBA, c int) *image.Gray {
	plane := image.NewGray(image.Rectangle{Max: img.Rect.Size()})
	for y := range img.Rect.Dy() {
		from, to := img.Pix[y*img.Stride:], plane.Pix[y*plane.Stride:][:img.Rect.Dx()]
		for x := range to {
			to[x] = from[4*x+c]
		}
	}
	return plane
}
