// Library learns a dictionary, codes a photo with three coders, and measures each by a real bitstream.
//
//	go run ./examples/library [IMAGE]
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/codec"
	"gvcsr/datasets"
	"gvcsr/metrics"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

const (
	patch = 8
	atoms = 256
	step  = 16 // of the quantiser
	seed  = 1
)

func main() {
	if err := run(context.Background(), os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer, paths []string) error {
	d, err := learn(ctx)
	if err != nil {
		return err
	}
	photos, err := load(ctx, datasets.SampleTest)
	if len(paths) > 0 {
		photos, err = datasets.ReadImages(ctx, paths...)
	}
	if err != nil {
		return err
	}
	photo := photos[0].Gray
	patches := codec.Split(photo, patch)

	// Any type with a Code method can stand in this list.
	for _, c := range []struct {
		name  string
		coder sparse.Coder
	}{
		{"omp-e", coders.OMPE{Error: 1500}},
		{"gvcsr", solvers.NewADMM(130, 0.01)},
		{"gvcsr-beam", solvers.NewBeam(130)},
	} {
		codes, err := c.coder.Code(ctx, d, patches.Signals)
		if err != nil {
			return err
		}
		data, err := codec.Encode(patches, d, codes, step)
		if err != nil {
			return err
		}
		decoded, err := codec.Decode(data, d)
		if err != nil {
			return err
		}
		bpp := 8 * float64(len(data)) / float64(len(photo.Pix))
		psnr := metrics.PSNR(metrics.MSE(photo, decoded))
		fmt.Fprintf(out, "%-10s %.3f bpp %.2f dB\n", c.name, bpp, psnr)
	}
	return nil
}

func learn(ctx context.Context) (*sparse.Dictionary, error) {
	images, err := load(ctx, datasets.SampleTrain)
	if err != nil {
		return nil, err
	}
	signals, err := datasets.TrainingPatches(images, patch, 10_000, seed)
	if err != nil {
		return nil, err
	}
	start, err := learners.Initial(signals, atoms, seed)
	if err != nil {
		return nil, err
	}
	d, err := learners.NewKSVD(12).Learn(ctx, start, signals, nil)
	if err != nil {
		return nil, err
	}
	return codec.SortByRoughness(d), nil // as experiments do, since it lowers every rate
}

func load(ctx context.Context, name string) ([]datasets.Image, error) {
	set, err := datasets.Open("", name)
	if err != nil {
		return nil, err
	}
	return set.Load(ctx)
}
