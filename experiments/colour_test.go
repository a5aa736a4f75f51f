package experiments_test

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/internal/testkit"
	"gvcsr/results"
)

// colourLab has two photos in ./tinted, whose red and blue differ from their green.
func colourLab(t *testing.T) *lab {
	t.Helper()
	testkit.NeedProgram(t, "cjpeg")
	l := newLab(t)
	for k := range 2 {
		gray := samplePhoto(t, k)
		img := image.NewRGBA(gray.Rect)
		for i, v := range gray.Pix {
			copy(img.Pix[4*i:], []uint8{255 - v, v, uint8(i % 61 * 4), 255})
		}
		var file bytes.Buffer
		l.must(png.Encode(&file, img))
		l.write(fmt.Sprintf("tinted/%d.png", k), file.Bytes())
	}
	return l
}

// runSpec returns what a spec prints, and the folder of its outputs.
func (l *lab) runSpec(text string, sets ...string) (printed, out string) {
	l.Helper()
	l.write("colour.yaml", []byte(text))
	var stdout strings.Builder
	o := l.options(sets...)
	o.Stdout, o.Out = &stdout, l.TempDir()
	e, err := experiments.Open(l.Context(), filepath.Join(l.dir, "colour.yaml"), o)
	l.must(err)
	l.must(e.Run(l.Context()))
	return strings.Join(strings.Fields(stdout.String()), " "), o.Out
}

func TestColourIsScoredByOneMSE(t *testing.T) {
	l := colourLab(t)
	printed, out := l.runSpec(`{kind: sets, color: true, test: ./tinted, methods: {jpeg: {settings: [30, 60]}},
panels: [{label: rgb}, {label: grey, colour: false}]}`)
	if !strings.Contains(printed, "(RGB PSNR in rgb)") {
		t.Errorf("printed: %s", printed)
	}
	run, err := results.Load(out)
	l.must(err)
	got, grey := results.Select(run.Records, "rgb", "jpeg")[0], results.Select(run.Records, "grey", "jpeg")[0]

	photo, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Path: filepath.Join(l.dir, "tinted/0.png")})
	l.must(err)
	ppm := []byte("P6\n61 43\n255\n")
	for i := range 61 * 43 {
		ppm = append(ppm, photo.RGB.Pix[4*i:][:3]...)
	}
	direct := exec.CommandContext(t.Context(), "sh", "-c", "cjpeg -sample 1x1 -baseline -quality 30 | djpeg")
	direct.Stdin = bytes.NewReader(ppm)
	decoded, err := direct.Output()
	l.must(err)
	sum := 0.0
	for i, v := range decoded {
		sum += math.Pow(float64(v)-float64(ppm[i]), 2)
	}
	if want := 10 * math.Log10(255*255*3*61*43/sum); math.Abs(got.PSNR-want) > 1e-5 || grey.BPP >= got.BPP {
		t.Errorf("%v dB at %v bpp, and grey %v bpp; want %v dB", got.PSNR, got.BPP, grey.BPP, want)
	}
	for file, key := range map[string]string{"jpeg_rgb.json": "psnr-rgb", "jpeg_grey.json": "psnr-y"} {
		if text, err := os.ReadFile(filepath.Join(out, "curves", file)); err != nil || bytes.Count(text, []byte("psnr-")) != 1 || !bytes.Contains(text, []byte(key)) {
			t.Errorf("%s: %s, %v", file, text, err)
		}
	}
	if crop, err := (datasets.ReadOptions{}).Read(datasets.File{Path: filepath.Join(out, "pictures", "crop-02.png")}); err != nil || !crop.Colour {
		t.Errorf("the decoded crop has no colour, or the error %v", err)
	}
}

func TestWhatKnowsOnlyGreyIsRefusedInColour(t *testing.T) {
	l := newLab(t)
	for keys, want := range map[string]string{
		"methods: {3d-spiht: {}}":           "3d-spiht codes grey images only",
		"methods: {set-paper: {}}":          "set-paper codes grey images only",
		"methods: {jpeg: {}}, color: false": "one key",
	} {
		l.write("bad.yaml", []byte("{kind: sets, colour: true, test: ./photos, "+keys+"}"))
		if _, err := experiments.Open(t.Context(), filepath.Join(l.dir, "bad.yaml"), l.options()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %q", keys, err, want)
		}
	}
}

func TestPublishedCurvesStandOnlyBesideTheirOwnImages(t *testing.T) {
	l := colourLab(t)
	l.write("theirs.csv", []byte("bpp,psnr_rgb\n0.5,20\n8,45\n"))
	const text = `{kind: sets, colour: true, stills: true, test: ./tinted, methods: {jpeg: {settings: [30, 60]}},
overlays: {file: theirs.csv, label: Theirs, credit: Measured by them., dataset: tinted, colour: true}}`
	for set, drawn := range map[string]bool{"crop=61": true, "crop=60": false, "images=1": false, "color=false": false} {
		printed, out := l.runSpec(text, set)
		figure, err := os.ReadFile(filepath.Join(out, "colour.svg"))
		l.must(err)
		if strings.Contains(printed, "Theirs") != drawn || strings.Contains(printed, "Measured by them.") != drawn || bytes.Contains(figure, []byte("Theirs")) != drawn {
			t.Errorf("-set %s printed: %s", set, printed)
		}
	}
	e, err := experiments.Open(t.Context(), filepath.Join(l.dir, "colour.yaml"), l.options())
	l.must(err)
	cells, err := e.Cells(t.Context())
	cells = slices.DeleteFunc(cells, func(c experiments.Cell) bool { return strings.Contains(c.Name, "/ crop ") })
	if err != nil || len(cells) != 4 {
		t.Errorf("got the cells %v, %v; want one for each image and setting", cells, err)
	}
}

func TestPanelsOfAbsentSetsAreLeftOut(t *testing.T) {
	l := colourLab(t)
	const text = `{kind: sets, test: [./tinted, street], methods: {jpeg: {settings: [30, 60]}, again: {codec: jpeg, settings: [30, 60]}},
plots: quality-time, panels: [{label: mine, test: ./tinted}, {test: street}], fallback: {test: sample-views}}`
	printed, _ := l.runSpec(text)
	if !strings.Contains(printed, "the data is absent: street") || !strings.Contains(printed, "mine: time (×)") || !strings.Contains(printed, "again 0.00 1.00") {
		t.Errorf("printed: %s", printed)
	}
}

func TestOurCodecTakesParametersAndColour(t *testing.T) {
	l := colourLab(t)
	_, out := l.runSpec(`{kind: sets, colour: true, crop: 32, test: ./tinted, methods: {
  set-predictive: {settings: 12},
  same: {codec: set-predictive, settings: 12, params: {effort: normal, even: false, without: []}},
  bare: {codec: set-predictive, settings: 12, params: {effort: fast, without: all}}}}`)
	run, err := results.Load(out)
	l.must(err)
	first := func(method string) results.Record { return results.Select(run.Records, "tinted", method)[0] }
	if all := first("set-predictive"); all.PSNR < 30 || first("same").PSNR != all.PSNR || first("bare").PSNR == all.PSNR {
		t.Errorf("got %v", run.Records)
	}
}

func TestCodecToolsSwitchesOffEveryTool(t *testing.T) {
	text, err := os.ReadFile("codec-tools.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for _, tool := range imageset.ToolNames() {
		if !bytes.Contains(text, []byte("{without: "+tool+"}")) {
			t.Errorf("no method goes without %s", tool)
		}
	}
}
