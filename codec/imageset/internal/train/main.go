// Command train makes the tables of the predictive mode, its prior and its
// dictionary, from a folder of photos:
//
//	go run ./codec/imageset/internal/train PHOTOS codec/imageset/internal/predictive/tables
//
// Each round codes views rendered from the photos with the tables so far, and fits
// new tables to what the encoder chose. The tables are part of the format, so
// replacing them needs a new format version.
package main

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/datasets"
	"gvcsr/internal/atomicfile"
	"gvcsr/sparse"
)

// rounds gives the side of the views in each round. Early rounds only need to
// bring the encoder's choices near their final ones.
var rounds = []int{96, 128, 160}

// steps are dealt to the photos in turn.
var steps = [...]int{12, 30, 18, 44, 8, 22, 15}

func main() {
	log.SetFlags(0)
	if n := dsp.P("side", 0); n > 0 {
		rounds = []int{n}
	}
	if err := run(context.Background(), os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) != 2 {
		return errors.New("usage: train PHOTOS TABLES")
	}
	photos, err := datasets.ReadImages(ctx, args[0])
	if err != nil {
		return err
	}
	t, err := train(ctx, photos, rounds)
	if err != nil {
		return err
	}
	for name, values := range map[string][]int16{"prior.bin": t.prior, "atoms.bin": t.atoms} {
		data, err := binary.Append(nil, binary.LittleEndian, values)
		if err != nil {
			return err
		}
		if err := atomicfile.Write(filepath.Join(args[1], name), data); err != nil {
			return err
		}
	}
	return nil
}

type tables struct{ prior, atoms []int16 }

func train(ctx context.Context, photos []datasets.Image, sides []int) (t tables, err error) {
	t.atoms = firstAtoms()
	for round, side := range sides {
		var seen record
		settings := pipeline.Settings{Tables: predictive.NewTables(t.prior, t.atoms), Probe: predictive.Probe{Bit: seen.addBit, Tile: seen.addTile}}
		if dsp.P("side", 0) > 0 {
			settings.Tables = nil
		}
		for i, photo := range photos {
			var set []pipeline.Image
			for k, view := range views(photo.Gray, side, uint64(round*len(photos)+i)) {
				set = append(set, pipeline.Image{Name: fmt.Sprint(k), Gray: view})
			}
			seen.step = steps[(i+round)%len(steps)]
			settings.Step = seen.step * container.StepUnit
			// One job keeps the record in one order.
			if _, _, err := pipeline.Encode(sparse.WithJobs(ctx, 1), set, settings); err != nil {
				return t, err
			}
		}
		log.Printf("round %d: %d bits, %d tiles", round+1, len(seen.bits), len(seen.tiles)/tileArea)
		t.prior = seen.fitPrior()
		// The last round leaves the atoms alone, since the prior has learned their odds.
		if round < len(sides)-1 {
			if t.atoms, err = seen.fitAtoms(ctx, t.atoms); err != nil {
				return t, err
			}
		}
		if dsp.P("side", 0) > 0 {
			t.atoms = predictive.Atoms()
		}
	}
	return t, nil
}
