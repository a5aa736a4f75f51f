package solvers

import (
	"context"
	"math"
	"slices"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
	"gvcsr/internal/num/par"
	"gvcsr/sparse"
)

// rankCutoff is the share of the largest eigenvalue of DDᵀ below which the
// pseudo-inverse takes one for zero. Atoms without a mean always leave one.
const rankCutoff = 1e-12

// reduced is Algorithm 1 without any M×K, M×M or K×K array. literal_test.go has
// the algorithm as printed, and checks that the two agree.
//
// D and S are rotated by the eigenvectors of DDᵀ, whose eigenvalues are λ. Then
// R₀ = Dᵀy for an N×K matrix y, and R₁ is a sparse matrix P plus a constant c in
// each row. With b = βK and μ′ the next penalty, an iteration is
//
//	δ  = μ(y + S − DA)/(λ + μ),  y′ = y − δ                   (20), (22)
//	P′ = θ(P + μA),  c′ = θ(c − μ·mean A),  θ = b/(b + μ)     (21), (23)
//	V  = A + Dᵀ·lead(y, y′) + lead(P, P′) + lead(c, c′)
//	A′ = V where |V| > √(α/μ′), else 0                        (17)
//
// where lead(x, x′) = (x − x′)/2μ − x′/2μ′.
type reduced struct {
	ADMM
	dict     *sparse.Dictionary
	signals  *sparse.Signals
	n, m     int // n is N, padded for the kernels
	trace    bool
	rotation *kernel.Packed
	atoms    []float64 // rotated
	lambda   []float64
	screen   *kernel.Screen

	blocks  []*block
	workers []*sweeper
	crew    *par.Crew

	// The sums for the latest A, which the next step will use.
	totals
	mean []float64

	constant  []float64 // c
	startNorm float64   // ‖D†S‖²
}

// pass holds what one sweep over the blocks needs beside their own state.
type pass struct {
	mu, theta     float64
	before, after float64   // 1/2μ and 1/2μ′
	threshold     float64   // √(α/μ′)
	gain          []float64 // μ/(λ + μ)
	shift         []float64 // lead(c, c′)
	limit         float64   // below this, an atom's product with lead(y, y′) cannot pass the threshold
	tidy          bool      // whether to drop the empty entries
}

func newReduced(ctx context.Context, a ADMM, d *sparse.Dictionary, s *sparse.Signals, trace bool) *reduced {
	values, vectors := gram.Spectrum(d)
	r := &reduced{ADMM: a, dict: d, signals: s, n: kernel.Pad(d.N()), m: d.M(), trace: trace, rotation: kernel.Pack(vectors, d.N())}
	r.lambda = kernel.Aligned[float64](r.n)
	cutoff := rankCutoff * slices.Max(values)
	for i, v := range values {
		if v > cutoff {
			r.lambda[i] = v
		}
	}
	r.atoms = kernel.Aligned[float64](r.m * r.n)
	r.rotate(r.atoms, r.n, d.Atoms())
	r.screen = kernel.NewScreen(r.atoms, r.n)
	r.mean, r.constant = make([]float64, r.m), make([]float64, r.m)
	r.blocks, r.workers = make([]*block, par.Chunks(s.K, blockSize)), make([]*sweeper, par.Jobs(ctx))
	r.crew = par.NewCrew(ctx, len(r.blocks))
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

// sweep runs do on every block and gathers the sums, in the blocks' order.
func (r *reduced) sweep(ctx context.Context, do func(w *sweeper, id int)) error {
	err := r.crew.For(ctx, len(r.blocks), func(worker, id int) {
		if r.workers[worker] == nil {
			r.workers[worker] = newSweeper(r)
		}
		do(r.workers[worker], id)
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
	err := r.sweep(ctx, func(w *sweeper, id int) {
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
		mu: mu, theta: r.BetaK / (r.BetaK + mu), before: 0.5 / mu, after: 0.5 / next, threshold: math.Sqrt(r.Alpha / next),
		gain: kernel.Aligned[float64](r.n), shift: make([]float64, r.m), tidy: iteration%4 == 1,
	}
	for i, lambda := range r.lambda {
		p.gain[i] = mu / (lambda + mu)
	}
	var constantMoved float64
	for j, c := range r.constant {
		r.constant[j] = float64(p.theta * (c - float64(mu*r.mean[j])))
		p.shift[j] = float64((c-r.constant[j])*p.before) - float64(r.constant[j]*p.after)
		constantMoved += float64((c - r.constant[j]) * (c - r.constant[j]))
	}
	p.limit = float64(p.threshold*(1-1e-12)) - kernel.MaxAbs(p.shift)

	now, mean := r.totals, slices.Clone(r.mean)
	if err := r.sweep(ctx, func(w *sweeper, id int) { w.step(r.blocks[id], p) }); err != nil {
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

// codes returns the A of the last step.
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

// pseudoInverse sets z so that Dᵀz = D†s, and returns ‖D†s‖².
func (r *reduced) pseudoInverse(z, s []float64) float64 {
	for i, lambda := range r.lambda {
		z[i] = 0
		if lambda > 0 {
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
			r.pseudoInverse(z, s)
			atoms.Mul(column, z)
			kernel.Axpy(1, column, sum)
			support = kernel.Above(support[:0], column, math.SmallestNonzeroFloat64)
			nonzeros += len(support)
			for i, lambda := range r.lambda {
				if lambda == 0 {
					outside += float64(s[i] * s[i])
				}
			}
		}
	}
	return newTerms(outside, nonzeros, r.startNorm, divide(sum, r.signals.K), r.signals.K, r.Alpha, r.BetaK)
}
