package results_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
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
	b.BPP, b.PSNR, b.Nonzeros, b.Step, b.UnquantisedPSNR, b.UnquantisedNonzeros = 0.01, math.Inf(1), 0, 12.5, math.Inf(1), 0
	c := results.NewRecord(results.Key{Experiment: "demo", Panel: "trace", Method: "objective", Image: "'tis.png"})
	c.X, c.Y = 3, 1.23456789e12
	timing := results.Timing{Key: results.Key{Experiment: "demo", Method: "ksvd"}, Stage: "update", Repeat: 2, Seconds: 1.5}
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

func TestFormatVersion1(t *testing.T) {
	dir := t.TempDir()
	if err := demoRun().Save(dir); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{results.PointsFile, results.TimingsFile} {
		if got, want := readFile(t, dir, name), readFile(t, "testdata/v1", name); got != want {
			t.Errorf("%s is\n%swant\n%s", name, got, want)
		}
	}
	run, err := results.Load("testdata/v1")
	if got, want := fmt.Sprint(run), fmt.Sprint(demoRun()); err != nil || got != want { // as text, since NaN ≠ NaN
		t.Errorf("loaded %s, %v\nwant   %s", got, err, want)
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
	for content, want := range map[string]string{
		"bpp,psnr\n": "line 1: expected the columns",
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
