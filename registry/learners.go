package registry

import (
	"gvcsr/baselines/learners"
	"gvcsr/plots"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// The best settings on training photos, for 8×8 patches and γ = 4. FitTo adapts them to other sizes.
const (
	trainingSparsity = 12
	trainingAlpha    = 100
	trainingBetaK    = 4
)

// builtInLearner registers a learner whose fields hold its defaults.
func builtInLearner[T sparse.Learner, P declarer[T]](origin Origin, defaults T, info Info) {
	err := addLearner(origin, info, func(p *Params) sparse.Learner {
		l := defaults
		P(&l).Declare(&p.set)
		if staged, ok := any(&l).(interface{ UseCoder(sparse.Coder) }); ok {
			staged.UseCoder(p.CodingStage(nil))
		}
		return l
	})
	if err != nil {
		panic(err)
	}
}

func init() {
	builtInLearner(Baseline, learners.NewKSVD(trainingSparsity), Info{
		Name: "ksvd", Label: "K-SVD", Version: 1,
		Title:    "K-SVD, approximate or exact",
		Citation: "Aharon, Elad and Bruckstein, 2006; approximate form by Rubinstein, Zibulevsky and Elad, 2008",
		Look:     plots.Look{Ink: plots.Blue, Marker: plots.Square},
	})
	builtInLearner(Baseline, learners.NewMOD(trainingSparsity), Info{
		Name: "mod", Label: "MOD", Version: 1,
		Title:    "Method of optimal directions",
		Citation: "Engan, Aase and Husøy, 1999",
		Look:     plots.Look{Ink: plots.Orange, Dash: plots.DashDot, Marker: plots.Up},
	})
	builtInLearner(Baseline, learners.NewODL(trainingSparsity), Info{
		Name: "odl", Label: "ODL", Version: 2,
		Title:    "Online dictionary learning",
		Citation: "Mairal, Bach, Ponce and Sapiro, 2010",
		Look:     plots.Look{Ink: plots.Green, Dash: plots.Dotted, Marker: plots.Diamond},
	})
	builtInLearner(Baseline, learners.NewRLS(trainingSparsity), Info{
		Name: "rls", Label: "RLS-DLA", Version: 2,
		Title:    "Recursive least squares dictionary learning",
		Citation: "Skretting and Engan, 2010",
		Look:     plots.Look{Ink: plots.Sky, Marker: plots.Down},
	})
	builtInLearner(Baseline, learners.NewSGK(trainingSparsity), Info{
		Name: "sgk", Label: "SGK", Version: 1,
		Title:    "Sequential generalisation of K-means",
		Citation: "Sahoo and Makur, 2013",
		Look:     plots.Look{Ink: plots.Pink, Dash: plots.LongDashed, Marker: plots.Plus},
	})
	builtInLearner(Baseline, learners.NewSparseSGK(trainingSparsity), Info{
		Name: "ssgk", Label: "Sparse SGK", Version: 2,
		Title:    "Sparse SGK (our reconstruction)",
		Citation: "after Sahoo and Makur, 2016, and Rubinstein, Zibulevsky and Elad, 2010",
		Look:     plots.Look{Ink: plots.Olive, Dash: plots.DashDotDot, Marker: plots.Cross},
	})
	builtInLearner(Paper, solvers.NewLearner(trainingAlpha, trainingBetaK), Info{
		Name: "gvcsr", Label: "GVCSR", Version: 2,
		Title:    "GVCSR learning: Algorithm 2, changed so that it converges",
		Citation: paperCitation,
		Look:     paperLook,
	})
	builtInLearner(Ours, solvers.NewRDLearner(defaultStep), Info{
		Name: "rd", Label: "RD learner", Version: 6,
		Title:    "Online learning for the cost of rd-beam",
		Citation: ownCitation,
		Look:     plots.Look{Ink: plots.Magenta, Dash: plots.Dotted, Marker: plots.Square, Solid: true},
	})
}
