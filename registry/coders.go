package registry

import (
	"gvcsr/baselines/coders"
	"gvcsr/internal/param"
	"gvcsr/plots"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// Defaults for the parameters that set the rate. They suit 8×8 patches of pixels in 0..255.
const (
	defaultSparsity = 8
	defaultAlpha    = 60
	defaultStep     = 16
)

const (
	paperCitation = "Zhang et al., IEEE Trans. Image Processing, 2018, doi:10.1109/TIP.2018.2823546"
	ompCitation   = "Pati, Rezaiifar and Krishnaprasad, 1993; Batch-OMP by Rubinstein, Zibulevsky and Elad, 2008"
	ownCitation   = "this project"
)

var paperLook = plots.Look{Ink: plots.Black, Marker: plots.Circle, Solid: true}

// declarer is a pointer to a built-in method of type T, which declares its own parameters.
type declarer[T any] interface {
	*T
	Declare(*param.Set)
}

// builtInCoder registers a coder whose fields hold its defaults.
func builtInCoder[T sparse.Coder, P declarer[T]](origin Origin, defaults T, info Info) {
	err := addCoder(origin, info, func(p *Params) sparse.Coder {
		c := defaults
		P(&c).Declare(&p.set)
		return c
	})
	if err != nil {
		panic(err)
	}
}

func init() {
	builtInCoder(Paper, solvers.NewADMM(defaultAlpha, 0.01), Info{
		Name: "gvcsr", Label: "GVCSR", Version: 2,
		Title:    "Globally variance-constrained sparse representation, by ADMM (Algorithm 1)",
		Citation: paperCitation,
		Look:     paperLook,
	})
	builtInCoder(Baseline, coders.OMPL{Sparsity: defaultSparsity}, Info{
		Name: "omp-l", Label: "OMP-L", Version: 1,
		Title:    "Orthogonal matching pursuit to a fixed number of atoms",
		Citation: ompCitation,
		Look:     plots.Look{Ink: plots.Sky, Dash: plots.DashDot, Marker: plots.Square},
	})
	builtInCoder(Baseline, coders.OMPE{Error: 1500}, Info{
		Name: "omp-e", Label: "OMP-E", Version: 1,
		Title:    "Orthogonal matching pursuit to a fixed error",
		Citation: ompCitation,
		Look:     plots.Look{Ink: plots.Blue, Marker: plots.Up},
	})
	builtInCoder(Baseline, coders.NewRDOMP(defaultStep), Info{
		Name: "rdomp", Label: "RDOMP", Version: 1,
		Title:    "Rate-distortion optimised matching pursuit (our reading)",
		Citation: "after Gharavi-Alkhansari, 1998",
		Look:     plots.Look{Ink: plots.Green, Dash: plots.Dotted, Marker: plots.Down},
	})
	builtInCoder(Baseline, coders.CoSaMP{Sparsity: defaultSparsity}, Info{
		Name: "cosamp", Label: "CoSaMP", Version: 1,
		Title:    "Compressive sampling matching pursuit",
		Citation: "Needell and Tropp, Applied and Computational Harmonic Analysis 26(3), 2009",
		Look:     plots.Look{Ink: plots.Olive, Marker: plots.Plus},
	})
	builtInCoder(Baseline, coders.SPA{Sparsity: defaultSparsity}, Info{
		Name: "spa", Label: "SPA", Version: 1,
		Title:    "SPA (assumed Subspace Pursuit)",
		Citation: "Dai and Milenkovic, IEEE Trans. Information Theory 55(5), 2009",
		Look:     plots.Look{Ink: plots.Pink, Dash: plots.Dotted, Marker: plots.Cross},
	})
	builtInCoder(Baseline, coders.NewGISA(30), Info{
		Name: "gisa", Label: "GISA", Version: 2,
		Title:    "Generalised iterated shrinkage algorithm",
		Citation: "Zuo, Meng, Zhang, Feng and Zhang, ICCV 2013",
		Look:     plots.Look{Ink: plots.Orange, Dash: plots.LongDashed, Marker: plots.Diamond},
	})
	builtInCoder(Control, coders.OMPP{Alpha: defaultAlpha}, Info{
		Name: "omp-p", Label: "OMP-P", Version: 1,
		Title:    "Orthogonal matching pursuit, stopped where ½‖r‖² + α‖a‖₀ is least",
		Citation: ompCitation,
		Look:     plots.Look{Ink: plots.Grey, Dash: plots.Dashed, Marker: plots.Left},
	})
	builtInCoder(Control, coders.ORMP{Sparsity: defaultSparsity}, Info{
		Name: "ormp", Label: "ORMP", Version: 1,
		Title:    "Order-recursive matching pursuit (orthogonal least squares)",
		Citation: "Chen, Billings and Luo, 1989",
		Look:     plots.Look{Ink: plots.Indigo, Dash: plots.DashDotDot, Marker: plots.Right},
	})
	builtInCoder(Control, solvers.Ridge{Alpha: defaultAlpha, BetaK: 0.01}, Info{
		Name: "ridge", Label: "Ridge", Version: 1,
		Title:    "Objective (10) with a plain ridge for each patch in place of the variance",
		Citation: ownCitation,
		Look:     plots.Look{Ink: plots.Grey, Dash: plots.Dotted, Marker: plots.Circle},
	})
	builtInCoder(Ours, solvers.NewBeam(defaultAlpha), Info{
		Name: "gvcsr-beam", Label: "GVCSR-beam", Version: 4,
		Title:    "Beam search on GVCSR's objective (10)",
		Citation: ownCitation,
		Look:     plots.Look{Ink: plots.Vermilion, Marker: plots.Star, Solid: true},
	})
	builtInCoder(Ours, solvers.NewRDBeam(defaultStep), Info{
		Name: "rd-beam", Label: "RD-beam", Version: 4,
		Title:    "Beam search on distortion and real code length, with quantisation in the loop",
		Citation: ownCitation,
		Look:     plots.Look{Ink: plots.Wine, Dash: plots.LongDashed, Marker: plots.Diamond, Solid: true},
	})
}
