package bench

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"gvcsr/baselines/coders"
	"gvcsr/datasets"
	"gvcsr/internal/par"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// alpha gives a few nonzeros a patch.
const alpha = 130

type namedCoder struct {
	name  string
	coder sparse.Coder
}

func scaledCoders() []namedCoder {
	return []namedCoder{{"gvcsr", solvers.NewADMM(alpha, betaK)}, {"omp-l", coders.OMPL{Sparsity: sparsity}}}
}

func (p *problem) cores(ctx context.Context) ([]row, error) {
	var rows []row
	for _, c := range append(scaledCoders(), namedCoder{"gvcsr-beam", solvers.NewBeam(alpha)}) {
		r := row{what: c.name + ": one core ÷ two"}
		if runtime.NumCPU() < 2 {
			r.absent = "one core"
			rows = append(rows, r)
			continue
		}
		r, err := p.compare(r, p.coding(ctx, 1, c.coder, p.image), p.coding(ctx, 2, c.coder, p.image))
		if err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	if runtime.NumCPU() < 2 {
		return rows, nil
	}
	// Two solves that share nothing show what the machine itself allows.
	pair := func(cores int) side {
		return timer(cores, func() error {
			return par.For(sparse.WithJobs(ctx, cores), 2, func(_, _ int) error {
				_, err := solvers.NewADMM(alpha, betaK).Code(sparse.WithJobs(ctx, 1), p.dict, p.image)
				return err
			})
		})
	}
	control, err := p.compare(row{what: "control, two separate gvcsr solves: one core ÷ two"}, pair(1), pair(2))
	return append(rows, control), err
}

// scale repeats the image, so that the work per patch stays the same.
func (p *problem) scale(ctx context.Context) ([]row, error) {
	tenfold := &sparse.Signals{N: p.image.N, K: 10 * p.image.K, Data: slices.Repeat(p.image.Data, 10)}
	var rows []row
	for _, c := range scaledCoders() {
		r := row{what: c.name + ": the image ten times over ÷ once"}
		r, err := p.compare(r, p.coding(ctx, 1, c.coder, tenfold), p.coding(ctx, 1, c.coder, p.image))
		if err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// memory reports the peak of the whole process, with the images and the patches in it.
func (p *problem) memory(ctx context.Context) ([]row, error) {
	const patches = 1_000_000
	s, err := datasets.TrainingPatches(p.Images, patchSide, patches, seed)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	codes, err := solvers.NewADMM(alpha, betaK).Code(sparse.WithJobs(ctx, 0), p.dict, s)
	if err != nil {
		return nil, err
	}
	r := row{
		what: fmt.Sprintf("gvcsr on %d patches (%.1f nonzeros, %.0f s on all cores): peak memory ÷ the patches",
			s.K, perPatch(codes), time.Since(start).Seconds()),
		unit: "GB", b: sample{8 * float64(len(s.Data)) / 1e9},
	}
	if peak, ok := peakMemory(); ok {
		r.a = sample{peak / 1e9}
	} else {
		r.absent = "no /proc/self/status"
	}
	return []row{r}, nil
}
