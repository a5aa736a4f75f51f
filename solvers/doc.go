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
// Experiments run the fast forms, which tests hold to them and which the last section derives.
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
//
// # The fast form of Algorithm 1
//
// As printed, the algorithm keeps five dense M×K matrices and a K×K one. reduced.go gets the same
// iterates from one N×K matrix and the sparse codes. Below, a prime marks the next value, b = βK,
// and ā is the mean of the codes.
//
// J and R₀ live in N dimensions. Suppose R₀ = Dᵀy, as holds at the start with y = 0.
// J of (20) solves (DᵀD + μI)J = DᵀS + μA + R₀, so
//
//	J − A = (DᵀD + μI)⁻¹Dᵀ(S − DA + y) = Dᵀ(DDᵀ + μI)⁻¹(S − DA + y).
//
// Rotating D and S by the eigenvectors of DDᵀ changes no code, and turns the inverse into a division
// by λ + μ in each row. Then (22) keeps the form of R₀:
//
//	δ = μ(y + S − DA)/(λ + μ),    J = A + Dᵀδ/μ,    y′ = y − δ.
//
// G and R₁ are sparse, but for a constant in each row. Since Z = KI − 11ᵀ, (21) divides each row's
// mean by μ and the rest of the row by b + μ. The rows of R₁ sum to zero at first, and so always.
// With θ = b/(b + μ), (23) becomes R₁′ = θ(R₁ + μ(A − ā1ᵀ)). Writing R₁ = P + c1ᵀ gives
//
//	P′ = θ(P + μA),    c′ = θ(c − μā).
//
// P is nonzero only where A has been, and decays there. An entry is a place where A or P is nonzero.
// It is dropped once P is too small to reach the last bit of a coefficient.
//
// By (22) and (23), J = A + (R₀ − R₀′)/μ and G = A + (R₁ − R₁′)/μ. Putting these in (17), with
// φ(x, x′) = (x − x′)/2μ − x′/2μ′, gives the argument of the threshold:
//
//	V = A + Dᵀz + φ(P, P′) + φ(c, c′)1ᵀ,    z = φ(y, y′).
//
// The norms in the test of convergence need neither J nor G, since μ²‖A − J‖² = Σλδ² and
// μ²‖A − G‖² = ‖P − P′‖² − K‖c − c′‖².
//
// Only Dᵀz is dense. An atom d without an entry can pass the threshold only if |dᵀz| reaches the limit
// √(α/μ′) − max|φ(c, c′)|. Three tests rule that out, each dearer than the last:
//
//  1. |dᵀz| ≤ ‖d‖‖z‖. This settles flat patches, and all patches once μ is large.
//  2. If p bounds the products with an earlier z₀, and z = s·z₀ + r, then |dᵀz| ≤ |s|p + ‖d‖‖r‖.
//  3. kernel.ByteScreen takes all the products in low precision, with a bound on their error.
//
// The atoms that remain get their exact V, so the tests change the time and never a bit of the result.
package solvers
