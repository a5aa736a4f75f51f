package solvers

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"gvcsr/sparse"
)

// SolveDense is Solve as Algorithm 1 prints it, for reading and for checks on a few
// hundred signals. It keeps a K×K matrix, and its last bits vary with the CPU.
func (a ADMM) SolveDense(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, options SolveOptions) (*Solution, error) {
	return a.solve(ctx, d, s, options, ADMM.algorithm1)
}

// dense holds the paper's matrices, under the paper's names.
type dense struct {
	ADMM
	S, D            *mat.Dense
	A, J, G, R0, R1 *mat.Dense
	mu, beta        float64

	VD, VZ         *mat.Dense // the right singular vectors of D and Z
	sigmaD, sigmaZ []float64  // and their singular values, one for each vector
}

func (a ADMM) algorithm1(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, options SolveOptions) (*Solution, error) {
	if s.K == 0 { // gonum has no empty matrices
		return &Solution{Codes: sparse.NewCodes(d.M()), Converged: true}, nil
	}
	x, solution := newDense(a, d, s), &Solution{}
	record := func(mu float64) {
		if options.Trace {
			solution.Trace = append(solution.Trace, Iterate{Iteration: solution.Iterations, Mu: mu, Terms: x.terms()})
		}
	}
	x.initialise(options.Start) // line 2
	record(x.mu)
	for !solution.Converged && solution.Iterations < a.MaxIterations && ctx.Err() == nil { // line 3
		mu := x.mu
		solution.Converged = x.iterate()
		solution.Iterations++ // line 9
		record(mu)
	}
	solution.Codes = toCodes(x.A)
	return solution, ctx.Err()
}

func newDense(a ADMM, d *sparse.Dictionary, s *sparse.Signals) *dense {
	x := &dense{ADMM: a, S: fromColumns(s.N, s.Data), D: fromColumns(d.N(), d.Atoms()), mu: a.Mu0, beta: a.BetaK / float64(s.K)}
	x.sigmaZ, x.VZ = svdOfZ(s.K)
	return x
}

// initialise sets A = J = G = D†S, or the start if there is one, and R₀ = R₁ = 0.
func (x *dense) initialise(start *sparse.Codes) {
	_, x.sigmaD, x.VD = svd(x.D, mat.SVDFull)
	if start != nil {
		x.A = fromCodes(start)
	} else {
		x.A = mul(pseudoInverse(x.D), x.S)
	}
	x.J, x.G, x.R0, x.R1 = x.A, x.A, scale(0, x.A), scale(0, x.A)
}

// iterate is the body of the loop, lines 4 to 10. It reports convergence.
func (x *dense) iterate() bool {
	previous := x.A
	x.updateA() // line 4
	x.updateJ() // line 5
	x.updateG() // line 6
	x.updateR() // line 7

	x.mu = x.nextPenalty(x.mu, norm(sub(x.A, previous)), norm(x.S)) // line 8

	near := func(y *mat.Dense) bool { return norm(sub(x.A, y)) <= x.Epsilon*norm(x.A) }
	return near(x.J) && near(x.G) && near(previous) // line 10
}

// updateA is (17): A = H{½(J + G − (R₀ + R₁)/μ)}, where H is the hard threshold
// (18), (19) at √(α/μ).
func (x *dense) updateA() {
	x.A = scale(0.5, sub(add(x.J, x.G), scale(1/x.mu, add(x.R0, x.R1))))
	x.A.Apply(func(_, _ int, v float64) float64 {
		if math.Abs(v) > math.Sqrt(x.Alpha/x.mu) {
			return v
		}
		return 0
	}, x.A)
}

// updateJ is (20): J = V_D (Σ_DᵀΣ_D + μI)⁻¹ V_Dᵀ (DᵀS + μA + R₀).
func (x *dense) updateJ() {
	inverse := diagonal(x.sigmaD, func(sigma float64) float64 { return 1 / (sigma*sigma + x.mu) })
	x.J = mul(x.VD, inverse, x.VD.T(), add(mul(x.D.T(), x.S), scale(x.mu, x.A), x.R0))
}

// updateG is (21): G = (μA + R₁) V_Z (βΣ_Z + μI)⁻¹ V_Zᵀ.
func (x *dense) updateG() {
	inverse := diagonal(x.sigmaZ, func(sigma float64) float64 { return 1 / (x.beta*sigma + x.mu) })
	x.G = mul(add(scale(x.mu, x.A), x.R1), x.VZ, inverse, x.VZ.T())
}

func (x *dense) updateR() {
	x.R0 = add(x.R0, scale(x.mu, sub(x.A, x.J))) // (22)
	x.R1 = add(x.R1, scale(x.mu, sub(x.A, x.G))) // (23)
}

// nextPenalty is (24): μ′ = min(ρμ, μmax). With GrowBelow, μ stays while A still moves;
// moved is ‖ΔA‖ in this iteration and size is ‖S‖.
func (a ADMM) nextPenalty(mu, moved, size float64) float64 {
	if a.GrowBelow > 0 && mu*moved > a.GrowBelow*size {
		return mu
	}
	return min(a.Rho*mu, a.MuMax)
}

// svdOfZ returns the singular values (27) and vectors (29) of the K×K matrix Z.
func svdOfZ(k int) (sigma []float64, v *mat.Dense) {
	sigma, v = make([]float64, k), mat.NewDense(k, k, nil)
	for i := range k {
		v.Set(i, 0, 1/math.Sqrt(float64(k)))
	}
	for j := 1; j < k; j++ {
		length := math.Sqrt(float64(j) * float64(j+1))
		for i := range j {
			v.Set(i, j, 1/length)
		}
		v.Set(j, j, -float64(j)/length)
		sigma[j] = float64(k)
	}
	return sigma, v
}

// terms evaluates (10).
func (x *dense) terms() Terms {
	k := len(x.sigmaZ)
	z := mat.NewDense(k, k, nil)
	z.Apply(func(row, column int, _ float64) float64 { // (7)
		if row == column {
			return float64(k - 1)
		}
		return -1
	}, z)
	misfit, nonzeros, trace := norm(sub(x.S, mul(x.D, x.A))), toCodes(x.A).Nonzeros(), mat.Trace(mul(x.A, z, x.A.T()))
	return Terms{
		Distortion: misfit * misfit, Nonzeros: nonzeros, Variance: trace / float64(k),
		Objective: misfit*misfit/2 + x.Alpha*float64(nonzeros) + x.beta/2*trace,
	}
}
