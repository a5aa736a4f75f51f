package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gvcsr/metrics"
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

func TestVariantsHaveNoMean(t *testing.T) {
	records := slices.Concat(
		line("v", "a", "1", 1, 30),
		line("v", "b", "1", 1, 31),
		line("w", "a", "1", 1, 30),
		line("w", "b", "1", 1, 29),
	)
	o := tableOptions{Anchor: "a", Variants: true}
	text := deltaTable(records, o).Markdown()
	contains(t, text, "| v | b | **+1.00** | **+1.00** | 0.500 |", "| w | a | **0.00** | **0.00** | 0.500 |")
	if strings.Contains(text, "| mean |") || headline(records, o) != "" {
		t.Errorf("variants have a mean in\n%s", text)
	}
}

// b saves a fifth on the costly image, and spends 30% and 50% more on the cheap ones.
func TestFormsThatDisagreeAreMarked(t *testing.T) {
	records := slices.Concat(line("p", "a", "1", 18, 30), line("p", "a", "2", 1, 30), line("p", "a", "3", 1, 30),
		line("p", "b", "1", 14.4, 30), line("p", "b", "2", 1.3, 30), line("p", "b", "3", 1.5, 30))
	o := tableOptions{Anchor: "a"}
	table := deltaTable(records, o)
	contains(t, table.Markdown(), "| Method | Mean curves | 95% interval | Mean over images | 95% interval |",
		"| b | **-14.0**§ |", "| +20.0 | \\[-69.6, +109.6\\] |", "differ in sign (§)")
	contains(
		t,
		table.CSV(),
		"p,b,-14.00,1.306,0.500,the mean curves and the mean over images give BD-rate opposite signs",
		",20.00,-69.57,109.57,3,",
	)
	contains(t, headline(records, o), "No method is clearly ahead against a; the best by BD-PSNR is b, "+
		"+1.31 dB by the mean curves and -1.28 dB as the mean over images.")

	records = slices.Concat(
		records,
		line("p", "c", "1", 18, 30.5),
		line("p", "c", "2", 1, 30.5),
		line("p", "c", "3", 1, 30.5),
	)
	contains(t, headline(records, o), "By the mean over images, the best is c, +0.50 dB by")
}

func TestImagesWithoutADeltaAreCountedAndNamed(t *testing.T) {
	records := slices.Concat(
		line("p", "a", "near", 1, 30),
		line("p", "a", "far", 1, 30),
		line("p", "b", "near", 1, 31),
		line("p", "b", "far", 1, 43),
	)
	table := deltaTable(records, tableOptions{Anchor: "a"})
	contains(t, table.Markdown(), "| -10.9 | 1 of 2 |", "says why): b (far).")
	contains(t, table.CSV(), "leaves out 1 of 2 images, whose own curves have no delta (far)")
}

// An uneven codec gains 3 dB on one image and loses 3 dB on the other: nothing in the
// mean, 10 log₁₀((10^0.3 + 10^−0.3)/2) = 0.963 dB when pooled, and 3 dB at worst.
func TestSetsAreScoredByEveryPooling(t *testing.T) {
	records := slices.Concat(
		line("p", "even", "1", 1, 30),
		line("p", "even", "2", 1, 30),
		line("p", "uneven", "1", 1, 33),
		line("p", "uneven", "2", 1, 27),
	)
	o := tableOptions{Anchor: "even", NamePooling: true, Panels: map[string]tablePanel{"p": {Set: true}}}
	contains(t, poolingsTable(records, o).CSV(), "\nuneven,0.0,11.8,41.4,0.00,-0.96,-3.00\n")
	contains(
		t,
		meansTable(records, nil, o).CSV(),
		"Pooled PSNR (dB),Worst PSNR (dB)\n",
		"p,uneven,k=0,1.0000,30.000,0.500,1.0000,29.037,27.000\n",
	)
	pooled := deltaTable(records, o.Pooled(results.PooledPSNR))
	contains(t, pooled.CSV()+pooled.Markdown(), "p,uneven,11.77,-0.963,", "against even, by pooled PSNR",
		"| Method | Pooled PSNR | 95% interval | Worst image | 95% interval |", "| -3.00 |")
}

func TestSeedsArePairedAndTheirSpreadIsShown(t *testing.T) {
	var records []results.Record
	for seed, gain := range []float64{0.5, 1.5} {
		for _, r := range slices.Concat(line("p", "a", "1", 1, 30+float64(seed)), line("p", "b", "1", 1, 30+float64(seed)+gain)) {
			r.Seed = fmt.Sprint(seed)
			records = append(records, r)
		}
	}
	contains(
		t,
		seedsTable(records, tableOptions{Anchor: "a"}).CSV(),
		"p,b,2,-10.76,-15.91,-5.61,1.000,0.500,1.500,2.000,",
	)
	if rows := seedsTable(records[:6], tableOptions{Anchor: "a"}).Rows; len(rows) > 0 {
		t.Errorf("one seed spreads: %q", rows)
	}
}

func TestSimilarityIsComparedInDecibels(t *testing.T) {
	records := slices.Concat(line("p", "a", "1", 1, 10), line("p", "b", "1", 1, 11))
	for i := range records {
		records[i].Set("ssim", 1-math.Pow(10, -records[i].PSNR/10))
		records[i].PSNR = 30
	}
	ssim, _ := metrics.Lookup("ssim")
	table := deltaTable(
		records,
		tableOptions{Anchor: "a", Metric: &ssim, Axes: results.Axes{X: results.BPP, Y: "ssim"}},
	)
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
	o := tableOptions{Anchor: "a", Label: strings.ToUpper}
	contains(
		t,
		deltaTable(records, o).CSV(),
		"Panel,Method,BD-rate (%),BD-PSNR (dB),Time (s/image),Remarks,BD-rate low,",
		"\np,A,0.00,0.000,0.500,anchor,",
		"\np,B,-50.00,6.000,0.500,overlap 33% for BD-rate,",
		"\np,FAR,n/a,n/a,0.500,\"the curves do not overlap in PSNR; the curves do not overlap in rate",
		"\nq,B,0.00,0.000,0.500,,",
		"\nmean,B,-25.00,3.000,0.500,overlap 33% for BD-rate,",
		"\nmean,FAR,n/a,n/a,0.500,",
	)
	contains(
		t,
		deltaTable(records, o).Markdown(),
		"**BD-rate (%) against A**",
		"| p | B | **-50.0**‡ |",
		"| q | FAR | **0.0** |",
		"| mean | B | **-25.0**‡ |",
		"| mean | B | **+3.00** |",
		"n/a for FAR: the curves do not overlap in PSNR",
	)
	contains(
		t,
		headline(records, o),
		"Best BD-PSNR against A, as the mean over 2 panels: B, +3.00 dB by the mean curves and +3.00 dB as",
	)
	contains(
		t,
		headline(records, tableOptions{Anchor: "b", Label: strings.ToUpper}),
		"No method gains against B",
		"the nearest is A, -3.00 dB",
	)
	expect(t, perImageTable(records[:12], o), `
Panel,Image,Method,BD-rate (%),BD-PSNR (dB),Remarks
p,1,B,-10.91,1.000,
p,2,B,-71.94,11.000,overlap 4% for BD-rate
`)
	records[5].PSNR = math.Inf(1)
	expect(t, meansTable(records[:6], nil, o), `
Panel,Method,Setting,bpp,PSNR (dB),Time (s/image)
p,A,k=0,1.0000,31.000,0.500
p,A,k=1,2.0000,37.000,0.500
p,A,k=2,4.0000,inf,0.500
`)
}
