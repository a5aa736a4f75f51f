package bench

import (
	"context"
	"fmt"
	"math"

	"gvcsr/baselines/coders"
	"gvcsr/internal/kernel"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

const (
	betaK = 0.01

	// sklearnPatches keeps scikit-learn's runs near a second.
	sklearnPatches = 512
)

func (p *problem) product(context.Context) ([]row, error) {
	r := row{what: "DᵀS: ours ÷ OpenBLAS"}
	if p.peer == nil {
		r.absent = "no NumPy"
		return []row{r}, nil
	}
	// The packing is timed, since OpenBLAS packs within its call too.
	pack := func() *kernel.Packed { return kernel.Pack(p.dict.Atoms(), p.dict.N()) }
	out := kernel.Aligned[float64](pack().Stride() * p.image.K)
	ours := timer(1, func() error {
		pack().Mul(out, p.image.Data)
		return nil
	})
	r, err := p.compare(r, ours, p.peer.timer(p.request("product")))
	return []row{r}, err
}

// solve times three densities, since denser codes let fewer products be skipped.
func (p *problem) solve(ctx context.Context) ([]row, error) {
	if p.peer == nil {
		return []row{{what: "gvcsr ÷ (iterations × OpenBLAS DᵀS)", absent: "no NumPy"}}, nil
	}
	var rows []row
	for _, alpha := range []float64{130, 30, 10} {
		var solution *solvers.Solution
		ours := timer(1, func() (err error) {
			solution, err = solvers.NewADMM(alpha, betaK).Solve(ctx, p.dict, p.image, solvers.SolveOptions{})
			return err
		})
		r, err := p.compare(row{}, ours, p.peer.timer(p.request("product")))
		if err != nil {
			return nil, err
		}
		r.what = fmt.Sprintf("gvcsr (α = %g, %.1f nonzeros) ÷ (%d iterations × OpenBLAS DᵀS)",
			alpha, perPatch(solution.Codes), solution.Iterations)
		r.b = r.b.times(float64(solution.Iterations))
		rows = append(rows, r)
	}
	return rows, nil
}

func perPatch(codes *sparse.Codes) float64 { return float64(codes.Nonzeros()) / float64(codes.K()) }

func (p *problem) pursuits(ctx context.Context) ([]row, error) {
	few := p.image.Slice(0, min(sklearnPatches, p.image.K))
	if err := p.share("few", few.Data); err != nil {
		return nil, err
	}
	sklearn := p.request("sklearn_omp")
	sklearn.Signals = p.path("few")
	ompl, ormp := coders.OMPL{Sparsity: sparsity}, coders.ORMP{Sparsity: sparsity}

	var rows []row
	for _, c := range []struct {
		peer, version string
		request       request
		name          string
		coder         sparse.Coder
		signals       *sparse.Signals
	}{
		{"SPAMS", p.peers().SPAMS, p.request("spams_omp"), "omp-l", ompl, p.image},
		{"SPAMS", p.peers().SPAMS, p.request("spams_omp"), "ormp", ormp, p.image},
		{"scikit-learn", p.peers().Sklearn, sklearn, "omp-l", ompl, few},
	} {
		what := fmt.Sprintf("%s OMP ÷ %s (%d atoms, %d patches)", c.peer, c.name, sparsity, c.signals.K)
		r := row{what: what}
		if c.version == "" {
			r.absent = "no " + c.peer
			rows = append(rows, r)
			continue
		}
		r, err := p.compare(r, p.peer.timer(c.request), p.coding(ctx, 1, c.coder, c.signals))
		if err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	return rows, nil
}

func (p *problem) beam(ctx context.Context) ([]row, error) {
	newBeam := func(alpha float64) sparse.Coder { return solvers.NewBeam(alpha) }
	beam, beamCount, err := p.atFourNonzeros(ctx, newBeam)
	if err != nil {
		return nil, err
	}
	newADMM := func(alpha float64) sparse.Coder { return solvers.NewADMM(alpha, betaK) }
	admm, admmCount, err := p.atFourNonzeros(ctx, newADMM)
	if err != nil {
		return nil, err
	}
	what := fmt.Sprintf("gvcsr-beam (%.1f nonzeros) ÷ gvcsr (%.1f)", beamCount, admmCount)
	r := row{what: what}
	r, err = p.compare(r, p.coding(ctx, 1, beam, p.image), p.coding(ctx, 1, admm, p.image))
	return []row{r}, err
}

// atFourNonzeros finds the α that gives about 4 nonzeros a patch, by secant steps on log scales.
func (p *problem) atFourNonzeros(
	ctx context.Context, build func(alpha float64) sparse.Coder,
) (sparse.Coder, float64, error) {
	const want, tries = 4, 8
	x, slope := math.Log(200), -0.6
	var lastX, lastMiss float64
	for try := 1; ; try++ {
		coder := build(math.Exp(x))
		codes, err := coder.Code(sparse.WithJobs(ctx, 0), p.dict, p.image)
		if err != nil {
			return nil, 0, err
		}
		miss := math.Log(max(perPatch(codes), 0.1) / want)
		if math.Abs(miss) < 0.03 || try == tries {
			return coder, perPatch(codes), nil
		}
		if try > 1 {
			slope = min((miss-lastMiss)/(x-lastX), -0.2)
		}
		lastX, lastMiss, x = x, miss, x-miss/slope
	}
}
