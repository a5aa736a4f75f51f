package main

import (
	"context"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/testkit"
)

func TestTrainingLowersTheCostOfAnotherImage(t *testing.T) {
	const step = 24
	photos, out := t.TempDir(), t.TempDir()
	file, err := os.Create(filepath.Join(photos, "scene.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	if err := png.Encode(file, testkit.Scene(1, 200, 200)); err != nil {
		t.Fatal(err)
	}
	// cost is the squared error plus λ times the bits, under the models that out holds.
	cost := func() (float64, *models.Set) {
		set, err := models.Read(os.DirFS(out))
		if err != nil {
			t.Fatal(err)
		}
		r, err := pipeline.Encode(t.Context(), 1, func(context.Context, int) (pipeline.Photo, error) {
			return pipeline.Photo{Name: "other", Pixels: predictive.Pixels{Gray: testkit.Scene(3, 64, 64)}}, nil
		}, pipeline.Settings{Step: step * 64, Models: set})
		if err != nil {
			t.Fatal(err)
		}
		return 64*64*r.MSE[0] + 0.1*step*step*8*float64(int(r.Bytes)), set
	}
	before, _ := cost()
	if err := run(t.Context(), []string{"-o", out, photos}, []round{{side: 96, intra: 5, advisers: 5, lumaFilter: 3}}); err != nil {
		t.Fatal(err)
	}
	if after, set := cost(); after >= before || set.Filters[0] == nil || set.Level == nil || set.Intra[0] == nil {
		t.Errorf("the cost went from %.0f to %.0f, with %d models", before, after, len(set.Files()))
	}
}
