package methods

import (
	"gvcsr/baselines/learners"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// The best settings on training photos, for 8×8 patches and γ = 4. FitTo adapts them to other sizes.
const (
	trainingSparsity = 12
	trainingAlpha    = 100
	trainingBetaK    = 4
)

var learnerTable = []*Method{
	{
		Name: "ksvd", Label: "K-SVD", Origin: Baseline, Version: 1,
		Title: "K-SVD, approximate or exact", Citation: "Aharon, Elad and Bruckstein, 2006; approximate form by Rubinstein, Zibulevsky and Elad, 2008",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewKSVD(b.trainingSparsity())
			l.Coder = b.codingStage()
			b.toggle(&l.Exact, "exact", "find the leading singular pair, not one power step towards it")
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			b.minibatch(&l.Batch)
			return l
		},
	},
	{
		Name: "mod", Label: "MOD", Origin: Baseline, Version: 1,
		Title: "Method of optimal directions", Citation: "Engan, Aase and Husøy, 1999",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewMOD(b.trainingSparsity())
			l.Coder = b.codingStage()
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			b.minibatch(&l.Batch)
			return l
		},
	},
	{
		Name: "odl", Label: "ODL", Origin: Baseline, Version: 2,
		Title: "Online dictionary learning", Citation: "Mairal, Bach, Ponce and Sapiro, 2010",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewODL(b.trainingSparsity())
			b.batch(&l.Batch)
			b.real(&l.Forgetting, "forgetting", between(0, 1000), "ρ: batch t discounts the past by (1 − 1/t)^ρ")
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			return l
		},
	},
	{
		Name: "rls", Label: "RLS-DLA", Origin: Baseline, Version: 2,
		Title: "Recursive least squares dictionary learning", Citation: "Skretting and Engan, 2010",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewRLS(b.trainingSparsity())
			b.batch(&l.Batch)
			b.real(&l.Memory, "memory", above(0), "uses of an atom that the first forgetting factor remembers")
			b.training(&l.Iterations, &l.Seed)
			b.toggle(&l.Recursive, "recursive", "update after every patch, as published; batch is then unused")
			b.tolerance(&l.Tolerance)
			return l
		},
	},
	{
		Name: "sgk", Label: "SGK", Origin: Baseline, Version: 1,
		Title: "Sequential generalisation of K-means", Citation: "Sahoo and Makur, 2013",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewSGK(b.trainingSparsity())
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			b.minibatch(&l.Batch)
			return l
		},
	},
	{
		Name: "ssgk", Label: "Sparse SGK", Origin: Baseline, Version: 2,
		Title: "Sparse SGK (our reconstruction)", Citation: "after Sahoo and Makur, 2016, and Rubinstein, Zibulevsky and Elad, 2010",
		learner: func(b *binder) sparse.Learner {
			l := learners.NewSparseSGK(b.trainingSparsity())
			b.count(&l.AtomSparsity, "atom_sparsity", atLeast(1), "atoms of the overcomplete DCT in each learned atom")
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			b.minibatch(&l.Batch)
			return l
		},
	},
	{
		Name: "gvcsr", Label: "GVCSR", Origin: Paper, Version: 2,
		Title: "GVCSR learning: Algorithm 2 with a restart that converges", Citation: paperCitation,
		learner: func(b *binder) sparse.Learner {
			l := solvers.NewLearner(trainingAlpha, trainingBetaK)
			b.admm(&l.ADMM)
			b.toggle(&l.AsPrinted, "as_printed", "restart from D†S with the penalty (26), as printed; it diverges")
			b.real(&l.Kappa, "kappa", atLeast(1), "κ in (26); only as_printed uses it")
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			return l
		},
	},
	{
		Name: "rd", Label: "RD learner", Origin: Ours, Version: 3,
		Title: "Online learning for the cost of rd-beam", Citation: ownCitation,
		learner: func(b *binder) sparse.Learner {
			l := solvers.NewRDLearner(defaultStep)
			b.quantiser(&l.Step, &l.Slope)
			b.width(&l.Width)
			b.training(&l.Iterations, &l.Seed)
			b.tolerance(&l.Tolerance)
			return l
		},
	},
}

func (b *binder) tolerance(field *float64) {
	b.real(field, "tolerance", between(0, 1), "stop before the last iteration once ten passes gain less than this share; 0 never does")
}

func (b *binder) minibatch(field *int) {
	b.count(field, "batch", atLeast(0), "patches between updates; 0 is all of them, as published")
}

func (b *binder) trainingSparsity() int {
	n := trainingSparsity
	b.count(&n, "sparsity", atLeast(1), "atoms per patch; the default is at most M and N/2")
	return n
}
