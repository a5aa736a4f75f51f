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
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/datasets"
	"gvcsr/internal/fileio/atomicfile"
	"gvcsr/sparse"
)

// A round codes views of every photo, and refits the prior.
type round struct {
	side      int
	residuals predictive.Residuals
	fitsAtoms bool
}

// schedule settles the atoms first. A round of tiles alone then teaches the prior
// their odds, so that the last rounds choose fairly between tiles and transforms.
var schedule = []round{
	{128, predictive.Both, true},
	{256, predictive.Both, true},
	{192, predictive.OnlyTiles, false},
	{192, predictive.Both, false},
	{352, predictive.Both, false},
}

// steps are dealt to the photos in turn.
var steps = [...]int{16, 40, 24, 56, 10, 30, 20}

func main() {
	log.SetFlags(0)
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
	t, err := train(ctx, photos, schedule)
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

func train(ctx context.Context, photos []datasets.Image, rounds []round) (t tables, err error) {
	t = tables{make([]int16, predictive.Features()), firstAtoms()}
	for n, r := range rounds {
		var seen record
		settings := pipeline.Settings{
			Tables:  predictive.NewTables(t.prior, t.atoms),
			Options: predictive.Options{Bit: seen.addBit, Tile: seen.addTile, Residuals: r.residuals},
		}
		for i, photo := range photos {
			var set []pipeline.Image
			for k, view := range views(photo.Gray, r.side, uint64(n*len(photos)+i)) {
				set = append(set, pipeline.Image{Name: fmt.Sprint(k), Gray: view})
			}
			seen.step = steps[(i+n)%len(steps)]
			settings.Step = seen.step * container.StepUnit
			// One job keeps the record in one order.
			if _, _, err := pipeline.Encode(sparse.WithJobs(ctx, 1), set, settings); err != nil {
				return t, err
			}
		}
		log.Printf("round %d: %d bits, %d tiles", n+1, len(seen.bits), len(seen.tiles)/tileArea)
		t.prior = seen.fitPrior(t.prior)
		if r.fitsAtoms {
			if t.atoms, err = seen.fitAtoms(ctx, t.atoms); err != nil {
				return t, err
			}
		}
	}
	return t, nil
}
