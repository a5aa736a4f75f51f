package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gvcsr/results"
)

// planted returns curves that rise by 6 dB when the rate doubles. Each lies
// above a common line by its gain, and takes its seconds per unit of rate.
func planted(panel, method string, images int, seconds float64, gain func(image int) float64) []results.Record {
	var records []results.Record
	for image := range images {
		for k, rate := range []float64{0.25, 0.5, 1, 2} {
			r := results.NewRecord(results.Key{Panel: panel, Method: method, Setting: fmt.Sprint(k), Image: fmt.Sprint(image)})
			r.BPP, r.PSNR, r.Seconds = rate, 28+float64(6*k+image%5)+gain(image), seconds*rate
			r.UnquantisedNonzeros, r.UnquantisedPSNR = 4*rate, r.PSNR+gain(image)
			records = append(records, r)
		}
	}
	return records
}

func by(gain float64) func(int) float64 { return func(int) float64 { return gain } }

func series(name, image string, ys ...float64) []results.Record {
	var records []results.Record
	for i, y := range ys {
		r := results.NewRecord(results.Key{Panel: "trace", Method: name, Image: image})
		r.X, r.Y = float64(i), y
		records = append(records, r)
	}
	return records
}

func names(names ...string) []string { return names }

func checkVerdicts(t *testing.T, run results.Run, cases []verdictCase) {
	t.Helper()
	for _, c := range cases {
		v := Judge(c.claim, run, 1)
		if v.Outcome != c.outcome || math.IsNaN(v.Effect) != math.IsNaN(c.effect) || math.Abs(v.Effect-c.effect) > 1e-9 {
			t.Errorf("%+v:\ngot %+v, want %s at %g", c.claim, v.Finding, c.outcome, c.effect)
		}
	}
}

type verdictCase struct {
	claim   Claim
	outcome Outcome
	effect  float64
}

func TestGainsAndTimes(t *testing.T) {
	var run results.Run
	for i, gain := range []float64{1, 3, 2} {
		panel := fmt.Sprint("p", i)
		run.Records = append(run.Records, planted(panel, "base", 8, 1, by(0))...)
		run.Records = append(run.Records, planted(panel, "twin", 8, 1, by(0))...)
		run.Records = append(run.Records, planted(panel, "good", 8, 2.5, by(gain))...)
		run.Records = append(run.Records, planted(panel, "erratic", 8, 1, func(i int) float64 { return 0.1 + float64(i%2*2-1) })...)
	}
	good, base := names("good"), names("base")
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Beats, A: good, B: base}, Holds, 1},
		{Claim{Kind: Beats, A: good, B: base, Margin: 1.5}, DoesNotHold, 1},
		{Claim{Kind: Beats, A: good, B: base, Margin: 1.5, Mean: true}, Holds, 2},
		{Claim{Kind: Beats, A: good, B: base, Margin: 1.5, Panels: names("p1")}, Holds, 3},
		{Claim{Kind: Beats, A: base, B: good}, DoesNotHold, -3},
		{Claim{Kind: Beats, A: base, B: good, Margin: -3.5}, Holds, -3},
		{Claim{Kind: Beats, A: base, B: names("twin")}, DoesNotHold, 0},
		{Claim{Kind: Beats, A: names("erratic"), B: base}, Inconclusive, 0.1},
		{Claim{Kind: Beats, A: good}, Holds, 0.9},
		{Claim{Kind: Beats, A: good, B: names("base", "absent")}, Inconclusive, math.NaN()},
		{Claim{Kind: Beats, A: base, B: names("good", "absent")}, DoesNotHold, -3},
		{Claim{Kind: Beats, A: good, B: base, Measure: BDRate, Margin: 10}, Holds, 100 * (math.Exp2(-1.0/6) - 1)},
		{Claim{Kind: Beats, A: good, B: base, Measure: BDRate, Margin: 11}, DoesNotHold, 100 * (math.Exp2(-1.0/6) - 1)},
		{Claim{Kind: Beats, A: good, B: base, Range: &results.Range{Min: 60, Max: 70}}, Inconclusive, math.NaN()},
		{Claim{Kind: Beats, A: good, B: base, Measure: PSNRAt, Sparsity: true, At: 3, Margin: 1.5}, Holds, 2},
		{Claim{Kind: Beats, A: good, B: base, Measure: PSNRAt, At: 3}, Inconclusive, math.NaN()},
		{Claim{Kind: Grows, A: good, B: base}, Holds, 1},
		{Claim{Kind: Grows, A: good, B: base, Steadily: true}, DoesNotHold, -1},
		{Claim{Kind: Time, A: good, B: base, Factor: 2}, DoesNotHold, 2.5},
		{Claim{Kind: Time, A: good, B: base, Factor: 3, Sparsity: true, At: 3}, Holds, 2.5},
	})
}

func TestSeriesAndRepeats(t *testing.T) {
	var run results.Run
	for _, records := range [][]results.Record{
		series("cost", "a", 10, 4, 5, 2), series("cost", "b", 10, 6, 4),
		series("error", "a", 0, 1, 3), series("flat", "a", 2, 2, 2),
		series("up", "a", 1, 3, 5, 7, 9, 11, 13, 15), series("down", "a", 8, 7, 6, 5, 4, 3, 2, 1),
	} {
		run.Records = append(run.Records, records...)
	}
	for repeat, load := range []float64{1, 3, 1.5, 9, 1} { // the load of the machine cancels within a repeat
		add := func(method, stage string, seconds float64) {
			run.Timings = append(run.Timings, results.Timing{Key: results.Key{Method: method}, Stage: stage, Repeat: repeat, Seconds: load * seconds})
		}
		add("ours", "coding", 5)
		add("ours", "update", 1)
		add("theirs", "coding", 2)
		add("theirs", "update", 2)
	}
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Falls, A: names("cost"), Margin: 50}, Holds, -70},
		{Claim{Kind: Falls, A: names("cost"), Margin: 70}, Inconclusive, -70},
		{Claim{Kind: Falls, A: names("cost"), Steadily: true}, Inconclusive, -5},
		{Claim{Kind: Rises, A: names("cost")}, DoesNotHold, -70},
		{Claim{Kind: Rises, A: names("error")}, Holds, 100},
		{Claim{Kind: Falls, A: names("flat")}, DoesNotHold, 0},
		{Claim{Kind: Correlates, A: names("up"), Margin: 0.9}, Holds, 1},
		{Claim{Kind: Correlates, A: names("up"), B: names("down"), Margin: 0.9}, DoesNotHold, -1},
		{Claim{Kind: Correlates, A: names("flat")}, Inconclusive, math.NaN()},
		{Claim{Kind: Time, A: names("ours"), B: names("theirs"), Factor: 1.6}, Holds, 1.5},
		{Claim{Kind: Time, A: names("ours"), B: names("theirs"), Factor: 0.4, Stages: names("update")}, DoesNotHold, 0.5},
	})
}

// With many images, the bootstrap interval of a mean is that of the normal theory.
func TestIntervalMatchesStandardError(t *testing.T) {
	const images = 200
	random := rand.New(rand.NewPCG(1, 2))
	gains := make([]float64, images)
	var sum, squares float64
	for i := range gains {
		gains[i] = 0.5 + random.NormFloat64()
		sum, squares = sum+gains[i], squares+gains[i]*gains[i]
	}
	mean := sum / images
	half := 1.96 * math.Sqrt((squares/images-mean*mean)/images)
	run := results.Run{Records: append(planted("p", "a", images, 1, func(i int) float64 { return gains[i] }), planted("p", "b", images, 1, by(0))...)}
	claim := Claim{Kind: Beats, A: names("a"), B: names("b")}
	v := Judge(claim, run, 7)
	if math.Abs(v.Low-(mean-half)) > 0.12*half || math.Abs(v.High-(mean+half)) > 0.12*half {
		t.Errorf("interval [%g, %g], want %g ± %g", v.Low, v.High, mean, half)
	}
	if !reflect.DeepEqual(v, Judge(claim, run, 7)) || v.Low == Judge(claim, run, 8).Low {
		t.Error("the seed does not decide the interval")
	}
}

func TestTooLittleDataIsInconclusive(t *testing.T) {
	claim := Claim{Text: "A wins", Source: "Fig. 5", Kind: Beats, A: names("a"), Margin: 1}
	one := results.Run{Records: append(planted("p", "a", 1, 1, by(2)), planted("p", "b", 1, 1, by(0))...)}
	rows := Table([]Verdict{Judge(claim, one, 1), Judge(claim, results.Run{}, 1)}).Rows
	want := [][]string{
		{"A wins (Fig. 5)", "inconclusive", "BD-PSNR +2.00 dB", "≥ 1 dB", "a against b, p: no interval from a single image or repeat"},
		{"A wins (Fig. 5)", "inconclusive", "n/a", "≥ 1 dB", "the run has no curves to compare"},
	}
	if !reflect.DeepEqual(rows, want) {
		t.Errorf("got %q", rows)
	}
}

func TestValidate(t *testing.T) {
	a := names("a")
	for want, claim := range map[string]Claim{
		"unknown kind":      {Kind: "wins", A: a},
		"no curve":          {Kind: Beats},
		"itself":            {Kind: Beats, A: a, B: a},
		"unknown measure":   {Kind: Beats, A: a, Measure: "ssim"},
		"needs a point":     {Kind: Beats, A: a, Measure: PSNRAt},
		"not taken at one":  {Kind: Beats, A: a, At: 4},
		"factor":            {Kind: Time, A: a},
		"no use for factor": {Kind: Beats, A: a, Factor: 2},
		"no use for margin": {Kind: Time, A: a, Factor: 2, Margin: 1},
		"no use for mean":   {Kind: Grows, A: a, Mean: true},
		"is empty":          {Kind: Beats, A: a, Range: &results.Range{Min: 38, Max: 30}},
	} {
		if err := claim.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
