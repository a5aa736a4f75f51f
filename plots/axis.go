package plots

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"gvcsr/internal/report/drawing"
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
func (a Axis) limits(values []float64) (low, high float64) {
	if r := a.Range; r != nil && a.shows(r.Min) && a.shows(r.Max) && r.Min < r.Max {
		return r.Min, r.Max
	}
	to, from := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	if a.Log {
		to, from = math.Log, math.Exp
	}
	if len(values) == 0 {
		return from(0), from(1)
	}
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		low, high = min(low, to(v)), max(high, to(v))
	}
	margin := 0.04 * (high - low)
	if size := math.Abs(high); high-low <= 1e-9*size || high-low < 1e-100 {
		margin = max(0.05*size, 0.05)
	}
	return from(low - margin), from(high + margin)
}

func (a Axis) apply(to *plot.Axis, values []float64) {
	to.Min, to.Max = a.limits(values)
	to.Tick.Marker = plot.TickerFunc(linearTicks)
	if a.Log {
		to.Scale, to.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	}
	to.Padding, to.Width, to.Tick.Length, to.Tick.Width = 0, 0, 2.5, 0.5
	to.Label.Text, to.Label.Padding = a.Label, 2
	label, tick := drawing.Text(8, false), drawing.Text(7.5, false)
	to.Label.TextStyle.Font, to.Label.TextStyle.Handler = label.Font, label.Handler
	to.Tick.Label.Font, to.Tick.Label.Handler = tick.Font, tick.Handler
}

// linearTicks puts four to eight ticks on round numbers; gonum's own has about three.
func linearTicks(low, high float64) []plot.Tick {
	const most = 8
	exponent := int(math.Floor(math.Log10((high - low) / most)))
	step := math.Pow10(exponent)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step = multiple * math.Pow10(exponent); (high-low)/step <= most {
			break
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	var ticks []plot.Tick
	for i := range most + 1 {
		if v := (math.Ceil(low/step-1e-9)+float64(i))*step + 0; v <= high+1e-9*step {
			text := strconv.FormatFloat(v, 'f', decimals, 64)
			if size := max(-low, high); size >= 1e6 || size < 1e-4 {
				text = scientific(v)
			}
			ticks = append(ticks, plot.Tick{Value: min(max(v, low), high), Label: strings.ReplaceAll(text, "-", "−")})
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
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 1 {
		return linearTicks(low, high)
	}
	stride := int(decades/8) + 1
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if tick.Value < low || tick.Value > high || (stride > 1 && (digit > 1 || power%stride != 0)) {
				continue
			}
			if digit == 1 || (decades < 3 && (digit == 2 || digit == 5)) {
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
