package claims

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gvcsr/metrics"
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

// changed returns the records after a change to each.
func changed(records []results.Record, change func(*results.Record)) []results.Record {
	for i := range records {
		change(&records[i])
	}
	return records
}

func seeded(seed int, records ...[]results.Record) []results.Record {
	return changed(slices.Concat(records...), func(r *results.Record) { r.Seed = fmt.Sprint(seed) })
}

func runOf(records ...[]results.Record) results.Run {
	return results.Run{Records: slices.Concat(records...)}
}

// series gives each of some images the values ys; with 0 images, it is a series of training rounds.
func series(name string, images int, ys func(image int) []float64) []results.Record {
	var records []results.Record
	for image := range max(images, 1) {
		for i, y := range ys(image) {
			r := results.NewRecord(results.Key{Panel: "trace", Method: name})
			if r.X, r.Y = float64(i), y; images > 0 {
				r.Image = fmt.Sprint(image)
			}
			records = append(records, r)
		}
	}
	return records
}

func all(ys ...float64) func(int) []float64 { return func(int) []float64 { return ys } }

func timed(method, stage string, seconds ...float64) []results.Timing {
	var timings []results.Timing
	for repeat, s := range seconds {
		timings = append(timings, results.Timing{Key: results.Key{Method: method}, Stage: stage, Repeat: repeat, Seconds: s})
	}
	return timings
}

func metric(name string) *metrics.Metric {
	m, _ := metrics.Lookup(name)
	return &m
}

func names(names ...string) []string { return names }

func checkVerdicts(t *testing.T, run results.Run, cases []verdictCase) {
	t.Helper()
	for _, c := range cases {
		v := c.claim.Judge(run)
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
		run.Records = append(run.Records, planted(panel, "fickle", 8, 1, func(k int) float64 { return float64(i) * (0.1 + float64(k%2*2-1)) })...)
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
		{Claim{Kind: Beats, A: good, Panels: names("p0")}, Holds, 0.9},
		{Claim{Kind: Beats, A: good, B: names("base", "absent")}, Inconclusive, math.NaN()},
		{Claim{Kind: Beats, A: base, B: names("good", "absent")}, DoesNotHold, -3},
		{Claim{Kind: Beats, A: good, B: base, Measure: BDRate, Margin: 10}, Holds, 100 * (math.Exp2(-1.0/6) - 1)},
		{Claim{Kind: Beats, A: good, B: base, Measure: BDRate, Margin: 11}, DoesNotHold, 100 * (math.Exp2(-1.0/6) - 1)},
		{Claim{Kind: Beats, A: good, B: base, Range: &results.Range{Min: 60, Max: 70}}, Inconclusive, math.NaN()},
		{Claim{Kind: Beats, A: good, B: base, Measure: PSNRAt, Sparsity: true, At: 3, Margin: 1.5}, Holds, 2},
		{Claim{Kind: Beats, A: good, B: base, Measure: PSNRAt, At: 3}, Inconclusive, math.NaN()},
		{Claim{Kind: Grows, A: good, B: base}, Holds, 1},
		{Claim{Kind: Grows, A: good, B: base, Steadily: true}, DoesNotHold, -1},
		{Claim{Kind: Grows, A: names("fickle"), B: base}, Inconclusive, 0.2},
		{Claim{Kind: Grows, A: base, B: good}, DoesNotHold, -1},
		{Claim{Kind: Time, A: good, B: base, Factor: 3, At: 9}, Inconclusive, math.NaN()},
		{Claim{Kind: Time, A: good, B: base, Factor: 3, Among: []Panel{{Label: "p0", Set: true}}}, Inconclusive, 2.5},
		{Claim{Kind: Beats, A: good, Among: []Panel{{Label: "p0", Methods: names("absent")}}}, Inconclusive, math.NaN()},
		{Claim{Kind: Time, A: good, B: base, Factor: 2}, DoesNotHold, 2.5},
		{Claim{Kind: Time, A: good, B: base, Factor: 3, Sparsity: true, At: 3}, Holds, 2.5},
	})
}

func TestSeries(t *testing.T) {
	either := func(a, b []float64) func(int) []float64 {
		return func(image int) []float64 { return [][]float64{a, b}[image%2] }
	}
	up, down := []float64{1, 3, 5, 7, 9, 11, 13, 15}, []float64{8, 7, 6, 5, 4, 3, 2, 1}
	run := runOf(
		series("cost", 6, either([]float64{10, 4, 5, 2}, []float64{10, 6, 4})), series("flat", 6, all(2, 2, 2)),
		series("mixed", 6, either([]float64{10, 4}, []float64{10, 18})), series("few", 5, all(10, 1)),
		series("growing", 6, all(0, 1, 3)), series("settling", 6, all(0, 16, 4)), series("nil", 6, all(0, 0, 0)), series("late", 6, all(0, 0, 1)),
		series("diverging", 0, all(100, 90, 1132)), series("up", 0, all(up...)), series("down", 0, all(down...)),
		series("loose", 0, all(1, 0, 0, 1, 0, 1)), series("short", 0, all(1, 2, 3, 4, 5)),
		series("ups", 6, all(up...)), series("both", 6, either(up, down)))
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Falls, A: names("cost"), Margin: 50}, Holds, -70},
		{Claim{Kind: Falls, A: names("cost"), Margin: 70}, Inconclusive, -70},
		{Claim{Kind: Falls, A: names("cost"), Margin: 90}, DoesNotHold, -70},
		{Claim{Kind: Falls, A: names("cost"), From: 1}, Holds, -40},
		{Claim{Kind: Falls, A: names("cost"), Steadily: true}, Inconclusive, -5},
		{Claim{Kind: Falls, A: names("flat")}, DoesNotHold, 0},
		{Claim{Kind: Falls, A: names("few")}, Inconclusive, -90},
		{Claim{Kind: Falls, A: names("diverging")}, DoesNotHold, 1032},
		{Claim{Kind: Rises, A: names("diverging")}, Holds, 1032},
		{Claim{Kind: Rises, A: names("diverging"), Steadily: true}, DoesNotHold, -10},
		{Claim{Kind: Rises, A: names("cost")}, DoesNotHold, -70},
		{Claim{Kind: Rises, A: names("mixed")}, Inconclusive, 10},

		{Claim{Kind: Rises, A: names("growing")}, Holds, 200},
		{Claim{Kind: Rises, A: names("settling")}, DoesNotHold, -75},
		{Claim{Kind: Falls, A: names("settling")}, DoesNotHold, 25},
		{Claim{Kind: Falls, A: names("settling"), From: 1}, Holds, -75},
		{Claim{Kind: Rises, A: names("nil")}, DoesNotHold, 0},
		{Claim{Kind: Rises, A: names("late")}, Inconclusive, math.NaN()},

		{Claim{Kind: Correlates, A: names("up"), Margin: 0.9}, Holds, 1},
		{Claim{Kind: Correlates, A: names("up"), B: names("down"), Margin: 0.9}, DoesNotHold, -1},
		{Claim{Kind: Correlates, A: names("loose")}, Inconclusive, 0.5 / math.Sqrt(17.5*1.5)},
		{Claim{Kind: Correlates, A: names("short")}, Inconclusive, 1},
		{Claim{Kind: Correlates, A: names("short"), Among: []Panel{{Label: "trace", Rounds: true}}}, Holds, 1},
		{Claim{Kind: Correlates, A: names("flat")}, Inconclusive, math.NaN()},
		{Claim{Kind: Correlates, A: names("ups"), Margin: 0.9}, Holds, 1},
		{Claim{Kind: Correlates, A: names("ups"), B: names("both")}, Inconclusive, 0},
	})
}

func TestRepeats(t *testing.T) {
	run := results.Run{Timings: slices.Concat( // the load of the machine cancels within a repeat
		timed("ours", "coding", 5, 15, 10, 45, 5, 5), timed("ours", "update", 1, 3, 2, 9, 1, 1),
		timed("theirs", "coding", 2, 6, 4, 18, 2, 2), timed("theirs", "update", 2, 6, 4, 18, 2, 2),
		timed("jumpy", "coding", 8, 6, 16, 18, 8, 2), timed("few", "coding", 1, 1, 1, 1, 1), timed("slow", "coding", 9, 9, 9, 9, 9))}
	ours, theirs := names("ours"), names("theirs")
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Time, A: ours, B: theirs, Factor: 1.6}, Holds, 1.5},
		{Claim{Kind: Time, A: ours, B: theirs, Factor: 0.4, Stages: names("update")}, DoesNotHold, 0.5},
		{Claim{Kind: Time, A: names("jumpy"), B: theirs, Factor: 1.1}, Inconclusive, 1},
		{Claim{Kind: Time, A: names("few"), B: names("slow"), Factor: 1}, Inconclusive, 1.0 / 9},
		{Claim{Kind: Time, A: names("few"), B: theirs, Factor: 1}, Inconclusive, math.NaN()},
	})
}

func TestTooLittleDataIsInconclusive(t *testing.T) {
	claim := Claim{Text: "A wins", Source: "Fig. 5", Kind: Beats, A: names("a"), Margin: 1}
	of := func(images int) Verdict {
		return claim.Judge(runOf(planted("p", "a", images, 1, by(2)), planted("p", "b", images, 1, by(0))))
	}
	want := [][]string{
		{"A wins (Fig. 5)", "inconclusive", "n/a", "≥ 1 dB", "the run has no curves to compare"},
		{"A wins (Fig. 5)", "inconclusive", "BD-PSNR +2.00 dB", "≥ 1 dB", "a against b, p: too few images: 1, where a verdict needs 6"},
		{"A wins (Fig. 5)", "inconclusive", "BD-PSNR +2.00 dB", "≥ 1 dB", "a against b, p: too few images: 5, where a verdict needs 6"},
		{"A wins (Fig. 5)", "holds", "BD-PSNR +2.00 dB [+2.00, +2.00]", "≥ 1 dB", "a against b, p"},
	}
	if rows := Table([]Verdict{of(0), of(1), of(5), of(6)}).Rows; !reflect.DeepEqual(rows, want) {
		t.Errorf("got %q", rows)
	}
}

func TestSmallOverlap(t *testing.T) {
	// moved slides a curve along the common line by some doublings of the rate, and then lifts it.
	moved := func(panel, name string, images int, doublings, dB float64) []results.Record {
		return changed(planted(panel, name, images, 1, by(dB+6*doublings)), func(r *results.Record) { r.BPP *= math.Exp2(doublings) })
	}
	run := runOf(moved("p", "base", 6, 0, 0), moved("p", "near", 6, 0.9, 1), moved("p", "along", 6, 2, 1),
		moved("p", "cheap", 6, -2, 12), moved("p", "apart", 6, -4, 24), moved("p", "beyond", 6, 4, 1),
		moved("q", "base", 6, 0, 0), moved("q", "along", 6, 0, 3), moved("q", "cheap", 6, 0, 14),
		moved("few", "base", 5, 0, 0), moved("few", "apart", 5, -4, 24))
	p, both := names("p"), names("p", "q")
	for _, c := range []struct {
		claim   Claim
		a, b    string
		outcome Outcome
		basis   string
	}{
		{Claim{Panels: p}, "near", "base", Holds, "overlap 53% for BD-PSNR"},
		{Claim{Panels: p}, "along", "base", Inconclusive, "BD-PSNR, and neither curve dominates"},
		{Claim{Panels: p}, "base", "along", Inconclusive, "BD-PSNR, and neither curve dominates"},
		{Claim{Panels: p, Measure: BDRate}, "along", "base", Inconclusive, "BD-rate, and neither curve dominates"},
		{Claim{Panels: p}, "cheap", "base", Holds, "BD-PSNR, but cheap dominates base"},
		{Claim{Panels: p, Margin: -0.5}, "base", "cheap", DoesNotHold, "BD-PSNR, but cheap dominates base"},
		{Claim{Panels: p, Margin: 11}, "cheap", "base", Inconclusive, "cheap dominates base by less than the margin"},
		{Claim{Panels: p}, "apart", "base", Holds, "do not overlap in rate, but apart dominates base"},
		{Claim{Panels: p}, "base", "apart", DoesNotHold, "do not overlap in rate, but apart dominates base"},
		{Claim{Panels: p}, "beyond", "base", Inconclusive, "do not overlap in rate, and neither curve dominates"},
		{Claim{Panels: p, Rates: &results.Range{Min: 0.5, Max: 1}}, "apart", "base", Holds, "but apart dominates base"},
		{Claim{Panels: p, Rates: &results.Range{Min: 9, Max: 10}}, "apart", "base", Inconclusive, "9 and 10 bpp"},
		{Claim{Panels: p, ByImage: true}, "near", "base", Holds, "overlap 53% for BD-PSNR"},
		{Claim{Panels: p, ByImage: true, Pooling: new(results.WorstPSNR)}, "apart", "base", Inconclusive, "no mean"},
		{Claim{Panels: names("few")}, "apart", "base", Inconclusive, "too few images"},
		{Claim{Panels: both}, "cheap", "base", Holds, "(2 of 2 hold; small overlap in 1)"},
		{Claim{Panels: both, Mean: true}, "along", "base", Inconclusive, "mean over panels: p: overlap"},
		{Claim{Panels: both, Mean: true}, "cheap", "base", Holds, "dominates base; 2 panels give +12.00 to +14.00 dB"},
		{Claim{Panels: both, Kind: Grows}, "cheap", "base", Inconclusive, "too little to measure the gain"},
	} {
		if c.claim.A, c.claim.B = names(c.a), names(c.b); c.claim.Kind == "" {
			c.claim.Kind = Beats
		}
		if v := c.claim.Judge(run); v.Outcome != c.outcome || !strings.Contains(v.Basis(), c.basis) {
			t.Errorf("%+v:\ngot %s, %q", c, v.Outcome, v.Basis())
		}
	}
}

// Half of the images slide up their line and half down. The mean curves then share all their rates,
// but each image's own share only one doubling of five.
func TestAClaimByImageNeedsTheImagesOwnCurvesToOverlap(t *testing.T) {
	slid := func(method string, sign, dB float64) []results.Record {
		records := planted("p", method, 6, 1, by(dB))
		for i := range records {
			doublings := sign * float64(i/4%2*2-1)
			records[i].BPP *= math.Exp2(doublings)
			records[i].PSNR += 6 * doublings
		}
		return records
	}
	run := runOf(slid("a", 1, 1), slid("b", -1, 0))
	claim := Claim{Kind: Beats, A: names("a"), B: names("b"), Margin: 0.5, ByImage: true}
	if v := claim.Judge(run); math.Abs(v.Effect-1) > 1e-9 || !strings.Contains(v.Basis(), "overlap 20% for BD-PSNR") {
		t.Errorf("got %+v", v.Finding)
	}
}

func TestPoolingAndMetrics(t *testing.T) {
	// a is 1 dB better on eleven images of twelve, and 5 dB worse on the last. Its 1 − SSIM is half of b's.
	level := func(gain func(int) float64) func(int) float64 {
		return func(i int) float64 { return gain(i) - float64(i%5) }
	}
	withSSIM := func(records []results.Record, loss float64) []results.Record {
		return changed(records, func(r *results.Record) {
			r.Set("ssim", 1-loss/r.BPP)
			r.Set("ms_ssim", 1-0.01/r.BPP)
		})
	}
	run := runOf(
		withSSIM(planted("p", "a", 12, 1, level(func(i int) float64 { return 1 - 6*float64(i/11) })), 0.05),
		withSSIM(planted("p", "b", 12, 1, level(by(0))), 0.1))
	a, pooled := names("a"), -10*math.Log10((11*math.Pow(10, -0.1)+math.Pow(10, 0.5))/12)
	among := []Panel{{Label: "p", Pooling: results.PooledPSNR}}
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Beats, A: a, Margin: -1}, Holds, 0.5},
		{Claim{Kind: Beats, A: a, Among: among}, Inconclusive, pooled},
		{Claim{Kind: Beats, A: a, Among: among, Pooling: new(results.WorstPSNR)}, DoesNotHold, -5},
		{Claim{Kind: Beats, A: a, Among: among, Metric: metric("ssim")}, Holds, 10 * math.Log10(2)},
		{Claim{Kind: Beats, A: a, Metric: metric("ssim"), Measure: BDRate, Margin: 40}, Holds, -50},
		{Claim{Kind: Beats, A: a, Metric: metric("ms-ssim")}, DoesNotHold, 0},
	})
}

// Both codecs spend the same bits, but a books them to its first view. It is 1 dB better on every view.
func TestBitsBelongToTheSet(t *testing.T) {
	booked := changed(planted("p", "a", 6, 1, by(1)), func(r *results.Record) {
		if r.BPP /= 4; r.Image == "0" {
			r.BPP *= 19
		}
	})
	run := runOf(booked, planted("p", "b", 6, 1, by(0)))
	v := Claim{Kind: Beats, A: names("a"), Among: []Panel{{Label: "p", Set: true}}}.Judge(run)
	if v.Outcome != Holds || v.High-v.Low > 1e-9 || !slices.Contains(Table([]Verdict{v}).Notes, setNote) {
		t.Errorf("got %+v", v.Finding)
	}
	checkVerdicts(t, run, []verdictCase{{Claim{Kind: Beats, A: names("a")}, Inconclusive, 1}})
}

func TestVariants(t *testing.T) {
	var run results.Run
	var verdicts []Verdict
	gains := map[string]float64{"plain": -1, "kind": 2}
	for variant, gain := range gains {
		run.Records = slices.Concat(run.Records, planted("p, "+variant, "a", 6, 1, by(gain)), planted("p, "+variant, "b", 6, 1, by(0)))
	}
	for i, claim := range []Claim{{Text: "A wins"}, {Text: "A is close", Margin: -1.5, Panels: names("p")}} {
		for _, variant := range names("plain", "kind") {
			claim.Kind, claim.A, claim.Number = Beats, names("a"), i+1
			claim.Variant, claim.Among = variant, []Panel{{Label: "p, " + variant, Base: "p"}}
			verdicts = append(verdicts, claim.Judge(run))
		}
	}
	table := ByVariant(verdicts)
	want := [][]string{{"plain", "does not hold: -1.00 dB", "holds: -1.00 dB"}, {"kind", "holds: +2.00 dB", "holds: +2.00 dB"}}
	if !reflect.DeepEqual(table.Rows, want) || table.Notes[1] != "Claim 2: A is close. It needs BD-PSNR ≥ -1.5 dB." {
		t.Errorf("got %q, %q", table.Rows, table.Notes)
	}
	if details := Details(verdicts); len(details.Notes) != 2 || !slices.Equal(details.Rows[3][:2], names("2", "kind: a against b, p")) {
		t.Errorf("got %q, %q", details.Rows, details.Notes)
	}
}

func TestValidate(t *testing.T) {
	a := names("a")
	for want, claim := range map[string]Claim{
		"unknown kind":      {Kind: "wins", A: a},
		"which method":      {Kind: Beats},
		"itself":            {Kind: Beats, A: a, B: a},
		"unknown measure":   {Kind: Beats, A: a, Measure: "ssim"},
		"needs the key at":  {Kind: Beats, A: a, Measure: PSNRAt},
		"not taken at one":  {Kind: Beats, A: a, At: 4},
		"factor":            {Kind: Time, A: a},
		"no use for factor": {Kind: Beats, A: a, Factor: 2},
		"no use for margin": {Kind: Time, A: a, Factor: 2, Margin: 1},
		"no use for mean":   {Kind: Grows, A: a, Mean: true},
		"no use for from":   {Kind: Beats, A: a, From: 1},
		"no use for metric": {Kind: Falls, A: a, Metric: metric("ssim")},
		"MS-SSIM is always": {Kind: Beats, A: a, Metric: metric("ms-ssim"), Sparsity: true},
		"can save 100%":     {Kind: Beats, A: a, Measure: BDRate, Margin: 100},
		"is empty":          {Kind: Beats, A: a, Range: &results.Range{Min: 38, Max: 30}},
	} {
		if err := claim.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// a saves 30% on the costly half of the images, and spends 50% more on the cheap half.
func TestFormsThatDisagreeInSignDecideNothing(t *testing.T) {
	costing := func(panel, method string, cheap, costly float64) []results.Record {
		return changed(planted(panel, method, 10, 1, by(0)), func(r *results.Record) {
			r.BPP *= []float64{cheap, costly}[r.Image[0]%2]
		})
	}
	run := runOf(costing("p", "a", 1.5, 70), costing("p", "b", 1, 100), costing("q", "a", 1.2, 70), costing("q", "b", 1, 100))
	saving := func(cheap float64) float64 { return 100 * ((70+cheap)/101 - 1) }
	a, b := names("a"), names("b")
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Beats, A: a, Measure: BDRate, Panels: names("p")}, Inconclusive, saving(1.5)},
		{Claim{Kind: Beats, A: b, Panels: names("p")}, Inconclusive, 6 * math.Log2(71.5/101)},
		{Claim{Kind: Beats, A: a, Measure: BDRate, Mean: true}, Inconclusive, saving(1.35)},
		{Claim{Kind: Beats, A: a, Measure: BDRate, Panels: names("q"), Margin: 20}, Holds, saving(1.2)}, // over images, 5%
	})
	v := Claim{Kind: Beats, A: a, Measure: BDRate, Panels: names("p")}.Judge(run)
	if v.High >= 0 || !strings.Contains(v.Basis(), "the mean over images has the opposite sign, at +10.0% [") {
		t.Errorf("got %+v", v.Finding)
	}
}

func TestALowerValueMayBeTheGain(t *testing.T) {
	run := runOf(changed(slices.Concat(planted("p", "a", 6, 1, by(1)), planted("p", "b", 6, 1, by(0))),
		func(r *results.Record) { r.Set("loss", 1-r.PSNR/100) }))
	loss := &metrics.Metric{Name: "loss", Column: "loss", Label: "Loss", LowerIsBetter: true, Decimals: 3}
	a := names("a")
	checkVerdicts(t, run, []verdictCase{
		{Claim{Kind: Beats, A: a, Metric: loss, Margin: 0.005}, Holds, -0.01},
		{Claim{Kind: Beats, A: a, Metric: loss, Margin: 0.02}, DoesNotHold, -0.01},
		{Claim{Kind: Beats, A: names("b"), Metric: loss}, DoesNotHold, 0.01},
		{Claim{Kind: Beats, A: a, Metric: loss, Measure: PSNRAt, At: 1}, Holds, -0.01},
		{Claim{Kind: Beats, A: a, Metric: loss, Measure: BDRate}, Holds, 100 * (math.Exp2(-1.0/6) - 1)},
	})
}

func TestEachRivalHasItsFigureAndItsLabel(t *testing.T) {
	run := runOf(planted("p", "a", 6, 1, by(1)), planted("p", "b", 6, 1, by(0)), planted("p", "c", 6, 1, by(3)),
		planted("q", "a", 6, 1, by(0.5)), planted("q", "b", 6, 1, by(0)), planted("q", "c", 6, 1, by(1)))
	claim := Claim{Kind: Beats, A: names("a"), B: names("b", "c"), Labels: map[string]string{"a": "Ours", "c": "Best"}}
	var got []string
	for _, v := range claim.Judge(run).ByRival() {
		got = append(got, fmt.Sprintf("%s, %+.1f: %s", v.Outcome, v.Effect, v.Basis()))
	}
	want := []string{
		"holds, +0.5: Ours against b, q (2 of 2 hold)",
		"does not hold, -2.0: Ours against Best, p (0 of 2 hold)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	claim.B = names("b")
	if parts := claim.Judge(run).ByRival(); parts != nil {
		t.Errorf("a claim against one rival has %d parts", len(parts))
	}
}
