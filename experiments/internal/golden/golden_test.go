package golden

import (
	"bytes"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/metrics"

	"gvcsr/internal/manifest"
	"gvcsr/results"
)

const fixture = "testdata/v1.csv"

func demo() Golden {
	key := results.Key{Experiment: "demo", Panel: "γ = 4", Method: `"m"&_`, Setting: "L=2", Image: "=a<b>.png"}
	a := results.NewRecord(key)
	a.BPP, a.PSNR, a.Nonzeros, a.Step, a.Seconds = 0.5, 30.0000001, 2, 8, 99
	key.Setting = "L=64"
	b := results.NewRecord(key)
	b.BPP, b.PSNR, b.Nonzeros, b.Step = 4, math.Inf(1), 60, 1
	c := results.NewRecord(results.Key{Panel: "trace", Method: "objective"})
	c.X, c.Y = 1, 0
	images := []manifest.Image{{Name: key.Image, SHA256: "00ff"}}
	data := []manifest.Dataset{{Role: "test", Name: "/data/sample", Images: images}}
	return New(Call{Experiment: "demo", Quick: true}, data, []results.Record{a, b, c})
}

func TestEveryVersionReads(t *testing.T) {
	now := demo()
	now.call.Overrides = []string{"seed=2"}
	now.Panels = []Panel{{Label: "γ = 4", Channels: results.Luma, Crop: 64}}
	path := filepath.Join(t.TempDir(), "g.csv")
	if err := now.Write(path); err != nil {
		t.Fatal(err)
	}
	got, _ := os.ReadFile(path)
	if want, err := os.ReadFile("testdata/v3.csv"); err != nil || !bytes.Equal(got, want) {
		t.Errorf("wrote\n%s%v", got, err)
	}
	for name, alike := range map[string]bool{fixture: false, "testdata/v3.csv": true} {
		old, err := Read(name)
		if c := Compare(old, now, Tolerance{}); err != nil || !c.Passed() || old.CalledAlike(now) != alike {
			t.Errorf("%s: %v\n%s", name, err, c.Text())
		}
	}
}

func TestAFileThatASpreadsheetSavedReads(t *testing.T) {
	text, err := os.ReadFile("testdata/v2.csv")
	if err != nil {
		t.Fatal(err)
	}
	clean, _ := Parse("g", text)
	padded := strings.ReplaceAll(string(text), "\n", ",,,\n,,\n")
	for _, saved := range []string{
		padded,
		strings.ReplaceAll(padded, ",", "\t"),
		strings.NewReplacer(",", ";", ".png", ".png", ".", ",").Replace(padded),
	} {
		got, err := Parse("g", []byte(saved))
		if c := Compare(clean, got, Tolerance{}); err != nil || !c.Passed() {
			t.Errorf("%v\n%s%s", err, saved, c.Text())
		}
	}
}

func TestACheckOfNothingFails(t *testing.T) {
	empty := New(Call{Experiment: "demo"}, nil, nil)
	c := Compare(empty, empty, DefaultTolerance())
	if c.Passed() || !strings.Contains(c.Markdown(), "FAILED") || !bytes.Contains(JUnit(c), []byte("<failure")) {
		t.Errorf("got\n%s%s", c.Markdown(), JUnit(c))
	}
}

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		change func(g *Golden)
		want   string // empty if the check passes
	}{
		{func(g *Golden) { g.records[0].PSNR += 0.01 }, ""},
		{func(g *Golden) { g.records[0].BPP *= 0.999 }, ""},
		{func(g *Golden) { slices.Reverse(g.records) }, ""},
		{func(g *Golden) { g.images[0].dataset = "/elsewhere" }, ""},
		{func(g *Golden) { g.records[0].PSNR += 0.011 }, "+0.0110 dB"},
		{func(g *Golden) { g.records[0].PSNR -= 0.011 }, "29.989000"},
		{func(g *Golden) { g.records[0].BPP *= 1.0012 }, "+0.120%"},
		{func(g *Golden) { g.records[0].Nonzeros = 2.1 }, "+5.000%"},
		{func(g *Golden) { g.records[0].PSNR = math.NaN() }, "n/a"},
		{func(g *Golden) { g.records[1].PSNR = 99 }, "inf"},
		{func(g *Golden) { g.records[1].Step = 2 }, "L=64 step=1 → L=64 step=2 (retuned)"},
		{func(g *Golden) { g.records[2].Y = 1e-9 }, "+1e-09"},
		{func(g *Golden) { g.records = g.records[1:] }, "missing point"},
		{func(g *Golden) { g.records = append(g.records, g.records[0]) }, "extra point"},
		{func(g *Golden) { g.images[0].sha256 = "11" }, "changed"},
		{func(g *Golden) { g.images = nil }, "is missing"},
		{func(g *Golden) { g.call.Quick = false }, "recorded with -quick"},
	} {
		now := demo()
		c.change(&now)
		got := Compare(demo(), now, DefaultTolerance())
		var junit junitSuites
		err := xml.Unmarshal(JUnit(got), &junit)
		if err != nil || junit.Suites[0].Cases[junit.Tests-2].Name != `γ = 4 / "m"&_` {
			t.Fatalf("%v in %s", err, JUnit(got))
		}
		if pass := c.want == ""; got.Passed() != pass || (junit.Failures == 0) != pass || (junit.Tests == 3) != pass {
			t.Errorf("want %q, got\n%s%s", c.want, got.Text(), JUnit(got))
		}
		for _, text := range []string{got.Text(), got.Markdown(), string(JUnit(got))} {
			if !strings.Contains(text, c.want) {
				t.Errorf("no %q in\n%s", c.want, text)
			}
		}
	}
}

func TestSeedsAndSimilarities(t *testing.T) {
	numbers := func(change func(records []results.Record)) Golden {
		var records []results.Record
		for i, seed := range []string{"1", "2"} {
			r := results.NewRecord(results.Key{Panel: "p", Method: "m", Setting: "L=2", Image: "a.png", Seed: seed})
			r.BPP, r.PSNR = 0.5, float64(30+i)
			r.Set("ssim", 0.9)
			r.Set("ms_ssim", 0.9999)
			records = append(records, r)
		}
		change(records)
		return New(Call{Experiment: "demo"}, nil, records)
	}
	old, err := Read("testdata/v2.csv")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		change func([]results.Record)
		want   string
	}{
		{slices.Reverse[[]results.Record], "check passed"},
		{func(r []results.Record) { r[0].Set("ssim", 0.9002) }, "check passed"},
		{func(r []results.Record) { r[0].Set("ms_ssim", 0.999901) }, "check passed"},
		{func(r []results.Record) { r[0].Set("ssim", 0.9003) }, "+0.0130 dB"},
		{func(r []results.Record) { r[0].Set("ms_ssim", 0.9998) }, "-3.0103 dB"},
		{func(r []results.Record) { r[0].Seed, r[1].Seed = "2", "1" }, "L=2 (seed 1)"},
		{func(r []results.Record) { r[0].Set("ssim", math.NaN()); r[1].Set("ssim", math.NaN()) }, "recorded with ssim"},
	} {
		tolerance := DefaultTolerance()
		tolerance.Metrics = metrics.All()
		if got := Compare(old, numbers(c.change), tolerance).Text(); !strings.Contains(got, c.want) {
			t.Errorf("no %q in\n%s", c.want, got)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for content, want := range map[string]string{
		"bpp,psnr\n":                               "g: not a golden file",
		"gvcsr-golden,4\n":                         "version 4",
		"gvcsr-golden,2\ncolumns,panel,vmaf\n":     "line 2: expected the line columns,panel,method",
		"gvcsr-golden,1\n<<<<<<< HEAD\n":           "g: line 2",
		"gvcsr-golden,1\npoint,p,m,s,i,x,,,,,,,\n": `line 2: bpp is "x"`,
	} {
		if _, err := Parse("g", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, path := range []string{fixture, "testdata/v2.csv"} {
		seed, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if g, err := Parse("g", data); err == nil && len(g.records) > 0 && !Compare(g, g, Tolerance{}).Passed() {
			t.Error("golden numbers differ from themselves")
		}
	})
}
