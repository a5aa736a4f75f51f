// Command train makes the models of the predictive mode from folders of photos:
//
//	go run ./codec/imageset/internal/train -o DIR [-rounds FIRST-LAST] PHOTOS...
//
// Each round codes crops of the photos, and views rendered from them, with the models that DIR
// holds so far, and fits some of those anew to what the encoder did. All is seeded. The files in
// package models are part of the format, so replacing them needs a new format version.
package main

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"image"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gvcsr/codec/imageset/internal/models"
	"gvcsr/datasets"
	"gvcsr/internal/fileio"
)

// A round codes a still and a set for each photo. It refits the priors, and each model that it gives steps.
type round struct {
	side int // of a still; the views of a set have half that

	cuts, intra, advisers, lumaFilter, chromaFilter int
}

// schedule starts with what the search needs. Each model changes what the encoder
// does, and so what the others should learn, which is why they take turns.
var schedule = []round{
	{side: 128},
	{side: 224, intra: 1500},
	{side: 128, cuts: 3000},
	{side: 384, intra: 3000, advisers: 8000, lumaFilter: 1200, chromaFilter: 800},
	{side: 256, cuts: 5000, advisers: 600},
	{side: 640, intra: 3000},
	{side: 768, intra: 7000},
	{side: 768, advisers: 8000, lumaFilter: 20000, chromaFilter: 7000},
	{side: 256, cuts: 6000},
	{side: 192},
	{side: 192, advisers: 500},
	{side: 704, advisers: 9000},
	{side: 256},
}

func main() {
	log.SetFlags(log.Ltime)
	if err := run(context.Background(), os.Args[1:], schedule); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string, rounds []round) error {
	flags := flag.NewFlagSet("train", flag.ContinueOnError)
	dir := flags.String("o", "", "read the models so far from `DIR`, and write them there after each round")
	span := flags.String("rounds", fmt.Sprint("1-", len(rounds)), "run only the rounds `FIRST-LAST`")
	if err := flags.Parse(args); err != nil {
		return err
	}
	var first, last int
	if _, err := fmt.Sscanf(*span, "%d-%d", &first, &last); err != nil || first < 1 || last > len(rounds) || *dir == "" || flags.NArg() == 0 {
		return errors.New("usage: train -o DIR [-rounds FIRST-LAST] PHOTOS [PHOTOS]")
	}
	photos, err := readPhotos(flags.Args())
	if err != nil {
		return err
	}
	set, err := models.Read(os.DirFS(*dir))
	if err != nil {
		return err
	}
	var seen harvest
	for n := first; n <= last; n++ {
		log.Printf("round %d", n)
		r, random := rounds[n-1], rand.New(rand.NewPCG(uint64(n), 0))
		if err := seen.gather(ctx, set, photos, r, random); err != nil {
			return err
		}
		if err := seen.fit(ctx, set, r, random); err != nil {
			return err
		}
		if err := write(*dir, set); err != nil {
			return err
		}
	}
	return nil
}

func readPhotos(folders []string) (photos []*image.RGBA, err error) {
	for _, folder := range folders {
		paths, err := filepath.Glob(filepath.Join(folder, "*.png"))
		if err != nil || len(paths) == 0 {
			return nil, fmt.Errorf("%s holds no PNG files", folder)
		}
		for _, path := range paths {
			photo, err := datasets.ReadOptions{Colour: true}.Read(datasets.File{Path: path})
			if err != nil {
				return nil, err
			}
			photos = append(photos, photo.RGB)
		}
	}
	return photos, nil
}

func write(dir string, set *models.Set) error {
	for name, words := range set.Files() {
		data, err := binary.Append(nil, binary.LittleEndian, words)
		if err != nil {
			return err
		}
		if err := fileio.Write(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return nil
}
