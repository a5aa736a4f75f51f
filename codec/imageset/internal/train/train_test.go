package main

import (
	"context"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/pipeline"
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
	cost := func() (float64, *modelSet) {
		set, err := readModels(out)
		if err != nil {
			t.Fatal(err)
		}
		r, err := pipeline.Encode(t.Context(), 1, func(context.Context, int) (pipeline.Photo, error) {
			return pipeline.Photo{Name: "other", Pixels: format.Pixels{Gray: testkit.Scene(3, 64, 64)}}, nil
		}, pipeline.Settings{Step: step * 64, Training: set.training()})
		if err != nil {
			t.Fatal(err)
		}
		return 64*64*r.MSE[0] + 0.1*step*step*8*float64(r.Bytes), set
	}
	before, _ := cost()
	rounds := []round{{side: 96, intra: 5, contexts: 5, lumaFilter: 3}}
	if err := run(t.Context(), []string{"-o", out, photos}, rounds); err != nil {
		t.Fatal(err)
	}
	if listed := readCredits(t, out); len(listed) != 1 || listed[0][1] != "scene.png" {
		t.Errorf("the photos are listed as %q", listed)
	}
	after, set := cost()
	if after >= before || set.Filters[0] == nil || set.Level == nil || set.Intra[0] == nil {
		t.Errorf("the cost went from %.0f to %.0f, with %d models", before, after, len(set.Files()))
	}
}
