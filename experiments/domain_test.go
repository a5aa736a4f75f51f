package experiments_test

import (
	"encoding/csv"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gvcsr/experiments"
	"gvcsr/results"
)

const domains = `train: sample-train
test: ./photos
patch: 4
gamma: 2
patches: 500
dictionary: {params: {sparsity: 2, iterations: 2}}
tuning: {mosaic: 256, rates: [0.5, 1, 2]}
methods:
  pixel: &omp {coder: omp-e, sweep: {error: [100, 400, 1600]}}
  wavelet: {<<: *omp, domain: wavelet}
  dct: {<<: *omp, dictionary: {basis: dct}}
`

func (l *lab) psnrs(out, method string) (psnrs []float64) {
	run, err := results.Load(out)
	l.must(err)
	for _, r := range run.Records {
		if r.Method == method {
			psnrs = append(psnrs, r.PSNR)
		}
	}
	return psnrs
}

func TestADomainHoldsWhereverItIsWritten(t *testing.T) {
	l := newLab(t)
	l.photo("thin.png", samplePhoto(t, 0).SubImage(image.Rect(0, 0, 1, 43)))
	_, mixed := l.runSpec(domains)
	_, whole := l.runSpec(domains, "domain=wavelet")
	for file, want := range map[string]string{
		"bd.md":      "In the wavelet domain (γ = 2): pixel; wavelet; ",
		"points.csv": "domain=wavelet", "manifest.json": "domain=wavelet",
	} {
		if text, _ := os.ReadFile(filepath.Join(whole, file)); !strings.Contains(string(text), want) {
			t.Errorf("%s does not say %q", file, want)
		}
	}
	want := l.psnrs(mixed, "wavelet")
	if got := l.psnrs(whole, "pixel"); len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("for the spec %v, but for a method %v", got, want)
	}
	if slices.Equal(l.psnrs(mixed, "pixel"), want) {
		t.Error("the domains share their results")
	}
	_, panels := l.runSpec(domains, "only=pixel", "panels=[{}, {domain: wavelet}]")
	if got := l.psnrs(panels, "pixel"); !slices.Equal(got, slices.Concat(l.psnrs(mixed, "pixel"), want)) {
		t.Errorf("for two panels %v", got)
	}
	_, basis := l.runSpec(domains, "only=pixel", "dictionary.basis=dct")
	if got, want := l.psnrs(basis, "pixel"), l.psnrs(mixed, "dct"); !slices.Equal(got, want) {
		t.Errorf("with the spec's basis %v, but with a method's %v", got, want)
	}
}

func TestABasisAndALearnerReplaceEachOtherInEveryLayer(t *testing.T) {
	l := newLab(t)
	l.write("base.yaml", []byte(domains+"quick: {dictionary: {params: {iterations: 1}}}\n"+
		"fallback: {dictionary: {params: {iterations: 1}}}"))
	_, out := l.runSpec(domains)
	learned, fixed := l.psnrs(out, "pixel"), l.psnrs(out, "dct")
	for _, c := range []struct {
		spec, set string
		want      []float64
	}{
		{"extends: base.yaml\ndictionary: {basis: dct}", "seed=1", fixed},
		{domains + "quick: {dictionary: {basis: dct}}", "seed=1", learned},
		{domains + "panels: [{dictionary: {learner: ksvd}}]", "dictionary.basis=dct", fixed},
		{domains + "panels: [{dictionary: {basis: dct}}]", "dictionary.learner=ksvd", learned},
	} {
		_, out := l.runSpec(c.spec, "only=pixel", c.set)
		if got := l.psnrs(out, "pixel"); len(got) == 0 || !slices.Equal(got, c.want) {
			t.Errorf("%s with %s: got %v, want %v", strings.TrimPrefix(c.spec, domains), c.set, got, c.want)
		}
	}
}

func TestALadderSaysWhichRungsItPassesOver(t *testing.T) {
	l := newLab(t)
	_, out := l.runSpec(domains, "kind=ladder", "rungs=dct,pixel,wavelet", "only=dct,wavelet")
	rungs, err := os.ReadFile(filepath.Join(out, "rungs.md"))
	l.must(err)
	if want := "wavelet is set against dct, since the rungs between"; !strings.Contains(string(rungs), want) {
		t.Errorf("want %q in %s", want, rungs)
	}
}

func TestFaultsOfDomainsBasesAndTheirKinds(t *testing.T) {
	l := newLab(t)
	l.write("domains.yaml", []byte(strings.Replace(domains, "tuning:", "#", 1))) // which kind optimum refuses
	for want, sets := range map[string][]string{
		"must be a power of two":                {"patch=6"},
		"file is for the pixel domain":          {"dictionary.file=D.npy"},
		"has an atom for each pixel":            {"methods.dct.dictionary.gamma=2"},
		"a basis has no use for learner":        {"methods.dct.dictionary.learner=odl"},
		"needs more than 20 atoms":              {"methods.dct.dictionary.basis=overcomplete-dct", "gamma=1"},
		`no method is named "wavlet"`:           {"kind=ladder", "rungs=[pixel, wavlet]"},
		"kind ladder needs rungs":               {"kind=ladder", "rungs=[]"},
		`-set rivals: no method is named "dtc"`: {"kind=ladder", "rungs=pixel,wavelet", "rivals=dtc", "bpp_range=0.2,1"},
		"lists the method pixel twice":          {"kind=ladder", "rungs=[pixel]", "rivals=[pixel]"},
		"bpp_range: want the lower":             {"kind=ladder", "rungs=[pixel]", "bpp_range=[1, 0.2]"},
		"32 atoms are too many":                 {"kind=optimum"},
		"its coder has no alpha":                {"kind=optimum", "gamma=1"},
	} {
		_, err := experiments.Open(t.Context(), l.path("domains.yaml"), l.options(sets...))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", sets, err, want)
		}
	}
}

// column returns the numbers under a heading of a run's table.
func (l *lab) column(out, table, heading string) (numbers []float64) {
	file, err := os.Open(filepath.Join(out, table+".csv"))
	l.must(err)
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	l.must(err)
	for _, row := range rows[1:] {
		if number, err := strconv.ParseFloat(row[slices.Index(rows[0], heading)], 64); err == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

func TestARungGainsTheMeanOfItsImagesOwnDeltas(t *testing.T) {
	l := newLab(t)
	_, out := l.runSpec(domains+`kind: ladder
rungs: [pixel, wavelet]
rivals: [dct]
claims: [{text: It gains, method: wavelet, against: pixel, measure: bd-rate, by_image: true}]`, "test=sample-six", "crop=48")
	own := l.column(out, "per-image", "BD-rate (%)") // of wavelet and dct, image by image
	got := l.column(out, "rungs", "BD-rate (%)")
	if want := (own[0] + own[2] + own[4] + own[6] + own[8] + own[10]) / 6; len(got) != 1 || math.Abs(got[0]-want) > 0.06 {
		t.Fatalf("got %v, want %v", got, want)
	}
	claims, err := os.ReadFile(filepath.Join(out, "claims.md"))
	l.must(err)
	rungs, err := os.ReadFile(filepath.Join(out, "rungs.md"))
	l.must(err)
	interval := regexp.MustCompile(`\\\[[-+].*?\]`).Find(rungs)
	want := fmt.Sprintf("images’ mean BD-rate %s%% %s", results.SignedText(got[0], 1), interval)
	if interval == nil || !strings.Contains(string(claims), want) {
		t.Errorf("want %q in %s", want, claims)
	}
}

func TestOnlyAWholeSearchHasNoGap(t *testing.T) {
	l := newLab(t)
	_, out := l.runSpec(`{kind: optimum, train: sample-train, test: ./photos, patch: 3, gamma: 1.3333333, patches: 500,
dictionary: {params: {sparsity: 2, iterations: 2}},
methods: {omp-p: {params: {alpha: 10}}, gvcsr-beam: {params: {alpha: 10, width: 1024}}}}`)
	if gaps := l.column(out, "gaps", "Mean (%)"); len(gaps) != 2 || gaps[0] < 0.1 || gaps[1] != 0 {
		t.Errorf("OMP and a beam that holds every support have the gaps %v", gaps)
	}
}
