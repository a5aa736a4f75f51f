package external

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"gvcsr/internal/process"
)

// The words of a metric's command, which stand for PNG files to read.
const (
	originalWord = "{original}"
	decodedWord  = "{decoded}"
)

// Metric is a program that compares two pictures, and prints a number.
type Metric struct{ Program }

// Validate implements Tool.
func (m Metric) Validate() error {
	return cmp.Or(m.needs("the command", decodedWord), m.Program.Validate())
}

// Measure has the form of metrics.Metric.Measure.
func (m Metric) Measure(ctx context.Context, original, decoded image.Image) (float64, error) {
	dir, err := newFolder()
	if err != nil {
		return 0, err
	}
	defer dir.remove()
	before, after := dir.path("original.png"), dir.path("decoded.png")
	if err := errors.Join(writePNG(before, original), writePNG(after, decoded)); err != nil {
		return 0, err
	}
	var value float64
	var printed process.Tail
	err = m.call(ctx, []string{originalWord, before, decodedWord, after}, &printed, func() error {
		value, err = theNumber(printed.String())
		// A ratio to the error, such as a PSNR, is rightly infinite for an exact copy.
		if math.IsNaN(value) || math.IsInf(value, 0) && !samePixels(original, decoded) {
			return fmt.Errorf("it printed %v; want a finite number", value)
		}
		return err
	})
	return value, err
}

// theNumber reads the last line. Libraries print as they load, so other lines may
// come before it, but none that could be taken for the result.
func theNumber(output string) (float64, error) {
	var numbers []float64
	var err error
	for line := range strings.SplitSeq(strings.TrimPrefix(output, "\ufeff"), "\n") {
		var number float64
		number, err = strconv.ParseFloat(strings.TrimSpace(line), 64)
		if err == nil {
			numbers = append(numbers, number)
		}
	}
	if err != nil {
		return 0, errors.New("it printed no number; want one like 0.25, alone on the last line of standard output")
	}
	if len(numbers) > 1 {
		return 0, fmt.Errorf("it printed %d numbers; want one", len(numbers))
	}
	return numbers[0], nil
}

func samePixels(a, b image.Image) bool {
	shift := b.Bounds().Min.Sub(a.Bounds().Min)
	for y := a.Bounds().Min.Y; y < a.Bounds().Max.Y; y++ {
		for x := a.Bounds().Min.X; x < a.Bounds().Max.X; x++ {
			if a.At(x, y) != b.At(x+shift.X, y+shift.Y) {
				return false
			}
		}
	}
	return true
}
