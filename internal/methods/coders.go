package methods

import (
	"gvcsr/baselines/coders"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// Defaults for the parameters that set the rate. They suit 8×8 patches of pixels in 0..255.
const (
	defaultSparsity = 8
	defaultAlpha    = 60
	defaultBetaK    = 0.01
	defaultStep     = 16
)

const (
	paperCitation = "Zhang et al., IEEE Trans. Image Processing, 2018, doi:10.1109/TIP.2018.2823546"
	ompCitation   = "Pati, Rezaiifar and Krishnaprasad, 1993; Batch-OMP by Rubinstein, Zibulevsky and Elad, 2008"
	ownCitation   = "this project"
)

var coderTable = []*Method{
	{
		Name: "gvcsr", Label: "GVCSR", Origin: Paper, Version: 2,
		Title: "Globally variance-constrained sparse representation, by ADMM (Algorithm 1)", Citation: paperCitation,
		coder: func(b *binder) sparse.Coder {
			c := solvers.NewADMM(defaultAlpha, defaultBetaK)
			b.admm(&c)
			return c
		},
	},
	{
		Name: "omp-l", Label: "OMP-L", Origin: Baseline, Version: 1,
		Title: "Orthogonal matching pursuit to a fixed number of atoms", Citation: ompCitation,
		coder: func(b *binder) sparse.Coder { return coders.OMPL{Sparsity: b.sparsity(), Single: b.single()} },
	},
	{
		Name: "omp-e", Label: "OMP-E", Origin: Baseline, Version: 1,
		Title: "Orthogonal matching pursuit to a fixed error", Citation: ompCitation,
		coder: func(b *binder) sparse.Coder {
			c := coders.OMPE{Error: 1500}
			b.real(&c.Error, "error", atLeast(0), "squared error allowed per patch")
			c.Single = b.single()
			return c
		},
	},
	{
		Name: "rdomp", Label: "RDOMP", Origin: Baseline, Version: 1,
		Title: "Rate-distortion optimised matching pursuit (our reading)", Citation: "after Gharavi-Alkhansari, 1998",
		coder: func(b *binder) sparse.Coder {
			c := coders.NewRDOMP(defaultStep)
			b.quantiser(&c.Step, &c.Slope)
			b.toggle(&c.Refit, "refit", "refit by least squares and requantise after each atom")
			b.count(&c.Passes, "passes", atLeast(1), "passes that code and then recount the symbols")
			return c
		},
	},
	{
		Name: "cosamp", Label: "CoSaMP", Origin: Baseline, Version: 1,
		Title: "Compressive sampling matching pursuit", Citation: "Needell and Tropp, Applied and Computational Harmonic Analysis 26(3), 2009",
		coder: func(b *binder) sparse.Coder {
			c := coders.CoSaMP{Sparsity: b.sparsity()}
			b.toggle(&c.Refit, "refit", "refit the result by least squares (not in the published algorithm)")
			b.errorLimit(&c.Error)
			return c
		},
	},
	{
		Name: "spa", Label: "SPA", Origin: Baseline, Version: 1,
		Title: "SPA (assumed Subspace Pursuit)", Citation: "Dai and Milenkovic, IEEE Trans. Information Theory 55(5), 2009",
		coder: func(b *binder) sparse.Coder {
			c := coders.SPA{Sparsity: b.sparsity()}
			b.errorLimit(&c.Error)
			return c
		},
	},
	{
		Name: "gisa", Label: "GISA", Origin: Baseline, Version: 1,
		Title: "Generalised iterated shrinkage algorithm", Citation: "Zuo, Meng, Zhang, Feng and Zhang, ICCV 2013",
		coder: func(b *binder) sparse.Coder {
			c := coders.NewGISA(30)
			b.real(&c.Lambda, "lambda", above(0), "λ, the weight of Σ|a|^p")
			b.real(&c.P, "p", between(0, 1), "the exponent p")
			b.real(&c.Start, "start", above(0), "weight of the ℓ1 start, as a share of the penalty's threshold")
			b.count(&c.Iterations, "iterations", atLeast(1), "most iterations")
			b.toggle(&c.Refit, "refit", "refit the shrunk coefficients by least squares")
			return c
		},
	},
	{
		Name: "omp-p", Label: "OMP-P", Origin: Control, Version: 1,
		Title: "Orthogonal matching pursuit, stopped where ½‖r‖² + α‖a‖₀ is least", Citation: ompCitation,
		coder: func(b *binder) sparse.Coder {
			c := coders.OMPP{Alpha: defaultAlpha}
			b.alpha(&c.Alpha)
			c.Single = b.single()
			return c
		},
	},
	{
		Name: "ormp", Label: "ORMP", Origin: Control, Version: 1,
		Title: "Order-recursive matching pursuit (orthogonal least squares)", Citation: "Chen, Billings and Luo, 1989",
		coder: func(b *binder) sparse.Coder { return coders.ORMP{Sparsity: b.sparsity(), Single: b.single()} },
	},
	{
		Name: "gvcsr-beam", Label: "GVCSR-beam", Origin: Ours, Version: 3,
		Title: "Beam search on GVCSR's objective (10)", Citation: ownCitation,
		coder: func(b *binder) sparse.Coder {
			c := solvers.NewBeam(defaultAlpha)
			b.alpha(&c.Alpha)
			b.betaK(&c.BetaK)
			b.width(&c.Width)
			b.count(&c.Rounds, "rounds", atLeast(1), "searches, each followed by an update of the row mean, if βK > 0")
			b.count(&c.Swaps, "swaps", atLeast(0), "most backward and swap steps per patch")
			return c
		},
	},
	{
		Name: "rd-beam", Label: "RD-beam", Origin: Ours, Version: 3,
		Title: "Beam search on distortion and real code length, with quantisation in the loop", Citation: ownCitation,
		coder: func(b *binder) sparse.Coder {
			c := solvers.NewRDBeam(defaultStep)
			b.quantiser(&c.Step, &c.Slope)
			b.count(&c.Width, "width", between(0, 1024), "supports kept of each size; 0 takes a seventh of the atoms, from 24 to 192")
			return c
		},
	},
}
