package registry_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"math"
	"os"
	"slices"

	"gvcsr/baselines/codecs"
	"gvcsr/baselines/coders"
	"gvcsr/baselines/learners"
	"gvcsr/command"
	"gvcsr/registry"
	"gvcsr/sparse"
)

// deadZone is OMP without its small coefficients.
type deadZone struct {
	omp   coders.OMPL
	least float64
}

func (z deadZone) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	all, err := z.omp.Code(ctx, d, s)
	if err != nil {
		return nil, err
	}
	kept := sparse.NewCodes(d.M())
	for k := range s.K {
		index, value := all.At(k)
		for i, v := range value {
			if math.Abs(v) < z.least {
				value[i] = 0
			}
		}
		kept.Append(index, value)
	}
	return kept, nil
}

// Specs can now hold "dead-zone: {sweep: {least: [10, 20, 40]}}".
func ExampleAddCoder() {
	build := func(p *registry.Params) sparse.Coder {
		return deadZone{
			omp:   coders.OMPL{Sparsity: p.Count("sparsity", 8, registry.AtLeast(1), "most atoms per patch")},
			least: p.Number("least", 20, registry.AtLeast(0), "the smallest coefficient kept"),
		}
	}
	fmt.Println(registry.AddCoder(registry.Info{Name: "dead-zone", Version: 1}, build))
	fmt.Println(registry.AddCoder(registry.Info{Name: "omp-e", Version: 1}, build))
	command.Run(context.Background(), []string{"code", "-method", "dead-zone", "-set", "least=-1", "-dict", "D.npy", "-o", "A.npy", "S.npy"}, os.Stdout, os.Stdout)
	// Output:
	// <nil>
	// cannot register the coder "omp-e": the name is taken by "Orthogonal matching pursuit to a fixed error"; choose another
	// gvcsr: -set least=-1: least is "-1"; want a number ≥ 0
}

// K-SVD with one atom a patch is gain-shape vector quantisation.
// Specs can now hold "dictionary: {learner: gain-shape}".
func ExampleAddLearner() {
	err := registry.AddLearner(registry.Info{Name: "gain-shape", Version: 1}, func(p *registry.Params, seed uint64) sparse.Learner {
		l := learners.NewKSVD(1)
		l.Seed, l.Iterations = seed, p.Count("iterations", 10, registry.Between(1, 100), "passes over the training patches")
		return l
	})
	if err != nil {
		log.Fatal(err)
	}
	command.Run(context.Background(), []string{"train", "-method", "gain-shape", "-set", "iteration=5", "-atoms", "64", "-o", "D.npy", "sample-train"}, os.Stdout, os.Stdout)
	// Output:
	// gvcsr: -set iteration=5: unknown gain-shape parameter "iteration"; did you mean "iterations"?
}

// subsampled keeps every nth pixel of images whose sides are below 256, after a header of three bytes.
type subsampled struct{}

func (subsampled) Encode(_ context.Context, images []*image.Gray, n float64) (parts [][]byte, err error) {
	for _, img := range images {
		if max(img.Rect.Dx(), img.Rect.Dy()) > 255 {
			return nil, errors.New("the image is too large")
		}
		part := []byte{byte(img.Rect.Dx()), byte(img.Rect.Dy()), byte(n)}
		for run := range slices.Chunk(img.Pix, int(n)) {
			part = append(part, run[0])
		}
		parts = append(parts, part)
	}
	return parts, nil
}

func (subsampled) Decode(_ context.Context, parts [][]byte) (images []*image.Gray, err error) {
	for _, part := range parts {
		img := image.NewGray(image.Rect(0, 0, int(part[0]), int(part[1])))
		for i := range img.Pix {
			img.Pix[i] = part[3+i/int(part[2])]
		}
		images = append(images, img)
	}
	return images, nil
}

// A spec of kind sets can now hold "subsampled: {settings: [3, 6, 12]}".
func ExampleAddSetCodec() {
	info, setting := registry.Info{Name: "subsampled", Version: 1}, codecs.Setting{Name: "n", Min: 2, Max: 64, Whole: true}
	build := func(*registry.Params) registry.SetCodec { return subsampled{} }
	fmt.Println(registry.AddSetCodec(info, setting, []float64{1, 2, 4}, build))
	fmt.Println(registry.AddSetCodec(info, setting, []float64{2, 4, 8}, build))
	// Output:
	// cannot register the set codec "subsampled": a default: n is 1; want a whole number from 2 to 64
	// <nil>
}
