package main

import (
	"testing"

	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/datasets"
	"gvcsr/internal/features/scenetest"
)

func TestTrainingShortensOtherImages(t *testing.T) {
	photos := []datasets.Image{{Gray: scenetest.Scene(1, 200, 200)}, {Gray: scenetest.Scene(2, 200, 200)}}
	length := func(rounds ...round) int {
		trained, err := train(t.Context(), photos, rounds)
		if err != nil {
			t.Fatal(err)
		}
		settings := pipeline.Settings{Step: 24 * 64, Tables: predictive.NewTables(trained.prior, trained.atoms)}
		file, _, err := pipeline.Encode(t.Context(), []pipeline.Image{{Name: "other", Gray: scenetest.Scene(3, 64, 64)}}, settings)
		if err != nil {
			t.Fatal(err)
		}
		return len(file.Entries[0].Payload)
	}
	if before, after := length(), length(round{136, predictive.Both, true}); after >= before {
		t.Errorf("%d bytes before training and %d after", before, after)
	}
}
