package results_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gvcsr/results"
)

func coordinates(c results.Curve) (text string) {
	for _, p := range c.Points {
		text += fmt.Sprintf("(%g %g)", p.X, p.Y)
	}
	return text
}

var sameCurve = map[string]string{
	"plain":            "bpp,psnr\n0.25,30.5\n1,36\n",
	"reordered":        "PSNR (dB),Note,Rate (bpp)\n36,x,1\n30.5,,0.25",
	"excel":            "\uFEFFsep=;\r\nbpp;psnr;\r\n0,25;30,5;\r\n;;\r\n1;36;\r\n",
	"quoted commas":    "bpp,psnr\n\"0,25\",\"30,5\"\n\"1,0\",36\n",
	"title":            "PSNR against bpp\nfor 5\" prints,,\n\nbpp,psnr\n0.25,30.5\n1,36\n",
	"title with cells": "bpp, psnr, and more\n\nbpp,psnr\n0.25,30.5\n1,36\n",
	"tabs":             "note\tbpp\tpsnr\n\t0.25\t30.5\n\t1\t36\n",
	"aligned":          "# bpp   psnr-y\n  2.5e-1  30.5\n# none\n  1.0     36\n",
	"markdown":         "| bpp | psnr |\n|---|---:|\n| 0.25 | 30.5 dB |\n| 1 | 36 |\n",
	"units":            "bpp,psnr\nbit/px,dB\n0.25,30.5\n1,36\n",
	"header again":     "bpp,psnr\n0.25,30.5\nbpp,psnr\n1,36\n",
	"LaTeX":            "\\begin{tabular}{rr}\nbpp & PSNR (dB) \\\\ \\hline\n0.25 & 30.5 \\\\\n1 & 36 \\\\\n\\end{tabular}\n",
	"printed":          "QP  Rate (bpp)  PSNR [dB]  SSIM\n37  0.25  30.5  0.9\n22  1  36  0.9\n",
	"pandas":           ",avg_bpp,avg_psnr,time\n0,0.25,30.5,1\n1,1,36,1\n",
	"UTF-16":           "\xff\xfe" + strings.Join(strings.Split("bpp\tpsnr\r\n0,25\t30,5\r\n1\t36", ""), "\x00") + "\x00",
	"CompressAI":       `{"name": "x", "results": {"bpp": [1, 0.25], "psnr-y": [36, 30.5]}}`,
	"bare JSON":        `{"name": "x", "bpp": [1, 0.25], "psnr-y": [36, 30.5]}`,
	"Windows-1252":     "Qualit\xe4t;bpp;psnr\r\n1;0,25;30,5\xa0\r\n2;1;36\r\n",
	"title in commas":  "bpp, psnr\nbpp;psnr\n0.25;30.5\n1;36\n",
}

// readCurve reads a file that must hold one curve.
func readCurve(path string) (results.Curve, []string, error) {
	curves, notes, err := results.CurveReader{}.Read(path)
	if len(curves) > 1 {
		err = fmt.Errorf("%s: %d curves, among them %q and %q", path, len(curves), curves[0].Name, curves[1].Name)
	}
	if err != nil {
		return results.Curve{}, nil, err
	}
	return curves[0], notes, nil
}

func TestReadCurveForms(t *testing.T) {
	for name, content := range sameCurve {
		got, notes, err := readCurve(writeFile(t, "c.csv", content))
		if err != nil || coordinates(got) != "(0.25 30.5)(1 36)" || len(notes) > 0 {
			t.Errorf("%s: %v, %v, %v", name, got, notes, err)
		}
	}
	got, _, err := readCurve(writeFile(t, "c.csv", "bpp;psnr\n108.048,87;43,5\n18 883,5;inf\n"))
	if err != nil || coordinates(got) != "(18883.5 +Inf)(108048.87 43.5)" {
		t.Errorf("thousands: %v, %v", got, err)
	}
}

func TestReadCurveSaysWhatItChose(t *testing.T) {
	for content, want := range map[string]string{
		`{"bpp": [0.25, 1], "psnr": [3, 4], "psnr-y": [30.5, 36]}`:                     `"psnr-y", not "psnr"`,
		"bpp,psnr_rgb,psnr_y\n0.25,3,30.5\n1,4,36\n":                                   `"psnr_y", not "psnr_rgb"`,
		"setting,image,bpp,psnr\nq1,a,0.125,30\nq1,b,0.375,31\nq2,a,1,35\nq2,b,1,37\n": "mean over the 2 pictures",
		"rate,psnr\n0.25,30.5\n1,36\n":                                                 "read as bits per pixel",
		"q,bpp,psnr\n1,0.25,30.5\n2,1,36\nMean,0.625,33.25\n":                          `line 4: skipped "Mean"`,
		"bpp,psnr\n0.25,30.5\n1,36\nmade on Monday\n":                                  "skipped line 4",
	} {
		got, notes, err := readCurve(writeFile(t, "c.csv", content))
		if err != nil || coordinates(got) != "(0.25 30.5)(1 36)" || len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("%q: %v, %v, %v", content, got, notes, err)
		}
	}
}

func TestReadCurveRefuses(t *testing.T) {
	for content, want := range map[string]string{
		"":                     "no header row",
		"\x89PNG\x00\x00":      "not a text file",
		"bpp,psnr-rgb\n1,30\n": "cannot be compared with the PSNR of grey images",
		"bpp,psnr-yuv\n1,30\n": "cannot be compared with",
		`{"results": {"bpp": [1], "psnr": [30]}}`:                   `bare "psnr" is over RGB`,
		"# PSNR vs bpp\n1 0.25 30\n":                                "no header row",
		"bpp,psnr\n1,30\n2,33\n4,36\n1,31\n2,34\n4,37\n":            "several curves",
		"q,bpp,psnr\n1,1,30\n2,2,33\n,1.5,31.5\n":                   `line 4: "q" is empty`,
		"codec,bpp,psnr\n\xe9,1,30\n\xe8,2,33\n":                    "2 curves",
		"size,psnr\n1,30\n":                                         `line 1: no column for the rate (such as bpp or kbps) among "size", "psnr"`,
		"1,30\n2,31\n":                                              "no header row",
		"kbps,psnr\n1,30\n":                                         "not in bits per pixel",
		"rate,psnr\n900,30\n":                                       "too large for bits per pixel",
		"Bit rate PSNR SSIM\n1 30 0.9\n":                            "line 2: 3 cells under a header of 4",
		"encoder,bpp,psnr\na,1,30\na,2,31\nb,1,32\nb,2,33\n":        `2 curves, among them "a" and "b"`,
		"bpp,psnr\n":                                                "no row has",
		"bpp,psnr,PSNR\n1,30,31\n":                                  "line 1: two columns are named psnr",
		"title\nbpp,psnr\n0,25,30,5\n":                              "line 3: 4 cells under a header of 2",
		"bpp,psnr\n1,30\n2,\n":                                      "line 3: psnr is empty",
		"bpp,psnr\n1,30\n2,NaN\n":                                   `line 3: psnr is "NaN"`,
		"bpp,psnr\n1,30\n#N/A,#N/A\n":                               `line 3: psnr is "#N/A"`,
		"bpp,psnr\n0x1p0,30\n":                                      "not a number",
		"bpp,psnr\n-1,30\n":                                         "not negative",
		"bpp;psnr\n1.234;30,5\n":                                    "use one decimal mark",
		"method,bpp,psnr\na,1,30\nb,2,31\n":                         `2 curves, among them "a" and "b"`,
		"setting,image,bpp,psnr\nq1,a,1,30\nq1,b,1,31\nq2,a,2,35\n": "same images",
		`{"results": {"bpp": [1, 2], "psnr-y": [30]}}`:              `"bpp" has 2 values but "psnr-y" has 1`,
		`{"results": {"bpp": [1, 2], "psnr-y": [30, null]}}`:        "point 2 has a null",
		"{\"results\":\n{\"bpp\": [1,]}}":                           "line 2:",
		`{"results": {"bpp": ["1"], "psnr-y": [30]}}`:               `"bpp" is not an array of numbers`,
		`{"bpp": [1]}`:                                              `no column psnr among "bpp"`,
	} {
		path := writeFile(t, "c.csv", content)
		if _, _, err := readCurve(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestCompressAIRoundTrip(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.json")
	const name = `<a "b">`
	records := []results.Record{
		measured("", "a", 1, 0.25, 30.5), measured("", "b", 1, 1, 36), measured("", "c", 1, 4, math.Inf(1)),
	}
	if err := results.ExportCompressAI(path, name, "demo", records, results.MeanPSNR); err != nil {
		t.Fatal(err)
	}
	got, _, err := readCurve(path)
	if err != nil || got.Name != name || coordinates(got) != "(0.25 30.5)(1 36)" {
		t.Errorf("got %v, %v", got, err)
	}
	if text := readFile(t, path); !strings.Contains(text, `"psnr-y": [`) || !strings.Contains(text, "1 of 3 points") {
		t.Errorf("wrote %s", text)
	}
}

func FuzzReadCurves(f *testing.F) {
	for _, content := range sameCurve {
		f.Add([]byte(content))
	}
	f.Add([]byte(perPicture("class,sequence,qp", 1)))
	path := filepath.Join(f.TempDir(), "c.csv")
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		source := results.CurveSource{Path: path}
		if pair, err := results.ReadPair(source, source, true); err == nil && math.Abs(saving(pair)) > 0 {
			t.Errorf("one file saves %v%% against itself", saving(pair))
		}
		curves, _, err := results.CurveReader{}.Read(path)
		if (err == nil) != (len(curves) > 0) {
			t.Fatalf("%d curves, and %v", len(curves), err)
		}
		for _, c := range curves {
			if d, err := results.BDPSNR(c, c, nil); err == nil && d.Value != 0 {
				t.Errorf("%v differs from itself by %g dB", c, d.Value)
			}
		}
	})
}

func TestCurvesForColourTakeTheRGBColumn(t *testing.T) {
	colour := results.CurveReader{RGB: true}
	for _, text := range []string{"bpp,psnr_y,psnr_rgb\n1,33,30\n2,38,35\n", "bpp,psnr\n1,30\n2,35\n"} {
		curves, _, err := colour.Parse("a.csv", []byte(text))
		if err != nil || coordinates(curves[0]) != "(1 30)(2 35)" {
			t.Errorf("%q: got %v, %v", text, curves, err)
		}
	}
	_, _, err := colour.Read("testdata/curves/luma.csv")
	if err == nil || !strings.Contains(err.Error(), "give a column psnr-rgb") {
		t.Errorf("luma beside colour: got %v", err)
	}
}
