package report_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gvcsr/experiments"
	"gvcsr/experiments/internal/report"
	"gvcsr/internal/manifest"
)

const coders = `name: study
train: sample-train
test: sample-test
images: 2
crop: 32
gamma: 1
patches: 300
dictionary: {params: {sparsity: 3, iterations: 1}}
tuning: {mosaic: 32, steps: [10, 40], rates: [0.5, 1.5]}
methods:
  omp-l: {sweep: {sparsity: [1, 5]}}
  ormp: {sweep: {sparsity: [1, 5]}}
  rdomp: {sweep: {step: [12, 50]}}
`

// A folder holds a spec and the outputs of its last run.
type folder struct {
	*testing.T
	dir, printed string
}

func (f *folder) run(spec string) *folder {
	f.Helper()
	path := filepath.Join(f.dir, "spec.yaml")
	if err := os.WriteFile(path, []byte(spec), 0o666); err != nil {
		f.Fatal(err)
	}
	var out strings.Builder
	e, err := experiments.Open(
		f.Context(),
		path,
		experiments.Options{Out: f.dir, Cache: filepath.Join(f.dir, "cache"), Stdout: &out},
	)
	if err == nil {
		err = e.Run(f.Context())
	}
	if err != nil {
		f.Fatal(err)
	}
	f.printed = out.String()
	return f
}

func run(t *testing.T, spec string) *folder {
	t.Helper()
	return (&folder{T: t, dir: t.TempDir()}).run(spec)
}

// expect looks for each text in a file; one that starts with "!" must not be there.
func (f *folder) expect(file string, texts ...string) {
	f.Helper()
	data, err := os.ReadFile(filepath.Join(f.dir, file))
	if err != nil {
		f.Error(err)
	}
	for _, text := range texts {
		if text, absent := strings.CutPrefix(text, "!"); strings.Contains(string(data), text) == absent {
			f.Errorf("%s: %q should be there: %t", file, text, !absent)
		}
	}
}

func (f *folder) lacks(files ...string) {
	f.Helper()
	for _, file := range files {
		if _, err := os.Stat(filepath.Join(f.dir, file)); err == nil {
			f.Errorf("there is a %s", file)
		}
	}
}

func TestViewsHaveTheirOwnFiguresAndTables(t *testing.T) {
	f := run(t, coders+`metrics: [ssim]
plots: [rate-distortion, rate-ssim]
figures:
  - {name: pair, title: Two of them, methods: [rdomp, ormp], anchor: ormp, psnr: pooled}
`)
	f.expect("pair.svg", "Two of them", "RDOMP", "ORMP", "!OMP-L", "Pooled PSNR (dB)")
	f.expect("pair-bd.md", "against ORMP, by pooled PSNR", "!OMP-L")
	f.expect("bd.md", "OMP-L", "!pooled")
	f.expect("study-rate-ssim.svg", ">SSIM<", "OMP-L")
	f.expect("bd-ssim.csv", "BD-SSIM (dB)")
	f.expect("curves/rdomp_gamma-1.json", `"ssim-y"`)
	f.lacks("study.svg", "seeds.md", "variants.md")

	f.run(coders)
	f.expect("study.svg", ">PSNR (dB)<")
	f.lacks("pair.svg", "pair-bd.md", "study-rate-ssim.pdf", "bd-ssim.csv")
}

func TestSeedsAndVariantsAreSummedUp(t *testing.T) {
	f := run(t, coders+`variants: [{label: plain}, {label: reseeded, seeds: [1, 2]}, {label: pooled, psnr: pooled}]
claims: [{text: RDOMP wins, method: rdomp, against: omp-l}]
`)
	f.expect("study.svg", "each bar runs from", "Mean PSNR (dB)", "Pooled PSNR (dB)")
	f.expect("seeds.csv", "reseeded,RDOMP,2,", "!plain")
	f.expect("settings.csv", ",Seed,")
	f.expect("variants.md", "| reseeded | inconclusive", "RDOMP wins")
	f.expect("report.html", "Verdicts under each variant")
	f.expect("bd.md", "!| mean |")
}

func TestSetsAreShownUnderEveryPooling(t *testing.T) {
	f := run(
		t,
		"{name: sets, kind: sets, test: sample-views, images: 2, crop: 48, methods: {3d-spiht: {}, set-predictive: {settings: [20, 60]}}}",
	)
	f.expect("sets.svg", "Pooled PSNR (dB)")
	f.expect("bd.md", "| Pooled PSNR | 95% interval | Worst image | 95% interval |", "!Mean over images")
	f.expect("means.csv", "Pooled PSNR (dB),Worst PSNR (dB)")
	f.expect("bd-poolings.md", "| Mean (%) | Pooled (%) | Worst (%) | Mean (dB) |")
	f.expect("bd-worst.md", "by worst image’s PSNR")
}

func TestAnEarlierRunOfSetsKeepsItsMeanPSNR(t *testing.T) {
	f := run(t, "{name: sets, kind: sets, test: sample-views, images: 2, crop: 32, methods: {3d-spiht: {}}}")
	path := filepath.Join(f.dir, manifest.FileName)
	text, err := os.ReadFile(path)
	if err == nil { // the spec in it names no psnr, as one of version 1 need not
		err = os.WriteFile(path, bytes.Replace(text, []byte(`"version": 2`), []byte(`"version": 1`), 1), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	replot, repeat := &folder{T: t, dir: t.TempDir()}, &folder{T: t, dir: t.TempDir()}
	if err := experiments.Replot(t.Context(), f.dir, experiments.Options{Out: replot.dir}); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Open(t.Context(), path, experiments.Options{Out: repeat.dir})
	if err == nil {
		err = e.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	f.expect("bd.md", "by pooled PSNR")
	replot.expect("bd.md", "by mean PSNR")
	repeat.expect("bd.md", "by mean PSNR")
}

// Of 20 and 40 dB, the mean is 30 dB and the pooled PSNR 10 log₁₀(2/0.0101) = 22.967 dB.
func TestAnOverlayIsPooledAsItsPanelIs(t *testing.T) {
	f := &folder{T: t, dir: t.TempDir()}
	file := filepath.Join(t.TempDir(), "theirs.csv")
	const rows = "image,qp,bpp,psnr_y\na,1,1,20\nb,1,1,40\na,2,2,26\nb,2,2,46\n"
	if err := os.WriteFile(file, []byte(rows), 0o666); err != nil {
		t.Fatal(err)
	}
	spec := "{name: sets, kind: sets, test: sample-views, images: 2, crop: 32, methods: {3d-spiht: {}}, " +
		"overlays: [{file: " + strconv.Quote(file) + "}]"
	f.run(spec+"}").expect("report.html", "[1,22.967", "![1,30,")
	f.run(spec+", psnr: mean}").expect("report.html", "![1,22.967", "[1,30,")
}

func TestEverythingSaysThatImagesWereCropped(t *testing.T) {
	const mark = "cropped to their central 32×32 pixels"
	f := run(t, coders+"claims: [{text: RDOMP wins, method: rdomp, against: omp-l}]\n")
	for _, pattern := range []string{"*.svg", "*.md", "*.html", "bd.csv", "curves/*.json"} {
		files, _ := fs.Glob(os.DirFS(f.dir), pattern)
		if len(files) == 0 {
			t.Errorf("there is no %s", pattern)
		}
		for _, file := range files {
			f.expect(file, mark)
		}
	}
	f.expect("report.html", "<td>32×32</td>")
	tex, _ := os.ReadFile(filepath.Join(f.dir, "bd.tex"))
	if strings.Count(string(tex), `\caption`) != strings.Count(string(tex), "cropped") {
		t.Errorf("bd.tex is\n%s", tex)
	}
	if !strings.Contains(f.printed, mark) {
		t.Errorf("printed\n%s", f.printed)
	}
}

func TestOutputFitsTheTerminalAndEndsWithTheReport(t *testing.T) {
	spec := strings.Replace(coders, "rdomp: {", "rdomp: {label: "+strings.Repeat("a long name ", 9)+", ", 1) + `panels:
  - {label: the first of several panels}
  - {label: ` + strings.Repeat("w", 120) + `}
claims: [{text: ` + strings.Repeat("Many words. ", 20) + `, method: rdomp, against: omp-l}]
`
	f := &folder{T: t, dir: t.TempDir()}
	for width, variable := range map[int]string{80: "80", 100: "100"} {
		t.Setenv("COLUMNS", variable)
		text, ended := strings.CutSuffix(f.run(spec).printed, "Report: "+filepath.Join(f.dir, "report.html")+"\n")
		if !ended || !strings.HasSuffix(text, "Verdicts: 1 “inconclusive”.\n") {
			t.Errorf("the output does not end with a summary:\n%s", f.printed)
		}
		for line := range strings.SplitSeq(text, "\n") {
			if len([]rune(line)) > width {
				t.Errorf("wider than %d columns: %s", width, line)
			}
		}
	}
}

func TestEdgeWarningCountsPoints(t *testing.T) {
	r := report.Run{Manifest: manifest.Manifest{Choices: []manifest.Choice{
		{
			Method: "a",
			Edges:  []string{"beta", "step"},
		}, {Method: "a", Edges: []string{"beta"}}, {Method: "a"}, {Method: "b"},
	}}}
	if got := r.EdgeWarning(); !strings.HasSuffix(got, ": a beta at 2 of 3 points; a step at 1 of 3 points") {
		t.Errorf("got %q", got)
	}
	if r.Manifest.Choices = r.Manifest.Choices[2:]; r.EdgeWarning() != "" {
		t.Error("a warning without an edge")
	}
}
