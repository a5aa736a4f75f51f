package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gvcsr/results"
)

// line returns a curve that gains 6 dB when the rate doubles.
func line(panel, method, image string, rate, psnr float64) []results.Record {
	var records []results.Record
	for k := range 3 {
		r := results.NewRecord(results.Key{Panel: panel, Method: method, Setting: fmt.Sprint("k=", k), Image: image})
		r.BPP, r.PSNR, r.Seconds = math.Ldexp(rate, k), psnr+float64(6*k), 0.5
		records = append(records, r)
	}
	return records
}

func expect(t *testing.T, table results.Table, want string) {
	t.Helper()
	if got := table.CSV(); got != strings.TrimLeft(want, "\n") {
		t.Errorf("got\n%swant%s", got, want)
	}
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("no\n%s\nin\n%s", want, text)
		}
	}
}

func TestManyPanelsRunDownThePage(t *testing.T) {
	var records []results.Record
	for i := range 9 {
		records = slices.Concat(records, line(fmt.Sprint("v", i), "a", "1", 1, 30), line(fmt.Sprint("v", i), "b", "1", 1, 29.5+float64(i)))
	}
	text := BD(records, Options{Anchor: "a", Variants: true}).Markdown()
	contains(t, text, "| Panel | a | b |", "| v0 | **0.00** | -0.50 |", "| v3 | 0.00 | **+2.50**† |")
	if strings.Contains(text, "Mean") {
		t.Errorf("variants have a mean in\n%s", text)
	}
}

func TestPanelsWithMethodsOfTheirOwnStandApart(t *testing.T) {
	var records []results.Record
	for _, panel := range []string{"p", "q", "r"} {
		records = slices.Concat(records, line(panel, "a", "1", 1, 30), line(panel, "own "+panel, "1", 1, 31))
	}
	contains(t, BD(records, Options{Anchor: "a"}).Markdown(), "against a (q)**", "| a | 0.0 | 0.00 | 0.500 |\n| own q | **-10.9** | **+1.00** | 0.500 |\n\n")
}

// An uneven codec gains 3 dB on one image and loses 3 dB on the other: nothing in the
// mean, 10 log₁₀((10^0.3 + 10^−0.3)/2) = 0.963 dB when pooled, and 3 dB at worst.
func TestSetsAreScoredByEveryPooling(t *testing.T) {
	records := slices.Concat(line("p", "even", "1", 1, 30), line("p", "even", "2", 1, 30), line("p", "uneven", "1", 1, 33), line("p", "uneven", "2", 1, 27))
	o := Options{Anchor: "even", Sets: true}
	contains(t, Poolings(records, o).CSV(), "\nuneven,0.0,11.8,41.4,0.00,-0.96,-3.00\n")
	contains(t, Means(records, o).CSV(), "Pooled PSNR (dB),Worst PSNR (dB)\n", "p,uneven,k=0,1.0000,30.000,0.500,1.0000,29.037,27.000\n")
	pooled := BD(records, o.Pooled(records, results.PooledPSNR))
	contains(t, pooled.CSV()+pooled.Markdown(), "p,uneven,11.77,-0.963,", "against even, by pooled PSNR")
}

func TestSeedsArePairedAndTheirSpreadIsShown(t *testing.T) {
	var records []results.Record
	for seed, gain := range []float64{0.5, 1.5} {
		for _, r := range slices.Concat(line("p", "a", "1", 1, 30+float64(seed)), line("p", "b", "1", 1, 30+float64(seed)+gain)) {
			r.Seed = fmt.Sprint(seed)
			records = append(records, r)
		}
	}
	contains(t, Seeds(records, Options{Anchor: "a"}).CSV(), "p,b,2,-10.76,-15.91,-5.61,1.000,0.500,1.500,2.000,")
	if rows := Seeds(records[:6], Options{Anchor: "a"}).Rows; len(rows) > 0 {
		t.Errorf("one seed spreads: %q", rows)
	}
}

func TestSimilarityIsComparedInDecibels(t *testing.T) {
	records := slices.Concat(line("p", "a", "1", 1, 10), line("p", "b", "1", 1, 11))
	for i := range records {
		records[i].SSIM, records[i].PSNR = 1-math.Pow(10, -records[i].PSNR/10), 30
	}
	table := BD(records, Options{Anchor: "a", Axes: results.Axes{X: results.BPP, Y: results.SSIM}})
	contains(t, table.CSV(), "BD-rate (%),BD-SSIM (dB)", "p,b,-10.91,1.000,")
}

func TestDeltas(t *testing.T) {
	var records []results.Record
	for _, curve := range [][]results.Record{
		line("p", "a", "1", 1, 30), line("p", "a", "2", 1, 32), line("p", "b", "1", 1, 31), line("p", "b", "2", 1, 43), line("p", "far", "1", 8, 60),
		line("q", "a", "1", 1, 30), line("q", "b", "1", 1, 30), line("q", "far", "1", 1, 30),
	} {
		records = append(records, curve...)
	}
	o := Options{Anchor: "a", Label: strings.ToUpper}
	expect(t, BD(records, o), `
Panel,Method,BD-rate (%),BD-PSNR (dB),Time (s/image),Remarks
p,A,0.00,0.000,0.500,anchor
p,B,-50.00,6.000,0.500,overlap 33%
p,FAR,n/a,n/a,0.500,the curves do not overlap in PSNR; the curves do not overlap in rate
q,A,0.00,0.000,0.500,anchor
q,B,0.00,0.000,0.500,
q,FAR,0.00,0.000,0.500,
mean,A,0.00,0.000,0.500,
mean,B,-25.00,3.000,0.500,overlap 33% in a panel
mean,FAR,n/a,n/a,0.500,n/a in a panel
`)
	contains(t, BD(records, o).Markdown(), `**BD-rate (%) against A**

| Method | p | q | Mean |
| --- | ---: | ---: | ---: |
| A | 0.0 | **0.0** | 0.0 |
| B | **-50.0**‡ | **0.0** | **-25.0**‡ |
| FAR | n/a | **0.0** | n/a |
`, "| B | **+6.00**‡ | **0.00** | **+3.00**‡ | 0.500 |", "The least overlap: B 33%.", "n/a for FAR: the curves do not overlap in PSNR")
	contains(t, Best(records, o), "Best BD-PSNR against A: B, +3.00 dB (overlap as low as 33%).")
	contains(t, Best(records, Options{Anchor: "b", Label: strings.ToUpper}), "No method gains against B; the nearest is A, at -3.00 dB")
	expect(t, PerImage(records[:12], o), `
Panel,Image,Method,BD-rate (%),BD-PSNR (dB),Remarks
p,1,B,-10.91,1.000,
p,2,B,-71.94,11.000,overlap 4%
`)
	records[5].PSNR = math.Inf(1)
	expect(t, Means(records[:6], o), `
Panel,Method,Setting,bpp,PSNR (dB),Time (s/image)
p,A,k=0,1.0000,31.000,0.500
p,A,k=1,2.0000,37.000,0.500
p,A,k=2,4.0000,inf,0.500
`)
}

func TestPair(t *testing.T) {
	curve := func(rate, psnr float64) results.Curve {
		return results.MeanCurve(line("", "", "", rate, psnr), "", "", results.RateDistortion())
	}
	if text, ok := Pair(curve(1, 30), curve(0.9, 30), nil); !ok || text != "BD-rate: -10.00000000 %\nBD-PSNR: +0.91201856 dB\n" {
		t.Errorf("got %q, %t", text, ok)
	}
	if text, ok := Pair(curve(1, 30), curve(9, 50), nil); ok || !strings.Contains(text, "n/a\nRemarks: the curves do not overlap") {
		t.Errorf("got %q, %t", text, ok)
	}
}

func TestTimings(t *testing.T) {
	var timings []results.Timing
	for repeat, seconds := range []float64{3, 1, 8} {
		key := results.Key{Method: "ksvd"}
		timings = append(timings,
			results.Timing{Key: key, Stage: "coding", Repeat: repeat, Seconds: seconds},
			results.Timing{Key: key, Stage: "update", Repeat: repeat, Seconds: 0.25})
	}
	expect(t, Timings(timings, []Reference{{"mod", 0.59}, {"ksvd", 2.23}}, Options{}), `
Method,coding (s),range,update (s),range,Total (s),range,Repeats,Paper (s)
ksvd,3.00,1.00 to 8.00,0.250,0.250 to 0.250,3.25,1.25 to 8.25,3,2.23
`)
}
