// Package solvers holds GVCSR: the paper's ADMM coder and learner, and this
// project's beam searches. Equation numbers are those of the paper (Zhang et al.,
// IEEE Transactions on Image Processing 2018, doi:10.1109/TIP.2018.2823546).
//
// The coders minimise
//
//	½‖S − DA‖² + α‖A‖₀ + (β/2)·tr(AZAᵀ)     (10)
//
// where tr(AZAᵀ) is K times the squared distance of the codes from their mean.
// So β acts only through the product βK, which is the parameter they take.
//
// # Reading it with the paper
//
// Start with algorithm1.go and algorithm2.go, which follow the page line by line.
// Experiments run the fast forms, which tests hold to them and docs/admm.md derives.
//
//	Paper                     As printed         Fast
//	Algorithm 1               ADMM.SolveDense    ADMM.Solve
//	(10)  the objective       dense.terms        Objective
//	(17)  A                   dense.updateA      worker.updateEntries, worker.screenQueued
//	(19)  hard threshold      dense.updateA      hardThreshold
//	(20)  J                   dense.updateJ      worker.step
//	(21)  G                   dense.updateG      worker.updateEntries, reduced.step
//	(22)  R₀                  dense.updateR      worker.step
//	(23)  R₁                  dense.updateR      worker.updateEntries, reduced.step
//	(24)  μ                   ADMM.nextPenalty   the same
//	(27), (29)  SVD of Z      svdOfZ             not needed
//	Algorithm 2               Learner.LearnDense Learner.Learn
//	(25)  D                   dense.updateD      learn.Training.RefitAtoms
//	(26)  μ after D           Learner.restartPenalty, in both
//
// [Beam] minimises (10) by a search over supports. [RDBeam] and [RDLearner] put the
// entropy coder's bits in place of the variance.
package solvers
