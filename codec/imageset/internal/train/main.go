// Command train makes the models of the predictive mode from folders of photos:
//
//	go run ./codec/imageset/internal/train -o DIR [-rounds FIRST-LAST] PHOTOS...
//
// It lists the photos with their hashes in DIR/images.csv. codec/imageset/MODELS.md names those of the built-in models.
//
// Each round codes crops of the photos, and views rendered from them, with the models that DIR
// holds so far, and fits some of those anew to what the encoder did. All is seeded.
//
// Stored sets need the models that they were coded with. So new ones go into a new folder of format/models, under
// the next id; only pruner.bin, in package search, may be replaced.
//
// recorder.go gathers the samples, networks.go states what each network learns, and descent.go fits it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
)

// A round codes a still and a set for each photo. It refits the priors, and each model that it gives steps.
type round struct {
	side int // of a still; the views of a set have half that

	// These count steps of descent. The contexts are the three context networks.
	pruner, intra, contexts, lumaFilter, chromaFilter int
}

// schedule starts with what the search needs. Each model changes what the encoder
// does, and so what the others should learn, which is why they take turns.
var schedule = []round{
	{side: 128},
	{side: 224, intra: 1500},
	{side: 128, pruner: 3000},
	{side: 384, intra: 3000, contexts: 8000, lumaFilter: 1200, chromaFilter: 800},
	{side: 256, pruner: 5000, contexts: 600},
	{side: 640, intra: 3000},
	{side: 768, intra: 7000},
	{side: 768, contexts: 8000, lumaFilter: 20000, chromaFilter: 7000},
	{side: 256, pruner: 6000},
	{side: 192},
	{side: 192, contexts: 500},
	{side: 704, contexts: 9000},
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
	_, err := fmt.Sscanf(*span, "%d-%d", &first, &last)
	if err != nil || first < 1 || last > len(rounds) || *dir == "" || flags.NArg() == 0 {
		return errors.New("usage: train -o DIR [-rounds FIRST-LAST] PHOTOS [PHOTOS]")
	}
	photos, credits, err := readPhotos(flags.Args())
	if err != nil {
		return err
	}
	set, err := readModels(*dir)
	if err != nil {
		return err
	}
	if err := addCredits(*dir, credits); err != nil {
		return err
	}
	var seen samples
	for n := first; n <= last; n++ {
		log.Printf("round %d", n)
		r, random := rounds[n-1], rand.New(rand.NewPCG(uint64(n), 0))
		if err := seen.gather(ctx, set, photos, r, random); err != nil {
			return err
		}
		if err := seen.fit(ctx, set, r, random); err != nil {
			return err
		}
		if err := set.write(*dir); err != nil {
			return err
		}
	}
	return nil
}
