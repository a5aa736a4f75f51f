package plots

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"gvcsr/results"
)

// shows reports whether a value has a place on the axis. The bounds leave room
// for the arithmetic of margins and ticks.
func (a Axis) shows(v float64) bool {
	if a.Log {
		return v > 1e-100 && v < 1e100
	}
	return math.Abs(v) < 1e100
}

// limits returns the ends of the axis: those asked for, or else the values' with a margin.
func (a Axis) limits(values []float64) *results.Range {
	if r := a.Range; r != nil && a.shows(r.Min) && a.shows(r.Max) && distinct(r.Min, r.Max) {
		return r
	}
	if len(a.Names) > 0 {
		return &results.Range{Min: 0.5, Max: float64(len(a.Names)) + 0.5}
	}
	to, from := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	if a.Log {
		to, from = math.Log, math.Exp
	}
	if len(values) == 0 {
		return &results.Range{Min: from(0), Max: from(1)}
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		low, high = min(low, to(v)), max(high, to(v))
	}
	margin := 0.04 * (high - low)
	if !distinct(from(low), from(high)) {
		margin = max(0.05*math.Abs(high), 0.05)
	}
	return &results.Range{Min: from(low - margin), Max: from(high + margin)}
}

// distinct reports whether there is room for ticks between low and high.
func distinct(low, high float64) bool { return high-low > max(1e-9*math.Abs(high), 1e-100) }

// share gives axes one range, so that panels can be compared at a glance, if they
// show the same quantity and none would lose more than a third of its length.
func share(axes []*Axis) {
	if len(axes) == 0 {
		return
	}
	all := *axes[0].Range
	for _, a := range axes {
		all = results.Range{Min: min(all.Min, a.Range.Min), Max: max(all.Max, a.Range.Max)}
	}
	for _, a := range axes {
		if a.Label != axes[0].Label || a.Log != axes[0].Log {
			return
		}
	}
	for _, a := range axes {
		low := a.scale().Normalize(all.Min, all.Max, a.Range.Min)
		high := a.scale().Normalize(all.Min, all.Max, a.Range.Max)
		if high-low < 2.0/3 {
			return
		}
	}
	for _, a := range axes {
		a.Range = &all
	}
}

func (a Axis) scale() plot.Normalizer {
	if a.Log {
		return plot.LogScale{}
	}
	return plot.LinearScale{}
}

// at returns how far along the axis a value lies, from 0 to 1. The axis needs its range.
func (a Axis) at(v float64) vg.Length {
	return vg.Length(a.scale().Normalize(a.Range.Min, a.Range.Max, v))
}

// ticks returns as many as an axis of that length has room for. extent gives the room that a tick's label takes.
func (a Axis) ticks(length vg.Length, extent func(label string) vg.Length) (ticks []plot.Tick) {
	low, high := a.Range.Min, a.Range.Max
	for i, name := range a.Names {
		if v := float64(i + 1); v >= low && v <= high {
			ticks = append(ticks, plot.Tick{Value: v, Label: name})
		}
	}
	if len(a.Names) > 0 {
		return ticks
	}
	most := 9
	if a.counts {
		most = int(max(2, min(9, math.Ceil(high-low))))
	}
	for ; most >= 2; most-- {
		ticks = linearTicks(low, high, most)
		if a.Log && high/low >= 8 {
			ticks = logTicks(low, high, most)
		}
		if !a.crowded(ticks, length, extent) {
			break
		}
	}
	return ticks
}

func (a Axis) crowded(ticks []plot.Tick, length vg.Length, extent func(label string) vg.Length) bool {
	end := vg.Length(math.Inf(-1))
	for _, tick := range ticks {
		if tick.IsMinor() {
			continue
		}
		middle, half := a.at(tick.Value)*length, extent(tick.Label)/2
		if middle-half < end {
			return true
		}
		end = middle + half
	}
	return false
}

// linearTicks divides a range at round numbers into at most the given number
// of steps. Gonum's own ticks are too few to read a gain of 1 dB from.
func linearTicks(low, high float64, most int) []plot.Tick {
	least := (high - low) / float64(most)
	exponent := int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	for _, multiple := range []float64{1, 2, 5, 10} {
		step = multiple * math.Pow10(exponent)
		if step >= least {
			break
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i := range most + 1 {
		v := (math.Ceil(low/step-1e-9)+float64(i))*step + 0 // adding zero clears the sign of −0
		if v <= high+1e-9*step {
			label := strconv.FormatFloat(v, 'f', decimals, 64)
			if size := max(-low, high); size >= 1e6 || size < 1e-4 {
				label = scientific(v)
			}
			ticks = append(ticks, plot.Tick{Value: min(max(v, low), high), Label: strings.ReplaceAll(label, "-", "−")})
		}
	}
	return ticks
}

func scientific(v float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 9, 64), "e")
	power, _ := strconv.Atoi(exponent)
	if v == 0 {
		return "0"
	}
	return strings.TrimRight(strings.TrimRight(mantissa, "0"), ".") + "e" + strconv.Itoa(power)
}

// logTicks labels powers of ten, and their doubles and fivefolds if there is room.
func logTicks(low, high float64, most int) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	stride := int(decades)/most + 1
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if tick.Value < low || tick.Value > high || (stride > 1 && (digit > 1 || power%stride != 0)) {
				continue
			}
			if digit == 1 || (3*decades < float64(most) && (digit == 2 || digit == 5)) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -power), 64)
				if low < 1e-5 || high >= 1e6 {
					tick.Label = strings.ReplaceAll(scientific(tick.Value), "-", "−")
				}
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
