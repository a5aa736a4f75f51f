package solvers

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// reduced is Algorithm 1 without any M×K, M×M or K×K array. The package's
// comment derives it from the printed form, which is in algorithm1.go.
//
// D and S are rotated by the eigenvectors of DDᵀ, whose eigenvalues are λ. Then
// R₀ = Dᵀy for an N×K matrix y, and R₁ is a sparse matrix P plus a constant c in
// each row. With b = βK and μ′ the next penalty, an iteration is
//
//	δ  = μ(y + S − DA)/(λ + μ),  y′ = y − δ                   (20), (22)
//	P′ = θ(P + μA),  c′ = θ(c − μ·mean A),  θ = b/(b + μ)     (21), (23)
//	V  = A + Dᵀz + φ(P, P′) + φ(c, c′),  z = φ(y, y′)
//	A′ = V where |V| > √(α/μ′), else 0                        (17)
//
// where φ(x, x′) = (x − x′)/2μ − x′/2μ′ is what a multiplier adds to the argument of (17).
// So a step ends the paper's iteration, and does line 4 of the next.
type reduced struct {
	ADMM
	dict     *sparse.Dictionary
	signals  *sparse.Signals
	n, m     int // n is N, padded for the kernels
	trace    bool
	rotation *kernel.Packed // the eigenvectors of DDᵀ
	atoms    []float64      // rotated, n apart
	lambda   []float64      // their eigenvalues, with zeros for the padding
	cutoff   float64        // D† takes the eigenvalues up to this for zero
	screen   *kernel.ByteScreen

	blocks  []*block
	workers []*worker
	pool    *par.Pool

	// The sums for the latest A, which the next step will use.
	totals
	mean []float64

	constant  []float64 // c
	startNorm float64   // ‖D†S‖²
}

// pass holds the constants of one pass over the blocks.
type pass struct {
	mu, theta     float64
	before, after float64   // 1/2μ and 1/2μ′
	threshold     float64   // √(α/μ′)
	gain          []float64 // μ/(λ + μ)
	shift         []float64 // φ(c, c′)
	limit         float64   // below this, an atom's product with z cannot pass the threshold
	compact       bool      // whether to drop the empty entries, which is too dear for every pass
}

// iterateReduced is the loop of Algorithm 1 on the reduced form.
func (a ADMM) iterateReduced(
	ctx context.Context, d *sparse.Dictionary, s *sparse.Signals, options SolveOptions,
) (*Solution, error) {
	r, solution := newReduced(ctx, a, d, s, options.Trace), &Solution{}
	defer r.pool.Close()
	start, err := r.begin(ctx, options.Start)
	if err != nil {
		return nil, err
	}
	if options.Trace {
		solution.Trace = []Iterate{{Mu: a.Mu0, Terms: start}}
	}
	size := math.Sqrt(kernel.Dot(s.Data, s.Data))
	for mu := a.Mu0; !solution.Converged && solution.Iterations < a.MaxIterations; {
		// (24). The first change is a difference, which may round below 0.
		next := a.nextPenalty(mu, math.Sqrt(max(0, r.changed)), size)
		terms, gap, err := r.step(ctx, solution.Iterations, mu, next)
		if err != nil {
			return nil, err
		}
		solution.Iterations++
		if math.IsNaN(gap) {
			return nil, fmt.Errorf("the ADMM diverged in iteration %d; raise mu0 or rho", solution.Iterations)
		}
		if options.Trace {
			solution.Trace = append(solution.Trace, Iterate{Iteration: solution.Iterations, Mu: mu, Terms: terms})
		}
		solution.Converged = gap <= a.Epsilon
		mu = next
	}
	solution.Codes = r.codes()
	return solution, nil
}

func newReduced(ctx context.Context, a ADMM, d *sparse.Dictionary, s *sparse.Signals, trace bool) *reduced {
	values, vectors := gram.CachedSpectrum(ctx, d)
	r := &reduced{
		ADMM:     a,
		dict:     d,
		signals:  s,
		n:        kernel.Pad(d.N()),
		m:        d.M(),
		trace:    trace,
		rotation: kernel.Pack(vectors, d.N()),
	}
	r.lambda = kernel.Aligned[float64](r.n)
	r.cutoff = rankCutoff(values, d.N(), d.M())
	null := nullShare * slices.Max(values)
	for i, v := range values {
		if v > null {
			r.lambda[i] = v
		}
	}
	r.atoms = kernel.Aligned[float64](r.m * r.n)
	r.rotate(r.atoms, r.n, d.Atoms())
	r.screen = kernel.NewByteScreen(r.atoms, r.n)
	r.mean, r.constant = make([]float64, r.m), make([]float64, r.m)
	r.blocks, r.workers = make([]*block, par.Chunks(s.K, blockSize)), make([]*worker, sparse.Jobs(ctx))
	r.pool = par.NewPool(ctx, len(r.blocks))
	return r
}

// rotate writes vectors of length N in the eigenvectors' basis to dst, at the given stride.
func (r *reduced) rotate(dst []float64, stride int, vectors []float64) {
	const batch = 24
	n, rotated := r.signals.N, make([]float64, batch*r.rotation.Stride())
	for first := 0; first*n < len(vectors); first += batch {
		part := vectors[first*n : min(len(vectors), (first+batch)*n)]
		r.rotation.Mul(rotated, part)
		for k := range len(part) / n {
			copy(dst[(first+k)*stride:][:n], rotated[k*r.rotation.Stride():])
		}
	}
}

// eachBlock runs do on every block, and adds up their sums in order, so that the jobs do not show.
func (r *reduced) eachBlock(ctx context.Context, do func(w *worker, id int)) error {
	err := r.pool.For(ctx, len(r.blocks), func(job, id int) {
		if r.workers[job] == nil {
			r.workers[job] = newWorker(r)
		}
		do(r.workers[job], id)
	})
	if err != nil {
		return err
	}
	r.totals = totals{}
	clear(r.mean)
	for _, b := range r.blocks {
		r.add(&b.totals)
		kernel.Axpy(1, b.rowSum, r.mean)
	}
	divide(r.mean, r.signals.K)
	return nil
}

// begin thresholds the starting point, D†S or the given codes, and returns the terms of that point.
func (r *reduced) begin(ctx context.Context, start *sparse.Codes) (Terms, error) {
	threshold := math.Sqrt(r.Alpha / r.Mu0)
	p := &pass{threshold: threshold, limit: threshold, shift: make([]float64, r.m)}
	err := r.eachBlock(ctx, func(w *worker, id int) {
		lo := id * blockSize
		r.blocks[id] = r.newBlock(lo, min(lo+blockSize, r.signals.K))
		w.begin(r.blocks[id], p, start)
	})
	r.startNorm = r.dense
	switch {
	case err != nil || !r.trace:
		return Terms{}, err
	case start != nil:
		return Objective(r.dict, r.signals, start, r.Alpha, r.BetaK), nil
	}
	return r.denseTerms(), nil
}

// step does one iteration. It returns the terms of that iteration's A and the
// largest of the three ratios in Algorithm 1's test of convergence.
func (r *reduced) step(ctx context.Context, iteration int, mu, next float64) (terms Terms, gap float64, err error) {
	p := &pass{

		mu:        mu,
		theta:     r.BetaK / (r.BetaK + mu),
		before:    0.5 / mu,
		after:     0.5 / next,
		threshold: math.Sqrt(r.Alpha / next),
		gain:      kernel.Aligned[float64](r.n),
		shift:     make([]float64, r.m),
		compact:   iteration%4 == 1,
	}
	for i, lambda := range r.lambda {
		p.gain[i] = mu / (lambda + mu)
	}
	var constantMoved float64
	for j, c := range r.constant { // the dense part of (21), (23)
		r.constant[j] = float64(p.theta * (c - float64(mu*r.mean[j])))
		p.shift[j] = float64((c-r.constant[j])*p.before) - float64(r.constant[j]*p.after)
		constantMoved += float64((c - r.constant[j]) * (c - r.constant[j]))
	}
	// The factor covers the rounding of product + shift.
	p.limit = float64(p.threshold*(1-1e-12)) - kernel.MaxAbs(p.shift)

	now, mean := r.totals, slices.Clone(r.mean)
	if err := r.eachBlock(ctx, func(w *worker, id int) { w.step(r.blocks[id], p) }); err != nil {
		return Terms{}, 0, err
	}
	terms = newTerms(r.distortion, now.nonzeros, now.squares, mean, r.signals.K, r.Alpha, r.BetaK)

	// The rows of R₁ sum to zero, so ‖ΔR₁‖² = ‖ΔP‖² − K‖Δc‖².
	varianceMoved := r.sparseMoved - float64(float64(r.signals.K)*constantMoved)
	worst := max(r.dataMoved/(mu*mu), varianceMoved/(mu*mu), now.changed)
	size := now.squares
	if size == 0 {
		size = r.startNorm // A may be zero for a while or for good; only J and G can tell which
	}
	if worst == 0 {
		return terms, 0, nil
	}
	return terms, math.Sqrt(worst / size), nil
}

// codes returns the A that the last step tested for convergence, not the A′ that it made.
func (r *reduced) codes() *sparse.Codes {
	codes := sparse.NewCodes(r.m)
	for _, b := range r.blocks {
		for k := range b.count() {
			lo, hi := b.start[k], b.start[k+1]
			codes.Append(b.index[lo:hi], b.last[lo:hi])
		}
	}
	return codes
}

// preimage sets z so that Dᵀz = D†s, and returns ‖D†s‖².
func (r *reduced) preimage(z, s []float64) float64 {
	for i, lambda := range r.lambda {
		z[i] = 0
		if lambda > r.cutoff {
			z[i] = s[i] / lambda
		}
	}
	return kernel.Dot(z, s)
}

// denseTerms evaluates (10) at D†S, one column at a time.
func (r *reduced) denseTerms() Terms {
	atoms := kernel.Pack(r.atoms, r.n)
	z, column, sum := make([]float64, r.n), make([]float64, atoms.Stride()), make([]float64, atoms.Stride())
	var outside float64
	var support []int32
	nonzeros := 0
	for _, b := range r.blocks {
		for k := range b.count() {
			s := b.signal(k)
			r.preimage(z, s)
			atoms.Mul(column, z)
			kernel.Axpy(1, column, sum)
			support = kernel.Above(support[:0], column, math.SmallestNonzeroFloat64)
			nonzeros += len(support)
			for i, lambda := range r.lambda {
				if lambda <= r.cutoff {
					outside += float64(s[i] * s[i])
				}
			}
		}
	}
	return newTerms(outside, nonzeros, r.startNorm, divide(sum, r.signals.K), r.signals.K, r.Alpha, r.BetaK)
}
