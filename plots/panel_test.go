package plots

import (
	"math"
	"testing"

	"gvcsr/results"
)

func TestTheHeightFitsWhatTheRangeOfXShows(t *testing.T) {
	line := Series{Points: []results.Point{{X: 0, Y: 0}, {X: 2, Y: 20}, {X: 10, Y: 100}}}
	y := fitted([]Panel{{X: Axis{Range: &results.Range{Min: 1, Max: 6}}, Series: []Series{line}}})[0].Y.Range
	if math.Abs(y.Min-8) > 1e-9 || math.Abs(y.Max-62) > 1e-9 { // 10 to 60, with their margins
		t.Errorf("got %v", y)
	}
}
