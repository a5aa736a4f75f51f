package experiments_test

import (
	"fmt"
	"image"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gvcsr/experiments"
	"gvcsr/internal/testkit"
	"gvcsr/results"
)

func (l *lab) records(source string, set ...string) []results.Record {
	l.Helper()
	l.points(source, l.options(set...))
	run, err := results.Load(l.path("out"))
	l.must(err)
	return run.Records
}

func numbers(records []results.Record, keep func(results.Record) bool) (text string) {
	for _, r := range records {
		if keep(r) {
			text += fmt.Sprintln(r.Method, r.Setting, r.Image, r.BPP, r.PSNR)
		}
	}
	return text
}

func TestAVariantOrSeedGivesTheNumbersOfItsOwnRun(t *testing.T) {
	l := newLab(t)
	together := l.records("small.yaml", "only=omp-l",
		"variants=[{label: seeds, seeds: [1, 2]}, {label: dc=kept, dc: kept}, {label: entropy=huffman, entropy: huffman}]")
	var seen []string
	for _, set := range []string{"seed=1", "seed=2", "dc=kept", "entropy=huffman"} {
		got := numbers(together, func(r results.Record) bool { return r.Panel == set || "seed="+r.Seed == set })
		fresh := l.options("only=omp-l", set)
		fresh.Cache = ""
		l.points("small.yaml", fresh)
		alone, err := results.Load(l.path("out"))
		l.must(err)
		if want := numbers(alone.Records, func(results.Record) bool { return true }); got != want || slices.Contains(seen, got) {
			t.Errorf("%s must match its own run, and no other:\n%swant\n%s", set, got, want)
		}
		seen = append(seen, got)
	}
}

func TestEachStartTrainsItsOwnDictionary(t *testing.T) {
	l := newLab(t)
	usual := l.points("small.yaml", l.options("only=omp-l"))
	if l.points("small.yaml", l.options("only=omp-l", "dictionary.start=patches")) != usual {
		t.Error("patches is not the default")
	}
	seen := []string{usual}
	for _, start := range []string{"gaussian", "overcomplete-dct"} {
		got := l.points("small.yaml", l.options("only=omp-l", "dictionary.start="+start))
		if slices.Contains(seen, got) {
			t.Errorf("%s gives the points of another start", start)
		}
		seen = append(seen, got)
	}
}

func TestTheEntropyCoderChangesOnlyTheRate(t *testing.T) {
	l := newLab(t)
	records := l.records("small.yaml", "only=omp-l", "tuning.steps=12", "methods.omp-l.sweep.sparsity=4",
		"variants=[{label: arithmetic}, {label: huffman, entropy: huffman}]")
	for i, a := range records[:2] {
		if h := records[2+i]; h.PSNR != a.PSNR || h.BPP <= a.BPP {
			t.Errorf("Huffman gives %v bpp at %v dB, and the adaptive coder %v at %v", h.BPP, h.PSNR, a.BPP, a.PSNR)
		}
	}
}

func TestMetricsChangeNothingElse(t *testing.T) {
	l := newLab(t)
	set := []string{"only=omp-l", "test=sample-test", "images=1", "crop=176"}
	plain := l.records("small.yaml", set...)
	records := l.records("small.yaml", append(set, "metrics=ms-ssim,ssim", "plots=rate-ssim")...)
	alike := func(a, b results.Record) bool { return a.Key == b.Key && a.BPP == b.BPP && a.PSNR == b.PSNR }
	if len(plain) == 0 || !slices.EqualFunc(records, plain, alike) {
		t.Errorf("got %v, want the rates and PSNRs of %v", records, plain)
	}
	for _, r := range records { // the coarser scales of a coded photo are its most alike
		ssim, msssim := r.Value("ssim"), r.Value("ms_ssim")
		if !(0.5 < ssim && ssim < msssim && msssim < 1) {
			t.Errorf("SSIM %v, MS-SSIM %v", ssim, msssim)
		}
	}
	_, err := experiments.Open(t.Context(), l.path("small.yaml"), l.options("metrics=ms-ssim"))
	if err == nil || !strings.Contains(err.Error(), "a.png is 61×43, but ms-ssim needs at least 176×176") {
		t.Errorf("small images: got %v", err)
	}
}

// JPEG codes a set image by image, so both kinds of spec must agree on it.
func TestAReferenceCurveIsTheCodecsOwn(t *testing.T) {
	testkit.NeedProgram(t, "cjpeg", "djpeg")
	l := newLab(t)
	l.write("sets.yaml", []byte("{kind: sets, test: ./photos, metrics: ssim, methods: {jpeg: {settings: [20, 60]}}}"))
	want := l.records("sets.yaml")
	got := results.Select(l.records("small.yaml", "metrics=ssim", "methods.jpeg={codec: jpeg, settings: [20, 60]}"), "γ = 1", "jpeg")
	same := func(a, b results.Record) bool {
		return a.Image == b.Image && a.BPP == b.BPP && a.PSNR == b.PSNR && a.Value("ssim") == b.Value("ssim") && math.IsNaN(a.Nonzeros)
	}
	if len(got) != 4 || !slices.EqualFunc(got, want, same) || !strings.Contains(l.read("out/small.svg"), "JPEG") {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestACodecIsNoAnchorForCoefficients(t *testing.T) {
	l := newLab(t)
	l.points("small.yaml", l.options("only=omp-l,spiht", "methods.spiht={codec: 3d-spiht, settings: [0.5, 1]}", "anchor=spiht", "plots=sparsity-distortion"))
	if table := l.read("out/bd-sparsity.md"); !strings.Contains(table, "against OMP-L") {
		t.Errorf("got\n%s", table)
	}
}

func TestAProgramDoesNotLendItsVersionToACodecOfItsName(t *testing.T) {
	testkit.NeedProgram(t, "cat")
	l := newLab(t)
	set := []string{"methods.3d-spiht={program: {command: [cat]}}", "methods.spiht={codec: 3d-spiht, settings: [1]}"}
	l.points("small.yaml", l.options(append(set, "only=spiht")...))
	cells, err := l.open("small.yaml", l.options(append(set, "only=3d-spiht,spiht")...)).Cells(t.Context())
	l.must(err)
	cells = slices.DeleteFunc(cells, func(c experiments.Cell) bool { return !strings.Contains(c.Name, "/ spiht / bpp") })
	if len(cells) != 2 || !cells[0].Cached || !cells[1].Cached {
		t.Errorf("the codec's cells have other keys beside the program: %v", cells)
	}
}

func TestAReplotDoesNotPoolImagesOfUnknownSizes(t *testing.T) {
	l := newLab(t)
	replot := func() error {
		o := l.options("figures=[{psnr: pooled}]")
		o.Out = l.path("pooled")
		return experiments.Replot(t.Context(), l.path("out"), o)
	}
	l.points("small.yaml", l.options("only=omp-l"))
	l.must(replot())
	l.photo("c.png", samplePhoto(t, 2).SubImage(image.Rect(0, 0, 24, 24)))
	l.points("small.yaml", l.options("only=omp-l"))
	l.must(replot())

	// Version 1 had no column for the sizes.
	sizes := regexp.MustCompile(`(?m)(,[^,]*){3}$`)
	l.write("out/points.csv", sizes.ReplaceAll([]byte(strings.TrimSpace(l.read("out/points.csv"))), nil))
	if err := replot(); err == nil || !strings.Contains(err.Error(), "this run did not store") {
		t.Errorf("got %v", err)
	}
}

func TestAManifestMayBeRepeatedUnderVariantsWithOtherData(t *testing.T) {
	l := newLab(t)
	l.must(l.open("small.yaml", l.options()).Freeze(l.path("plan.json")))
	l.open("plan.json", l.options("variants=[{label: other, test: sample-test}]"))
}

func TestTheBestReadingIsTheLastVariantOfTheStudy(t *testing.T) {
	l := newLab(t)
	o := l.options("train=sample-train", "test=sample-test", "images=1", "crop=16", "patches=500",
		"panels=[{gamma: 1}]", "seeds=[1]", "tuning.mosaic=16", "only=rdomp,gvcsr")
	best, err := experiments.Open(t.Context(), "best-reading", o)
	l.must(err)
	l.must(best.Compute(t.Context(), experiments.AllStages, experiments.Shard{}))
	study, err := experiments.Open(t.Context(), "sensitivity", o)
	l.must(err)
	cells, err := study.Cells(t.Context())
	l.must(err)
	// A tuning's key holds the whole reading. A coding's also says whether the report shows its picture.
	cells = slices.DeleteFunc(cells, func(c experiments.Cell) bool {
		return c.Stage == experiments.Code || !strings.HasPrefix(c.Name, "Best joint")
	})
	if len(cells) != 2 || slices.ContainsFunc(cells, func(c experiments.Cell) bool { return !c.Cached }) {
		t.Errorf("the variant has these cells: %v", cells)
	}
}

func TestTheFigureOfATimingShowsSeconds(t *testing.T) {
	l := newLab(t)
	l.write("times.yaml", []byte(`{kind: timing, train: sample-train, gamma: 1, patches: 300, repeats: 1,
dictionary: {params: {iterations: 1}}, methods: {mod: {reference: 0.59}}}`))
	l.points("times.yaml", l.options())
	figure := l.read("out/times.svg")
	for _, text := range []string{">Seconds per iteration<", ">update<", ">in the paper<"} {
		if !strings.Contains(figure, text) {
			t.Errorf("the figure lacks %s", text)
		}
	}
}

func TestAMethodsOwnPatchesGiveTheNumbersOfAPanelWithAsMany(t *testing.T) {
	l := newLab(t)
	points := func(set string) string {
		return numbers(l.records("small.yaml", "only=omp-l", set), func(results.Record) bool { return true })
	}
	own, panels := points("methods.omp-l.dictionary.patches=150"), points("patches=150")
	if own != panels || own == points("seed=1") {
		t.Errorf("got\n%swant\n%s", own, panels)
	}
}

func TestTheOrderOfTheAtomsChangesOnlyTheRate(t *testing.T) {
	l := newLab(t)
	at := func(order string) results.Record {
		return l.records("small.yaml", "only=omp-l", "methods.omp-l.dictionary={basis: dct, order: "+order+"}")[0]
	}
	if smoothest, given := at("smoothest"), at("given"); smoothest.BPP == given.BPP ||
		math.Abs(smoothest.PSNR-given.PSNR) > 0.01 {
		t.Errorf("got %+v and %+v", smoothest, given)
	}
}
