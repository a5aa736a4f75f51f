package experiments_test

import (
	"path/filepath"
	"testing"

	"gvcsr/datasets"
	"gvcsr/internal/manifest"
)

func TestPublishedRunsReadOnlyWhatFetchAllGets(t *testing.T) {
	paths, _ := filepath.Glob("../results/published/*/manifest.json") // the pattern is well formed
	if len(paths) == 0 {
		t.Fatal("no run is published")
	}
	atHand := map[string]datasets.Info{}
	for _, info := range datasets.Catalogue() {
		if info.Pinned() || info.Bundled {
			atHand[info.Name] = info
		}
	}
	for _, path := range paths {
		m, err := manifest.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range m.Datasets {
			info, ok := atHand[d.Name]
			if !ok || d.Incomplete || d.InsteadOf != "" {
				t.Errorf("%s: %s is not a whole pinned dataset", path, d.Name)
			}
			for _, img := range d.Images {
				if !info.Accepts(img.Name, img.SHA256) {
					t.Errorf("%s: %s of %s is not the pinned image", path, img.Name, d.Name)
				}
			}
		}
	}
}
