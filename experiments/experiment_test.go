package experiments_test

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gvcsr/datasets"
	"gvcsr/experiments"
	"gvcsr/results"
)

const small = `train: sample-train
test: ./photos
gamma: 1
patches: 600
dictionary: {params: {sparsity: 3, iterations: 2}}
tuning: {mosaic: 64, steps: [12, 40], rates: [0.4, 1]}
methods:
  omp-l: {sweep: {sparsity: [1, 4]}}
  gvcsr: {sweep: {alpha: [40, 400]}}
  rdomp: {sweep: {step: [20, 60]}}
claims: [{text: GVCSR wins, method: gvcsr}]
`

// A lab is a folder with a spec, two photos and a cache.
type lab struct {
	*testing.T
	dir     string
	notices []string
}

func (*lab) Begin(string, int64)  {}
func (*lab) Advance(int64)        {}
func (*lab) End()                 {}
func (l *lab) Notice(text string) { l.notices = append(l.notices, text) }

func newLab(t *testing.T) *lab {
	t.Helper()
	t.Parallel()
	l := &lab{T: t, dir: t.TempDir()}
	l.write("small.yaml", []byte(small))
	l.photo("a.png", samplePhoto(t, 0))
	l.photo("b.png", samplePhoto(t, 1))
	return l
}

func samplePhoto(t *testing.T, i int) *image.Gray {
	t.Helper()
	d, err := datasets.Open("", datasets.SampleTest)
	if err != nil {
		t.Fatal(err)
	}
	d.Files = d.Files[i : i+1]
	images, err := d.Load(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return images[0].CentreCrop(61, 43).Gray
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) path(name string) string { return filepath.Join(l.dir, name) }

func (l *lab) write(name string, data []byte) {
	l.must(os.MkdirAll(filepath.Dir(l.path(name)), 0o777))
	l.must(os.WriteFile(l.path(name), data, 0o666))
}

func (l *lab) read(name string) string {
	data, err := os.ReadFile(l.path(name))
	l.must(err)
	return string(data)
}

func (l *lab) photo(name string, img image.Image) {
	var file bytes.Buffer
	l.must(png.Encode(&file, img))
	l.write("photos/"+name, file.Bytes())
}

func (l *lab) options(set ...string) experiments.Options {
	return experiments.Options{Out: l.path("out"), Cache: l.path("cache"), Data: l.dir, Set: set, Progress: l}
}

func (l *lab) open(source string, o experiments.Options) *experiments.Experiment {
	l.Helper()
	e, err := experiments.Open(l.Context(), l.path(source), o)
	l.must(err)
	return e
}

// points runs a spec and returns its points.csv.
func (l *lab) points(source string, o experiments.Options) string {
	l.Helper()
	l.must(l.open(source, o).Run(l.Context()))
	return l.read("out/points.csv")
}

func (l *lab) uncached(source string, set ...string) []string {
	cells, err := l.open(source, l.options(set...)).Cells(l.Context())
	l.must(err)
	var names []string
	for _, c := range cells {
		if !c.Cached {
			names = append(names, c.Name)
		}
	}
	return names
}

func (l *lab) said(text string) bool {
	return slices.ContainsFunc(l.notices, func(n string) bool { return strings.Contains(n, text) })
}

func TestPointsDoNotDependOnHowTheWorkIsSplit(t *testing.T) {
	l := newLab(t)
	alone := l.options()
	alone.Cache, alone.Jobs = "", 1
	want := l.points("small.yaml", alone)
	if rows := strings.Count(want, "\n"); rows != 1+3*2*2 {
		t.Fatalf("%d rows:\n%s", rows, want)
	}
	for _, stages := range [][]experiments.Stage{{experiments.AllStages}, experiments.Stages()} {
		l.must(os.RemoveAll(l.path("cache")))
		l.must(l.open("small.yaml", l.options()).Freeze(l.path("plan.json")))
		for _, stage := range stages {
			for i := range 3 {
				if len(l.uncached("small.yaml")) == 0 {
					t.Fatalf("shard %d of stage %q has nothing left to do", i+1, stage)
				}
				l.must(l.open("plan.json", l.options()).Compute(t.Context(), stage, experiments.Shard{Index: i + 1, Count: 3}))
			}
		}
		if left := l.uncached("small.yaml"); left != nil {
			t.Errorf("the shards left %q", left)
		}
		if got := l.points("plan.json", l.options()); got != want {
			t.Errorf("stages %q gave\n%s\nwant\n%s", stages, got, want)
		}
	}
}

func TestCacheIsByContent(t *testing.T) {
	l := newLab(t)
	l.must(l.open("small.yaml", l.options()).Compute(t.Context(), experiments.AllStages, experiments.Shard{}))
	l.must(os.Rename(l.path("photos/b.png"), l.path("photos/c.png")))
	l.write("other.yaml", []byte("extends: small.yaml\nplots: sparsity-distortion\nmethods: {gvcsr: {label: G, params: {rho: 1.20}}}"))
	if left := l.uncached("other.yaml"); left != nil {
		t.Errorf("new names and a spelled-out default invalidated %q", left)
	}
	for _, c := range []struct {
		set, only string
		want      int
	}{
		{"methods.gvcsr.params.rho=1.3", "gvcsr", 1 + 4 + 3},
		{"seed=2", "", 1 + 3*8},
		{"crop=40", ".png", 3 * (4 + 3)},
	} {
		left := l.uncached("small.yaml", c.set)
		if len(left) != c.want || slices.ContainsFunc(left, func(name string) bool { return !strings.Contains(name, c.only) }) {
			t.Errorf("%s invalidated %q", c.set, left)
		}
	}
	l.photo("c.png", samplePhoto(t, 2))
	if left := l.uncached("small.yaml"); len(left) != 3*(2+1) || !strings.HasSuffix(left[0], "c.png") {
		t.Errorf("a changed image invalidated %q", left)
	}
}

func TestDamagedCacheGivesTheSameNumbers(t *testing.T) {
	l := newLab(t)
	want := l.points("small.yaml", l.options())
	l.must(fs.WalkDir(os.DirFS(l.dir), "cache", func(name string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() {
			entry := []byte(l.read(name))
			entry[len(entry)-3] ^= 1
			l.write(name, entry)
		}
		return err
	}))
	if got := l.points("small.yaml", l.options()); got != want || !l.said("damaged cache entry") {
		t.Errorf("got\n%s\nwant\n%s\nnotices %q", got, want, l.notices)
	}
	if left := l.uncached("small.yaml"); left != nil {
		t.Errorf("not repaired: %q", left)
	}
}

func TestTuningNeverSeesTestImages(t *testing.T) {
	l := newLab(t)
	l.points("small.yaml", l.options())
	want := l.read("out/settings.csv")
	l.photo("a.png", image.NewGray(image.Rect(0, 0, 1, 1)))
	l.photo("b.png", image.NewGray(image.Rect(0, 0, 20, 9)))
	fresh := l.options()
	fresh.Cache = ""
	l.points("small.yaml", fresh)
	// Flat images add a column of warnings.
	if got := l.read("out/settings.csv"); !slices.EqualFunc(strings.Split(got, "\n"), strings.Split(want, "\n"), strings.HasPrefix) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	run, err := results.Load(l.path("out"))
	l.must(err)
	for _, r := range run.Records {
		if !math.IsInf(r.UnquantisedPSNR, 1) || r.Nonzeros != 0 || !(r.BPP > 0) {
			t.Errorf("a black image gave %+v", r)
		}
	}
}

func TestAMethodsOwnRates(t *testing.T) {
	l := newLab(t)
	points := l.points("small.yaml", l.options("methods.rdomp.rates=[0.4]"))
	const images = 2
	if own, other := strings.Count(points, ",rdomp,"), strings.Count(points, ",omp-l,"); own != images || other != 2*images {
		t.Errorf("rdomp has %d rows and omp-l %d; want one point and two:\n%s", own, other, points)
	}
}

func TestCheck(t *testing.T) {
	l := newLab(t)
	if err := l.open("small.yaml", l.options()).Check(t.Context()); err == nil || !strings.Contains(err.Error(), "-update") {
		t.Errorf("without golden numbers: %v", err)
	}
	l.must(l.open("small.yaml", l.options()).Update(t.Context()))
	l.must(l.open("small.yaml", l.options()).Check(t.Context()))
	if _, err := os.Stat(l.path("cache")); err == nil {
		t.Error("a check used the cache")
	}
	for _, set := range []string{"methods.gvcsr.params.rho=1.19", "methods.rdomp=null", "images=1"} {
		if err := l.open("small.yaml", l.options(set)).Check(t.Context()); !errors.Is(err, experiments.ErrRegression) {
			t.Errorf("%s: %v", set, err)
		}
	}
	if junit := l.read("out/check.xml"); !strings.Contains(junit, "<failure") {
		t.Errorf("check.xml: %s", junit)
	}
}

func TestUpdateReplacesOnlyGoldenNumbers(t *testing.T) {
	l := newLab(t)
	o := l.options("only=omp-l")
	o.Golden = l.path("small.yaml")
	if err := l.open("small.yaml", o).Update(t.Context()); err == nil || l.read("small.yaml") != small {
		t.Errorf("updating the spec itself: %v", err)
	}
	l.write("old.csv", []byte("gvcsr-golden,1\n<<<<<<< HEAD\n"))
	o.Golden = l.path("old.csv")
	l.must(l.open("small.yaml", o).Update(t.Context()))
}

func TestARerunLeavesNoStaleOutputs(t *testing.T) {
	l := newLab(t)
	l.points("small.yaml", l.options("plots=rate-distortion,sparsity-distortion"))
	l.write("out/curves/mine.json", nil)
	stale := []string{
		"claims-details.md", "bd-sparsity.tex", "small-sparsity-distortion.pdf",
		"curves/gvcsr_gamma-1.json", "pictures/crop-10.png",
	}
	for _, name := range stale {
		l.read("out/" + name)
	}
	const overlay = "curves/rdomp_gamma-1.json"
	l.points("small.yaml", l.options("only=omp-l", "overlays.file="+l.path("out/"+overlay)))
	for _, name := range stale {
		if _, err := os.Stat(l.path("out/" + name)); err == nil {
			t.Errorf("%s is left from the earlier run", name)
		}
	}
	for _, name := range []string{"bd.md", "small.pdf", "curves/omp-l_gamma-1.json", "pictures/crop-02.png", "curves/mine.json", overlay} {
		l.read("out/" + name)
	}
}

func TestRepeatAndReplot(t *testing.T) {
	l := newLab(t)
	l.write("peer.json", []byte(`{"name": "Peer", "results": {"bpp": [0.1, 1, 3], "psnr-y": [20, 30, 40]}}`))
	l.write("more.yaml", []byte("extends: small.yaml\noverlays: {file: peer.json}"))
	want := l.points("more.yaml", l.options("seed=5"))
	l.must(os.Remove(l.path("small.yaml")))
	fresh := l.options()
	fresh.Cache = ""
	if got := l.points("out/manifest.json", fresh); got != want {
		t.Errorf("the repeat gave\n%s\nwant\n%s", got, want)
	}

	l.photo("b.png", samplePhoto(t, 2))
	if _, err := experiments.Open(t.Context(), l.path("out/manifest.json"), fresh); err == nil || !strings.Contains(err.Error(), "b.png in dataset") {
		t.Errorf("repeating with a changed image: %v", err)
	}

	l.must(errors.Join(os.RemoveAll(l.path("photos")), os.Remove(l.path("peer.json"))))
	l.must(experiments.Replot(t.Context(), l.path("out"), experiments.Options{Out: l.path("again")}))
	for _, name := range []string{"more.svg", "bd.csv", "report.html"} {
		if got := l.read("again/" + name); got != l.read("out/"+name) || !strings.Contains(got, "Peer") {
			t.Errorf("the replot's %s differs, or lacks the overlay", name)
		}
	}

	viewed := l.options("figures=[{name: two, methods: [omp-l, rdomp]}]")
	l.must(experiments.Replot(t.Context(), l.path("out"), viewed))
	if err := experiments.Replot(t.Context(), l.path("out"), l.options("seed=6")); err == nil {
		t.Error("a replot took a key that would change the measurements")
	}
	if svg := l.read("out/two.svg"); !strings.Contains(svg, "RDOMP") || strings.Contains(svg, "GVCSR") {
		t.Error("the view does not show just its methods")
	}
}

func TestBadDataIsRefusedBeforeWork(t *testing.T) {
	l := newLab(t)
	var file bytes.Buffer
	l.must(png.Encode(&file, image.NewGray(image.Rect(0, 0, 256, 256))))
	l.write("flat/black.png", file.Bytes())
	l.write("cut/half.png", file.Bytes()[:file.Len()/2])
	for set, want := range map[string]string{
		"train=" + l.path("flat"):                     "patches are flat",
		"test=" + l.path("cut"):                       "half.png",
		"test=" + l.path("photos/a.png"):              "a dataset is a folder",
		"test=kodac":                                  `did you mean "kodak"`,
		"test=./nowhere":                              "nowhere",
		"train=[flat, flat]":                          "twice",
		"dictionary.file=none.npy":                    "none.npy",
		"overlays={file: no.json}":                    "no.json",
		"methods.mine={program: {command: [./none]}}": "none",
	} {
		_, err := experiments.Open(t.Context(), l.path("small.yaml"), l.options(set))
		if _, invalid := errors.AsType[*experiments.InvalidError](err); !invalid || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an InvalidError with %q", set, err, want)
		}
	}
}

func TestFallbackMarksEveryOutput(t *testing.T) {
	l := newLab(t)
	l.write("absent.yaml", []byte("extends: small.yaml\ntest: kodak\nfallback: {test: sample-test, crop: 32}"))
	l.points("absent.yaml", l.options())
	l.points("out/manifest.json", l.options())
	for _, name := range []string{"absent.svg", "bd.md", "settings.md", "manifest.json", "report.html"} {
		if !strings.Contains(l.read("out/"+name), "Fallback") {
			t.Errorf("%s is not marked", name)
		}
	}
	if !l.said("gvcsr fetch") {
		t.Errorf("notices: %q", l.notices)
	}
}

func TestManualsExampleIsValid(t *testing.T) {
	l := newLab(t)
	manual, err := os.ReadFile("../docs/tasks/spec.md")
	l.must(err)
	_, example, _ := strings.Cut(string(manual), "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	l.write("example.yaml", []byte(example))
	if len(l.uncached("example.yaml")) == 0 {
		t.Error("the example has no work")
	}
}

func TestChangedADMMIsNotDrawnAsThePapers(t *testing.T) {
	l := newLab(t)
	for rho, apart := range map[string]bool{"1.2": false, "1.1": true} {
		l.points("small.yaml", l.options("only=gvcsr", "methods.gvcsr.params.rho="+rho, "plots=quality-time"))
		for _, name := range []string{"small.svg", "bd.md"} {
			if got := strings.Contains(l.read("out/"+name), "GVCSR, changed"); got != apart {
				t.Errorf("rho %s: named apart in %s is %v", rho, name, got)
			}
		}
	}
}

func TestSetsGoOnWithoutAProgram(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	l := &lab{T: t, dir: t.TempDir()}
	l.write("sets.yaml", []byte("{kind: sets, test: sample-views, images: 2, crop: 48, methods: {jpeg: {}, set-predictive: {settings: [10, 40]}}}"))
	l.points("sets.yaml", l.options())
	run, err := results.Load(l.path("out"))
	l.must(err)
	points := results.MeanCurve(run.Records, "sample-views", "set-predictive", results.RateDistortion()).Points
	if len(run.Records) != 4 || len(points) != 2 || points[0].Y >= points[1].Y {
		t.Errorf("records: %v", run.Records)
	}
	for _, name := range []string{"sets.svg", "bd.md", "manifest.json"} {
		if !strings.Contains(l.read("out/"+name), "libjpeg-turbo-progs") {
			t.Errorf("%s does not name the missing package", name)
		}
	}
}

func TestTimedCellsAreNeverCached(t *testing.T) {
	l := newLab(t)
	l.write("timing.yaml", []byte("{kind: timing, train: sample-train, gamma: 1, patches: 500, repeats: 2, dictionary: {params: {iterations: 2}}, methods: {mod: {reference: 0.59}, sgk: {}}}"))
	l.points("timing.yaml", l.options())
	want := []string{"γ = 1 / mod / repeat 1", "γ = 1 / sgk / repeat 1", "γ = 1 / mod / repeat 2", "γ = 1 / sgk / repeat 2"}
	if left := l.uncached("timing.yaml"); !slices.Equal(left, want) {
		t.Errorf("to do: %q", left)
	}
	run, err := results.Load(l.path("out"))
	l.must(err)
	if len(run.Timings) != 2*len(want) || slices.ContainsFunc(run.Timings, func(t results.Timing) bool { return !(t.Seconds > 0) }) {
		t.Errorf("timings: %v", run.Timings)
	}
}
