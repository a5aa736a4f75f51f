package kinds

import (
	"strings"
	"testing"

	"gvcsr/experiments/internal/spec"
	"gvcsr/results"
)

func TestTimings(t *testing.T) {
	var timings []results.Timing
	for repeat, seconds := range []float64{3, 1, 8} {
		key := results.Key{Method: "ksvd"}
		timings = append(timings,
			results.Timing{Key: key, Stage: "coding", Repeat: repeat, Seconds: seconds},
			results.Timing{Key: key, Stage: "update", Repeat: repeat, Seconds: 0.25})
	}
	methods := []spec.Method{{Name: "mod", Reference: 0.59}, {Name: "ksvd", Reference: 2.23}}
	const want = `Method,coding (s),range,update (s),range,Total (s),range,Repeats,Paper (s)
KSVD,3.00,1.00 to 8.00,0.250,0.250 to 0.250,3.25,1.25 to 8.25,3,2.23
`
	if got := timingsTable(timings, methods, strings.ToUpper).CSV(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
