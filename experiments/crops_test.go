package experiments_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gvcsr/experiments"
	"gvcsr/internal/manifest"
)

func TestCropsHaveLikeRates(t *testing.T) {
	for name, c := range map[string]struct {
		spec    string
		methods int
	}{
		"coders and a codec": {`
train: sample-train
test: sample-test
images: 4
crop: 128
gamma: 1
patches: 1000
dictionary: {params: {sparsity: 3, iterations: 1}}
tuning: {mosaic: 128, steps: {from: 8, to: 80, count: 8}, rates: [0.3, 0.7, 1.5]}
methods:
  omp-e: {sweep: {error: {from: 1000, to: 20000, count: 6}}}
  omp-l: {sweep: {sparsity: [1, 2, 3, 5, 8, 12, 16, 20]}}
  rdomp: {sweep: {step: [8, 20, 60]}}
  jpeg: {codec: jpeg, settings: [5, 30, 85]}
`, 4},
		"a set": {`
kind: sets
test: sample-test
images: 4
crop: 128
methods:
  jpeg: {settings: [20, 40, 70]}
  set-predictive: {settings: [8, 50]}
`, 2},
	} {
		t.Run(name, func(t *testing.T) {
			galleries := map[string][]manifest.Picture{}
			for _, p := range runForPictures(t, c.spec) {
				if p.Method != "" {
					galleries[p.Group] = append(galleries[p.Group], p)
				}
			}
			if len(galleries) != 3 {
				t.Errorf("%d images have crops", len(galleries))
			}
			for image, crops := range galleries {
				for _, a := range crops {
					alike := slices.DeleteFunc(slices.Clone(crops), func(b manifest.Picture) bool {
						return max(a.BPP/b.BPP, b.BPP/a.BPP) > 1.1
					})
					if len(alike) != c.methods {
						t.Errorf("%s: %d of %d methods have a crop like %q", image, len(alike), c.methods, a.Label)
					}
				}
			}
		})
	}
}

func runForPictures(t *testing.T, spec string) []manifest.Picture {
	path, out := filepath.Join(t.TempDir(), "crops.yaml"), t.TempDir()
	if err := os.WriteFile(path, []byte(spec), 0o666); err != nil {
		t.Fatal(err)
	}
	e, err := experiments.Open(t.Context(), path, experiments.Options{Out: out})
	if err == nil {
		err = e.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	m, err := manifest.Read(filepath.Join(out, manifest.FileName))
	if err != nil {
		t.Fatal(err)
	}
	return m.Pictures
}
