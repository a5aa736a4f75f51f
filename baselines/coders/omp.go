package coders

import (
	"context"

	"gvcsr/internal/gram"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// OMPL is orthogonal matching pursuit with a fixed number of atoms (Pati et
// al. 1993), in the Batch-OMP form of Rubinstein et al. (2008).
type OMPL struct {
	// Sparsity is the number of atoms, at least 1. A signal gets fewer when
	// they fit it exactly, or when N or M is smaller.
	Sparsity int
	// Single computes in float32, which is faster. Near ties between atoms may fall
	// otherwise. A signal for which float32 proves too coarse is coded again in float64.
	Single bool
}

// Declare ties the fields to the parameters that specs and flags set.
func (o *OMPL) Declare(p *param.Set) {
	p.Sparsity(&o.Sparsity)
	declareSingle(p, &o.Single)
}

// Validate reports a parameter that is out of range.
func (o OMPL) Validate() error { return param.Check(o.Declare) }

// Code implements sparse.Coder.
func (o OMPL) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, o, d, s)
}

func (o OMPL) check(*sparse.Dictionary) error { return o.Validate() }

func (o OMPL) pass(number int, _ *sparse.Codes) solver { return onePass(number, o.solve) }

func (o OMPL) solve(w *workspace) ([]int32, []float64) {
	path, n := w.omp(), 0
	for n < o.Sparsity && path.reaches(n+1) {
		n++
	}
	return path.prefix(n)
}

// OMPE is orthogonal matching pursuit down to a given error, the paper's (30).
type OMPE struct {
	// Error is the ‖r‖² allowed for each signal, at least 0.
	Error float64
	// Single is as for OMPL.
	Single bool
}

// Declare ties the fields to the parameters that specs and flags set.
func (o *OMPE) Declare(p *param.Set) {
	p.SquaredError(&o.Error, "A patch gets atoms until its squared error is at most this.")
	declareSingle(p, &o.Single)
}

// Validate reports a parameter that is out of range.
func (o OMPE) Validate() error { return param.Check(o.Declare) }

// Code implements sparse.Coder.
func (o OMPE) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, o, d, s)
}

func (o OMPE) check(*sparse.Dictionary) error { return o.Validate() }

func (o OMPE) pass(number int, _ *sparse.Codes) solver { return onePass(number, o.solve) }

func (o OMPE) solve(w *workspace) ([]int32, []float64) {
	path, n := w.omp(), 0
	for path.energy[n] > o.Error && path.reaches(n+1) {
		n++
	}
	return path.prefix(n)
}

// OMPP follows the path of orthogonal matching pursuit and keeps the prefix with
// the least ½‖r‖² + α|I|. It is a control, not in the paper: it shows what the
// penalty in (10) gives without the variance term and the ADMM.
type OMPP struct {
	// Alpha is the price α of an atom, above 0.
	Alpha float64
	// Single is as for OMPL.
	Single bool
}

// Declare ties the fields to the parameters that specs and flags set.
func (o *OMPP) Declare(p *param.Set) {
	p.Alpha(&o.Alpha)
	declareSingle(p, &o.Single)
}

// Validate reports a parameter that is out of range.
func (o OMPP) Validate() error { return param.Check(o.Declare) }

// Code implements sparse.Coder.
func (o OMPP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	return codeAlone(ctx, o, d, s)
}

func (o OMPP) check(*sparse.Dictionary) error { return o.Validate() }

func (o OMPP) pass(number int, _ *sparse.Codes) solver { return onePass(number, o.solve) }

func (o OMPP) solve(w *workspace) ([]int32, []float64) {
	price := func(atoms int) float64 { return float64(2 * o.Alpha * float64(atoms)) }
	path := w.omp()
	best, least := 0, path.energy[0]
	// Once the atoms alone cost more than the best prefix, no longer one can win.
	for n := 1; price(n) < least && path.reaches(n); n++ {
		if cost := path.energy[n] + price(n); cost < least {
			best, least = n, cost
		}
	}
	return path.prefix(best)
}

// ompPath is one signal's path of greedy steps. It grows on demand and keeps every
// prefix, so that all the stopping rules above can read the same one.
type ompPath struct {
	match gram.Matcher
	patch *gram.Patch
	fit   *gram.Fit
	ended bool // no atom is left to add

	energy []float64 // ‖r‖² of each prefix, from the empty one on
	values []float64 // the coefficients of each prefix, one after another
	along  []float64 // the coefficients on the orthogonalised atoms
}

func (o *ompPath) start(p *gram.Patch) {
	o.fit.Keep(0)
	o.patch, o.ended, o.energy, o.values, o.along = p, false, append(o.energy[:0], p.Energy), o.values[:0], o.along[:0]
}

func (o *ompPath) prefix(n int) ([]int32, []float64) {
	return o.fit.Index[:n], o.values[n*(n-1)/2:][:n]
}

// reaches extends the path to n atoms, and reports whether it goes so far.
func (o *ompPath) reaches(n int) bool {
	for o.fit.Len() < n && !o.ended {
		o.ended = !o.step()
	}
	return o.fit.Len() >= n
}

// step adds the atom most correlated with the residual, and reports whether there was one.
func (o *ompPath) step() bool {
	n := o.fit.Len()
	index, value := o.prefix(n)
	j, c := o.match(o.patch, index, value)
	if j < 0 {
		return false
	}
	pivot, ok := o.fit.Add(j)
	if !ok {
		return false
	}
	o.along, o.energy = append(o.along, c/pivot), append(o.energy, o.energy[n]-c*c/pivot)
	o.values = append(o.values, o.along...)
	_, value = o.prefix(n + 1)
	o.fit.Backward(value)
	return true
}
