package results_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gvcsr/results"
)

// Every table here has the same qualities, and rates that are scaled by a known factor.
// So the BD-rate of a scale of 0.8 against one of 1 is −20%, whatever the interpolation.

func plainTable(header string, scale float64) string {
	return header + "\n" + plainRows("", scale)
}

func plainRows(prefix string, scale float64) (text string) {
	for i := range 4 {
		text += fmt.Sprintf("%s%g,%d\n", prefix, scale*float64(int(1)<<i), 30+3*i)
	}
	return text
}

// perPicture has the given columns before the rate and the quality. Its mean is plainTable.
func perPicture(columns string, scale float64) string {
	text := columns + ",bpp,psnr\n"
	for p, picture := range []string{"a", "b", "c"} {
		for i := range 4 {
			for column := range strings.SplitSeq(columns, ",") {
				switch column {
				case "qp", "crf", "knob":
					text += fmt.Sprint(37 - 5*i)
				case "path":
					text += fmt.Sprint(picture, i, ".bin")
				case "class":
					text += string("AAB"[p])
				default:
					text += picture
				}
				text += ","
			}
			text += fmt.Sprintf("%g,%d\n", scale*float64(int(1)<<i)*float64(p+1)/2, 28+2*p+3*i)
		}
	}
	return text
}

// meanRows are the means of perPicture("image,qp", scale).
func meanRows(name string, scale float64) (text string) {
	for i := range 4 {
		text += fmt.Sprintf("%s,%d,%g,%d\n", name, 37-5*i, scale*float64(int(1)<<i), 30+3*i)
	}
	return text
}

func saving(pair results.CurvePair) float64 { return -pair.Compare(nil).Rate.Curves.Value }

type comparison struct {
	anchor, test string
	source       results.CurveSource // for both, but Where is for the test's alone
	force        bool
	says         string // in the warnings or the error; "" for no warning
}

func (c comparison) run(t *testing.T) (results.CurvePair, error) {
	anchor, test := c.source, c.source
	anchor.Path, anchor.Where, test.Path = writeFile(t, "anchor.csv", c.anchor), nil, writeFile(t, "test.csv", c.test)
	return results.ReadPair(anchor, test, c.force)
}

func without(pattern, text string) string {
	return regexp.MustCompile(pattern).ReplaceAllString(text, "")
}

func TestReadPairGivesThePlantedSaving(t *testing.T) {
	type source = results.CurveSource
	plain, pictures, smaller := plainTable("bpp,psnr", 1), perPicture("image,qp", 1), perPicture("image,qp", 0.8)
	two := "encoder,bpp,psnr\n" + plainRows("old,", 1) + plainRows("new,", 0.8)
	indices := func(header string, scale float64, value func(i int) float64) string {
		for i := range 4 {
			header += fmt.Sprintf("\n%g,%d,%g", scale*float64(int(1)<<i), 40-i, value(i))
		}
		return header
	}
	index := func(i int) float64 { return 1 - math.Pow(10, -1-float64(i)/2) }
	cases := map[string]comparison{
		"unit in one only":  {anchor: plainTable("kbps,psnr", 1), test: plainTable("Bitrate,psnr", 0.8), says: "read as kbps"},
		"unit in the cells": {anchor: plainTable("kbps,psnr", 1), test: strings.ReplaceAll(plainTable("rate,psnr", 0.8), ",3", " kb/s,3")},
		"the shared unit":   {anchor: plainTable("bytes,psnr", 1), test: "bpp,bytes,psnr\n" + plainRows("1,", 0.8)},
		"Y, U and V":        {anchor: plain, test: "U-PSNR,bpp,Y-PSNR\n" + plainRows("44,", 0.8)},
		"Y and YUV":         {anchor: plain, test: "psnr_avg,bpp,psnr_y\n" + plainRows("44,", 0.8), says: `not "psnr_avg"`},
		"Y in both":         {anchor: plainTable("bpp,psnr_y", 1), test: "psnr,bpp,psnr_y\n" + plainRows("44,", 0.8), says: `not "psnr"`},
		"the shared PSNR":   {anchor: plainTable("bpp,psnr_rgb", 1), test: "psnr_y,bpp,psnr_rgb\n" + plainRows("44,", 0.8), says: `not "psnr_y"`},
		"bare JSON psnr":    {anchor: plain, test: `{"results": {"bpp": [0.8, 1.6, 3.2, 6.4], "psnr": [30, 33, 36, 39]}}`, force: true, says: "over RGB"},
		"no header":         {anchor: plainRows("", 1), test: "# bpp, PSNR\n" + strings.ReplaceAll(plainRows("", 0.8), ",", " "), source: source{Rate: "1", Quality: "2"}},
		"numbered":          {anchor: plainTable("R,D", 1), test: plainTable("bpp,psnr", 0.8), source: source{Rate: "1", Quality: "2"}, says: "read as bpp"},
		"thousands":         {anchor: "kbps\tpsnr\n1,000\t30.0\n2,000\t33\n4,000\t36\n8,000\t39", test: plainTable("kbps,psnr", 800)},
		"German thousands":  {anchor: "kbps;psnr\n1.000;30,0\n2.000;33\n4.000;36\n8.000;39", test: plainTable("kbps,psnr", 800)},
		"three decimals":    {anchor: "Mbps;psnr\n1,000;30,000\n2,000;33\n4,000;36\n8,000;39", test: plainTable("Mbps,psnr", 0.8)},
		"true means":        {anchor: pictures, test: smaller + meanRows("Average", 0.8), says: `skipped "Average"`},
		"named axes":        {anchor: plainTable("R,D", 1), test: plainTable("R,D", 0.8), source: source{Rate: "r", Quality: "D"}},
		"SSIM, one in dB": {
			anchor: indices("bpp,psnr,SSIM", 1, index), source: source{Quality: "ssim"},
			test: indices("bpp,psnr,SSIM-Y (dB)", 0.8, func(i int) float64 { return 10 + 5*float64(i) }),
		},

		"no setting":       {anchor: perPicture("clip", 1), test: perPicture("clip,knob", 0.8), says: "3 pictures"},
		"named picture":    {anchor: perPicture("scene,qp", 1), test: smaller, source: source{Image: "scene"}, says: "3 pictures"},
		"classes":          {anchor: pictures, test: perPicture("class,sequence,crf", 0.8), says: "3 pictures"},
		"means and rows":   {anchor: plain, test: smaller, says: "names no pictures"},
		"mean rows":        {anchor: pictures, test: smaller + "Average,37,9,9\nAverage,32,9,9\nstd,37,-,-\n", says: `lines 14, 15, 16: skipped "Average"`},
		"only mean rows":   {anchor: plain, test: "image,bpp,psnr\n" + plainRows("mean,", 0.8)},
		"merged cells":     {anchor: pictures, test: regexp.MustCompile(`(?m)^\w(,(32|2))`).ReplaceAllString(smaller, "$1"), says: "3 pictures"},
		"folders":          {anchor: pictures, test: regexp.MustCompile(`(?m)^(\w),`).ReplaceAllString(smaller, "out/${1}.JPG,"), says: "3 pictures"},
		"a row twice":      {anchor: pictures, test: smaller + "a,37.0,0.4,28\n", says: "3 pictures"},
		"a file a point":   {anchor: plain, test: "file,bpp,psnr\nq1.jpg,0.8,30\nq2.jpg,1.6,33\nq3.jpg,3.2,36\nq4.jpg,6.4,39", says: "name of a point"},
		"seeds":            {anchor: plain, test: "seed,bpp,psnr\n" + plainRows("1,", 0.7) + plainRows("2,", 0.9)},
		"a chosen codec":   {anchor: plain, test: two, source: source{Where: []string{"Encoder=new"}}},
		"a beaten point":   {anchor: plain, test: plainTable("bpp,psnr", 0.8) + "7,38\n"},
		"a lossless point": {anchor: plain, test: plainTable("bpp,psnr", 0.8) + "9,inf\n"},
		"a flat picture":   {anchor: plain, test: plainTable("bpp,psnr", 0.8) + "0,inf\n"},
		"a failed run":     {anchor: plain, test: "note,bpp,psnr\n" + plainRows(",", 0.8) + "17,,\n", says: "line 6, with no measurement"},
		"equal times":      {anchor: plain, test: "enc_time,bpp,psnr\n1,0.8,30\n1,1.6,33\n2,3.2,36\n2,6.4,39"},
		"times by turns":   {anchor: plain, test: "enc_time,bpp,psnr\n1,0.8,30\n2,1.6,33\n1,3.2,36\n2,6.4,39"},
		"coded files":      {anchor: pictures, test: perPicture("path,name,qp", 0.8), says: `3 pictures in "name"`},
		"pandas's index":   {anchor: pictures, test: perPicture(",qp", 0.8), source: source{Image: "#"}, says: "3 pictures"},
		"a lossless one":   {anchor: pictures, test: smaller + "a,1,9,50\nb,1,9,inf\nc,1,9,50\n", says: "3 pictures"},
		"ignored":          {anchor: plain, test: "host,bpp,psnr\nx,0.8,30\nx,1.6,33\ny,3.2,36\ny,6.4,39", source: source{Ignore: []string{"host"}}},
		"forced":           {anchor: plain, test: plain + plainRows("", 0.8), force: true, says: "several curves"},
	}
	for _, header := range []string{"kbps,PSNR-Y", "rate,Y-PSNR", "bitrate,Y psnr", "avg_bpp,avg_psnr", "Bitrate (kbit/s),PSNR Y [dB]", "Rate [Mbps],psnr_y", "size_bytes,PSNR(dB)", "bits,psnr_yuv"} {
		cases[header] = comparison{anchor: plainTable(header, 1), test: plainTable(header, 0.8)}
	}
	for _, name := range strings.Fields("image sequence filename file name img video clip") {
		cases[name] = comparison{anchor: perPicture(name+",qp", 1), test: perPicture(name+",qp", 0.8), says: "mean over the 3 pictures"}
	}
	for name, c := range cases {
		pair, err := c.run(t)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		said := strings.Join(append(pair.Notes, pair.Doubts...), "\n")
		if got := saving(pair); !(math.Abs(got-20) < 1e-6) || !strings.Contains(said, c.says) || (said == "") != (c.says == "") {
			t.Errorf("%s: %v%%, saying %q; want 20%%, saying %q", name, got, said, c.says)
		}
	}
}

func TestReadPairRefuses(t *testing.T) {
	type source = results.CurveSource
	plain, pictures := plainTable("bpp,psnr", 1), perPicture("image,qp", 1)
	two := func(column, first, second string) string {
		return column + ",bpp,psnr\n" + plainRows(first+",", 1) + plainRows(second+",", 0.6)
	}
	for _, c := range []comparison{
		{test: two("encoder", "old", "new"), says: `differ in "encoder"; choose one, as with -test encoder=old`},
		{test: two("preset", "1", "2"), says: `differ in "preset"`},
		{test: two("", "old", "new"), says: "-test '#=old'"},
		{test: two("tune_psnr", "0", "1"), says: `differ in "tune_psnr"`},
		{test: two("bits", "8", "10"), says: `differ in "bits"`},
		{test: two("rate", "cbr", "vbr"), says: `differ in "rate"`},
		{test: "timesteps,bpp,psnr\n1,1,30\n2,1.5,32\n1,2,33\n2,3,35\n1,4,36\n2,6,38", says: `differ in "timesteps"`},
		{test: two("source", "paper", "ours"), says: "may name pictures or curves; add -image source"},
		{anchor: "bpp,mse\n1,9\n2,5\n3,2", test: "bpp,mse\n1,8\n2,4\n3,1", source: source{Quality: "mse"}, says: `"mse" does not rise with "bpp"`},
		{test: "version,bpp,psnr\n1,0.8,30\n2,1.6,33\n1,3.2,36\n1,6.4,39", says: `differ in "version"`},
		{test: `{"results": {"bpp": [1, 2], "psnr": [30, 33]}}`, says: "different channels"},
		{test: plainTable("bpp,psnr_yuv", 1), says: "different channels"},
		{test: "bytes;psnr\n3.000;30\n6.000;33", says: "whether its point marks thousands"},
		{test: "1,30\nx,33\n", source: source{Rate: "1", Quality: "2"}, says: `line 2: 1 is "x"`},
		{test: "1x,30\n2,33\n", source: source{Rate: "1", Quality: "2"}, says: "line 1:"},
		{anchor: pictures, test: pictures + meanRows("Mean", 1.3), says: `"Mean" does not sum up the other rows`},
		{test: "image,bpp,psnr\nmean,1,30\nmean,2,x\nmean,4,36", says: `line 3: psnr is "x"`},
		{test: two("tuned", "", "yes"), says: "2 curves"},
		{test: two("name", "old", "new"), says: "may name pictures or curves"},
		{test: two("encoder", "old", "new"), source: source{Where: []string{"encoder=newest"}}, says: `no such value among "old", "new"`},
		{test: "mode,bpp,psnr\nlow,1,30\nlow,2,33\nhigh,4,36\nhigh,8,39", says: "2 curves"},
		{test: "mode,bpp,psnr\n" + plainRows("old,", 1) + "new,1,35", says: "2 curves"},
		{test: perPicture("scene,qp", 1), says: "-image scene"},
		{test: plain + plainRows("", 0.6), says: "several curves"},
		{test: plain + "1.1,30.5\n2.1,33.5\n4.1,35.9\n", says: "start over at line 6"},
		{test: plain + "x265\n" + plainTable("bpp,psnr", 16), says: `differ in "heading"`},
		{test: plain + "psnr,bpp\n40,9\n", says: "line 6: a second table"},
		{test: "qp,bpp,psnr\n37,1,30\n32,2,33\n37,1.1,30.2", says: "lines 2, 4 give different results"},
		{test: "file,bpp,psnr\na.png,1,30\nb.png,2,29\nc.png,3,33", says: "one point, not a curve"},
		{test: pictures + "a,37,1,1\n", says: "lines 2, 14 give different results"},
		{test: pictures + ",37,1,30\n", says: `line 14: "image" is empty`},
		{test: without(`b,32.*\n`, pictures), says: `setting "32" of test has no row for "b"`},
		{test: strings.Replace(pictures, "b,32", "B,32", 1), says: `"B" appears only on line 7`},
		{test: without(`b,8.*\n`, perPicture("clip", 1)), says: `"a" has 4 rows, but "b" has 3`},
		{anchor: pictures, test: without(`(?m)^c,.*\n`, pictures), says: `has the pictures "c", which`},
		{anchor: without(`(?m)^[bc],.*\n`, pictures), test: without(`(?m)^[ac],.*\n`, pictures), says: "the same images"},
		{test: plainTable("kbps,psnr", 1), says: "different units: bpp in"},
		{anchor: plainTable("kb/s,psnr", 1), test: plainTable("kB/s,psnr", 1), says: "different units"},
		{test: plainTable("rate,psnr", 1000), says: "the units seem to differ"},
		{test: "rate,psnr\n1 kbps,30\n2 Mbps,33", says: "line 3: this rate is in Mbps, but the others are in kbps"},
		{test: plainTable("bpp,U-PSNR", 1), says: `no column psnr among "bpp", "U-PSNR"; bd can name one with -quality`},
		{test: "Y-PSNR,bpp,PSNR-Y\n" + plainRows("1,", 1), says: "could be the column"},
		{anchor: plainTable("bpp,ssim", 1), test: plain, source: source{Quality: "ssim"}, says: "no column ssim"},
		{anchor: plainTable("bpp,ssim", 1), test: plainTable("bpp,ssim", 1), source: source{Quality: "ssim"}, says: "at most 1"},
		{test: plain, source: source{Image: "scene"}, says: `no column "scene"`},
	} {
		if c.anchor == "" {
			c.anchor = plain
		}
		if _, err := c.run(t); err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%q: got %v; want %q", c.test, err, c.says)
		}
	}
}

func TestReadPairTakesOurOwnPoints(t *testing.T) {
	var run results.Run
	for m, method := range []string{"omp", "beam"} {
		for _, seed := range []string{"1", "2"} {
			for i := range 4 {
				for p, picture := range []string{"a.png", "b.png"} {
					r := results.NewRecord(results.Key{Experiment: "e", Panel: "γ = 4", Method: method, Setting: "error=" + seed, Image: picture, Seed: seed})
					r.Step, r.Nonzeros, r.Pixels = float64(40-i), float64(i/2), float64(100+p)
					r.BPP, r.PSNR = (1-0.2*float64(m))*float64((p+1)<<i), float64(30+3*i)
					r.Set("ssim", 0.8+0.05*float64(i))
					r.Set("ms_ssim", 0.9+0.02*float64(i))
					run.Records = append(run.Records, r)
				}
			}
		}
	}
	dir := t.TempDir()
	if err := run.Save(dir); err != nil {
		t.Fatal(err)
	}
	for quality, want := range map[string]string{"": "PSNR", "ssim": "SSIM", "ms-ssim": "MS-SSIM"} {
		anchor := results.CurveSource{Path: dir + "/" + results.PointsFile, Quality: quality}
		test := anchor
		anchor.Where, test.Where = []string{"method=omp"}, []string{"method=beam"}
		pair, err := results.ReadPair(anchor, test, false)
		if err != nil {
			t.Fatal(err)
		}
		if got := saving(pair); !(math.Abs(got-20) < 1e-6) || pair.Compare(nil).Metric.Label != want || len(pair.Notes) != 1 {
			t.Errorf("%s: %v%% in %s, saying %q", want, got, pair.Compare(nil).Metric.Label, pair.Notes)
		}
	}
}

// In testdata/curves, each test needs 15% fewer bits than its anchor.
func TestReadPairOnFilesThatMislead(t *testing.T) {
	for _, c := range []struct{ anchor, test, rate, quality, refusal string }{
		{"no-header-anchor.txt", "no-header-test.txt", "", "", "there is no header"},
		{"no-header-anchor.txt", "no-header-test.txt", "1", "2", ""},
		{"bare-anchor.json", "bare-test.json", "", "", ""},
		{"thousands-anchor.tsv", "thousands-test.tsv", "", "", `line 2: kbps is "3,000", and no other number shows`},
		{"luma.csv", "rgb.csv", "", "", "different channels"},
	} {
		source := func(name string) results.CurveSource {
			return results.CurveSource{Path: "testdata/curves/" + name, Rate: c.rate, Quality: c.quality}
		}
		pair, err := results.ReadPair(source(c.anchor), source(c.test), false)
		switch {
		case c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)):
			t.Errorf("%s: got %v; want %q", c.anchor, err, c.refusal)
		case c.refusal == "" && (err != nil || !(math.Abs(saving(pair)-15) < 1e-6)):
			t.Errorf("%s: got %v, %v; want a saving of 15%%", c.anchor, pair, err)
		}
	}
}

// The anchor's rows of that name equal the mean of the others, so only the test's show it to be a picture.
func TestPictureNamedLikeASummaryCounts(t *testing.T) {
	for _, name := range []string{"average", "Total", "all", "max"} {
		table := func(scale float64) string {
			return strings.Replace(perPicture("image,qp", 1), "\n", "\n"+meanRows(name, scale), 1)
		}
		pair, err := comparison{anchor: table(1), test: table(0.2)}.run(t)
		if err != nil || !(math.Abs(saving(pair)-20) < 1e-6) { // (3 + 0.2) / (3 + 1)
			t.Errorf("%s: got %v, %v; want a saving of 20%%", name, pair, err)
		}
	}
}

// One picture saves half of its bits, and one with three times the bits saves none.
func TestReadPairGivesBothForms(t *testing.T) {
	pair, err := comparison{
		anchor: "image,bpp,psnr\n" + plainRows("a.png,", 1) + plainRows("b.png,", 3),
		test:   "image,bpp,psnr\n" + plainRows("out/B.jpg,", 3) + plainRows("out/A.jpg,", 0.5),
	}.run(t)
	if err != nil {
		t.Fatal(err)
	}
	forms := pair.Compare(nil).Rate
	if !(math.Abs(forms.Curves.Value+12.5) < 1e-6 && math.Abs(forms.Images.Value+25) < 1e-6) {
		t.Errorf("got %v%% and %v%%; want −12.5%% and −25%%", forms.Curves.Value, forms.Images.Value)
	}
}

func BenchmarkReadPairOfLongTables(b *testing.B) {
	var text strings.Builder
	text.WriteString("bpp,psnr\n")
	for i := range 450_000 {
		fmt.Fprintf(&text, "%.6f,%.5f\n", 0.1+float64(i)*1e-5, 25+float64(i)*5e-5)
	}
	source := results.CurveSource{Path: filepath.Join(b.TempDir(), "long.csv")}
	if err := os.WriteFile(source.Path, []byte(text.String()), 0o666); err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, err := results.ReadPair(source, source, false); err != nil {
			b.Fatal(err)
		}
	}
}
