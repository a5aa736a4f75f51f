package results_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gvcsr/results"
)

func demoRun() results.Run {
	key := results.Key{Experiment: "demo", Panel: "γ = 4", Method: "omp-l", Setting: "sparsity=2", Image: `a, "b".png`}
	a := results.NewRecord(key)
	a.BPP, a.PSNR, a.Nonzeros, a.Step, a.UnquantisedPSNR, a.UnquantisedNonzeros, a.Seconds = 0.25, 30.123457, 1.5, 12.5, 30.5, 2, 0.125
	key.Image = "=flat.png"
	b := results.NewRecord(key)
	b.BPP, b.PSNR, b.Nonzeros, b.Step, b.UnquantisedPSNR, b.UnquantisedNonzeros = 0.01, math.Inf(
		1,
	), 0, 12.5, math.Inf(
		1,
	), 0
	c := results.NewRecord(results.Key{Experiment: "demo", Panel: "trace", Method: "objective", Image: "'tis.png"})
	c.X, c.Y = 3, 1.23456789e12
	timing := results.Timing{
		Key:     results.Key{Experiment: "demo", Method: "ksvd"},
		Stage:   "update",
		Repeat:  2,
		Seconds: 1.5,
	}
	return results.Run{Records: []results.Record{a, b, c}, Timings: []results.Timing{timing}}
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// seededRun has something in every column that version 1 could leave out.
func seededRun() results.Run {
	run := results.Run{Records: []results.Record{
		measured("1", "s", 100, 1, 30), measured("1", "s", 300, 2, 31), measured("2", "s", 100, 3, 32),
	}}
	for i := range run.Records {
		r := &run.Records[i]
		r.Seconds = float64(i)
		r.Set("ssim", 0.875)
		r.Set("ms_ssim", 0.984375)
	}
	run.Timings = []results.Timing{
		{Key: results.Key{Method: "ksvd", Seed: "2"}, Stage: "update", Repeat: 1, Seconds: 1.5},
	}
	return run
}

func scoredRun() results.Run {
	run := seededRun()
	run.Records[1].Set("lpips", 1.25e-7)
	run.Records[2].Set("dists", 0.5)
	run.Records[0].Channels = results.RGB
	return run
}

func TestEveryVersionLoads(t *testing.T) {
	for dir, want := range map[string]results.Run{
		"v1": demoRun(), "v1-appended": seededRun(), "v2": demoRun(), "v2-metrics": scoredRun(),
	} {
		got, err := results.Load(filepath.Join("testdata", dir))
		if err != nil || fmt.Sprint(got) != fmt.Sprint(want) { // as text, since NaN ≠ NaN
			t.Errorf("%s: loaded %v, %v\nwant %v", dir, got, err, want)
		}
	}
}

func TestSaveWritesVersion2(t *testing.T) {
	for fixture, run := range map[string]results.Run{"v2": demoRun(), "v2-metrics": scoredRun()} {
		dir := t.TempDir()
		if err := run.Save(dir); err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{results.PointsFile, results.TimingsFile} {
			if got, want := readFile(t, dir, name), readFile(t, "testdata", fixture, name); got != want {
				t.Errorf("%s/%s is\n%swant\n%s", fixture, name, got, want)
			}
		}
	}
}

func TestAColumnOfRemarksIsNoMetric(t *testing.T) {
	lines := strings.Split(readFile(t, "testdata/v2", results.PointsFile), "\n")
	for i, cell := range []string{"remark", "7", "see the log", ""} {
		lines[i] += "," + cell
	}
	run, err := results.Load(filepath.Dir(writeFile(t, results.PointsFile, strings.Join(lines, "\n"))))
	if scored := results.Scored(run.Records); err != nil || len(run.Records) != 3 || len(scored) > 0 {
		t.Errorf("got %d records with the metrics %v, %v", len(run.Records), scored, err)
	}
}

func TestCopiesOfARecordAreApart(t *testing.T) {
	a := results.NewRecord(results.Key{})
	a.Set("lpips", 1)
	b := a
	b.Set("lpips", 2)
	if a.Value("lpips") != 1 || b.Value("lpips") != 2 || !math.IsNaN(a.Value("ssim")) {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestLoad(t *testing.T) {
	points := readFile(t, "testdata/v1", results.PointsFile)
	load := func(content string) (results.Run, error) {
		return results.Load(filepath.Dir(writeFile(t, results.PointsFile, content)))
	}
	if run, err := load(points); err != nil || len(run.Records) != 3 || !math.IsNaN(run.Records[0].Seconds) {
		t.Errorf("without timings: %v, %v", run, err)
	}
	if run, err := load(points + ",,,,,,,,,,,,\n"); err != nil || len(run.Records) != 3 {
		t.Errorf("with an empty row: %v, %v", run, err)
	}
	clean, _ := load(points)
	var turned [][]string // with its columns in reverse, and decimal commas
	rows, _ := csv.NewReader(strings.NewReader(points)).ReadAll()
	for _, row := range rows {
		for i := 5; i < len(row); i++ {
			row[i] = strings.ToUpper(strings.Replace(row[i], ".", ",", 1))
		}
		slices.Reverse(row)
		turned = append(turned, row)
	}
	var saved strings.Builder
	writer := csv.NewWriter(&saved)
	writer.Comma = ';'
	_ = writer.WriteAll(turned) // a builder cannot fail
	if run, err := load(saved.String() + "  \n"); err != nil || fmt.Sprint(run) != fmt.Sprint(clean) {
		t.Errorf("as a spreadsheet saves it: %v, %v", run, err)
	}
	for content, want := range map[string]string{
		points + "Total,,,,,1,90,,,,,,\n":           "line 5: the row names no method",
		"bpp,psnr\n":                                "line 1: expected the columns",
		strings.Replace(points, "0.010000", "x", 1): `line 3: bpp is "x"`,
		points[:len(points)-25]:                     "line 4: wrong number of fields",
	} {
		if _, err := load(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPointNamesTheStepOnce(t *testing.T) {
	for setting, want := range map[string]string{"": "step=32", "error=6 step=32": "error=6 step=32", "step=320": "step=320 step=32"} {
		r := results.NewRecord(results.Key{Setting: setting})
		if r.Step = 32; r.Point() != want {
			t.Errorf("got %q, want %q", r.Point(), want)
		}
	}
}

func TestMeanCurve(t *testing.T) {
	var records []results.Record
	add := func(method, setting string, step, bpp, psnr float64) {
		r := results.NewRecord(results.Key{Panel: "p", Method: method, Setting: setting})
		r.Step, r.BPP, r.PSNR = step, bpp, psnr
		records = append(records, r)
	}
	add("a", "L=8", 4, 1, 40)
	add("a", "L=8", 16, 0.25, 30)
	add("b", "L=8", 4, 9, 9)
	add("a", "L=8", 4, 2, 42)
	add("a", "L=8", 16, 0.75, 34)
	add("a", "L=9", 16, math.NaN(), 34)
	want := []results.Point{{X: 0.5, Y: 32, Label: "L=8"}, {X: 1.5, Y: 41, Label: "L=8"}}
	if got := results.MeanCurve(records, "p", "a", results.RateDistortion()).Points; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
