package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/metrics"
)

// A Comparison holds both Bjøntegaard deltas of a method against an anchor, in every form that applies.
type Comparison struct {
	Metric        metrics.Metric
	Rate, Quality Forms
}

// Compare returns the deltas of test against anchor.
func Compare(anchor, test Side, terms Terms) Comparison {
	c := NewContest(anchor, test, terms)
	return Comparison{Metric: c.Metric, Rate: c.Forms(InRate), Quality: c.Forms(InQuality)}
}

// In returns the delta in one direction.
func (c Comparison) In(d Direction) Forms {
	if d == InRate {
		return c.Rate
	}
	return c.Quality
}

// Exists reports whether the mean curves have at least one of the two deltas.
func (c Comparison) Exists() bool {
	return !math.IsNaN(c.Rate.Curves.Value) || !math.IsNaN(c.Quality.Curves.Value)
}

// Text returns the deltas of the mean curves on two lines, to eight decimals. Where there are
// several images, their intervals and the means over the images follow. Remarks come last.
func (c Comparison) Text() string {
	quality, unit := "BD-"+c.Metric.Label, strings.TrimRight(" "+c.Metric.Unit, " ")
	lines := []string{
		"BD-rate: " + withUnit(c.Rate.Curves.Value, 8, " %"),
		quality + ": " + withUnit(c.Quality.Curves.Value, 8, unit),
	}
	form := func(name string, inRate, inQuality *Gain) {
		rate := withUnit(inRate.Value, 2, " %") + " " + inRate.IntervalText(2)
		gain := withUnit(inQuality.Value, 3, unit) + " " + inQuality.IntervalText(3)
		lines = append(lines, fmt.Sprintf("  %-17s rate %s, %s %s", name+":", rate, c.Metric.Label, gain))
	}
	if c.Rate.Images != nil && c.Rate.Images.Images > 1 {
		lines = append(lines, fmt.Sprintf("The deltas taken in both ways, with 95%% intervals over the %d images:",
			c.Rate.Images.Images))
		form("mean curves", c.Rate.Curves, c.Quality.Curves)
		form("mean over images", c.Rate.Images, c.Quality.Images)
	}
	if remarks := c.Remarks(); len(remarks) > 0 {
		lines = append(lines, "Remarks: "+strings.Join(remarks, "; ")+".")
	}
	return strings.Join(append(lines, c.Notes()...), "\n") + "\n"
}

// Failures say why a delta of two curves, or its interval, does not exist.
func (c Comparison) Failures() []string {
	var failures []string
	for _, g := range []*Gain{c.Rate.Curves, c.Quality.Curves} {
		if g.Err != nil {
			failures = append(failures, strings.ReplaceAll(g.Err.Error(), "PSNR", c.Metric.Label))
		}
	}
	for _, g := range []*Gain{c.Rate.Worst, c.Quality.Worst} {
		if g != nil && g.Err != nil {
			failures = append(failures, "by the worst image, "+g.Err.Error())
		}
	}
	return slices.Compact(failures)
}

// Remarks returns what a reader must know beside the numbers.
func (c Comparison) Remarks() []string {
	remarks := c.Failures()
	remarks = append(remarks, c.lowOverlaps()...)
	if g := c.mostDropped(); g.Dropped > 0 {
		remarks = append(remarks, fmt.Sprintf("%d of %d points left out", g.Dropped, g.Points))
	}
	for d, name := range []string{InRate: "BD-rate", InQuality: "BD-" + c.Metric.Label} {
		forms := c.In(Direction(d))
		if forms.Disagree() {
			remarks = append(remarks, "the mean curves and the mean over images give "+name+" opposite signs")
		}
		if g := forms.Images; g != nil && g.Images > 1 && len(g.LeftOut) > 0 {
			remarks = append(remarks, "the mean over images of "+name+" leaves out "+g.LeftOutText())
		}
	}
	return remarks
}

// lowOverlaps gives those of the deltas that exist.
func (c Comparison) lowOverlaps() []string {
	var texts []string
	for _, d := range []Direction{InRate, InQuality} {
		if g := c.In(d).Curves; !math.IsNaN(g.Value) && g.Overlap < LowOverlap {
			texts = append(texts, OverlapText(g.Overlap, d, c.Metric))
		}
	}
	return texts
}

// OverlapText names the delta too, since two curves overlap by one share in rate and by another in quality.
func OverlapText(overlap float64, d Direction, m metrics.Metric) string {
	if d == InRate {
		return "overlap " + ShareText(overlap) + " for BD-rate"
	}
	return "overlap " + ShareText(overlap) + " for BD-" + m.Label
}

// mostDropped allows for a delta that does not exist, and so counts no points.
func (c Comparison) mostDropped() *Gain {
	if c.Rate.Curves.Dropped > c.Quality.Curves.Dropped {
		return c.Rate.Curves
	}
	return c.Quality.Curves
}

// Notes explain the words of the Remarks.
func (c Comparison) Notes() []string {
	var notes []string
	if len(c.lowOverlaps()) > 0 {
		const note = "The overlap is the range that both curves cover, as a share of the range that either covers. " +
			"It is given when below 75%. The range is one of quality for BD-rate, " +
			"and one of rate for the other deltas."
		notes = append(notes, note)
	}
	if c.mostDropped().Dropped > 0 {
		const note = "A point is left out if it has no rate, an infinite %s, " +
			"or no better %[1]s than a point of lower rate."
		notes = append(notes, fmt.Sprintf(note, c.Metric.Label))
	}
	return notes
}

// IntervalText returns the 95% interval in brackets, or "[n/a]".
func (g Gain) IntervalText(decimals int) string {
	interval, ok := g.Interval()
	if !ok {
		return "[n/a]"
	}
	return "[" + SignedText(interval.Min, decimals) + ", " + SignedText(interval.Max, decimals) + "]"
}

// LeftOutText counts and names the images that a mean over images lacks.
func (g Gain) LeftOutText() string {
	const format = "%d of %d images, whose own curves have no delta (%s)"
	return fmt.Sprintf(format, len(g.LeftOut), g.Images, g.LeftOutNames())
}

// LeftOutNames lists the first few of those images.
func (g Gain) LeftOutNames() string {
	const most = 4
	names := slices.Compact(slices.Sorted(slices.Values(g.LeftOut)))
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return strings.Join(names, ", ")
}

// SignedText returns a number with its sign, unless it rounds to zero. NaN is "n/a".
func SignedText(value float64, decimals int) string {
	text := fmt.Sprintf("%+.*f", decimals, value)
	switch {
	case math.IsNaN(value):
		return "n/a"
	case math.Abs(value) >= 1e6: // the end of an interval from two or three images may be anywhere
		return fmt.Sprintf("%+.1e", value)
	case strings.Trim(text, "+-0.") == "":
		return text[1:]
	}
	return text
}

func withUnit(value float64, decimals int, unit string) string {
	if math.IsNaN(value) {
		return "n/a"
	}
	return SignedText(value, decimals) + unit
}

// ShareText returns a share in per cent. It rounds down, so that an overlap below a bound never reads as the bound.
func ShareText(share float64) string { return fmt.Sprintf("%.0f%%", math.Floor(100*share)) }
