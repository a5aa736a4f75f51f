package coders

import (
	"context"
	"math"
	"slices"

	"gvcsr/internal/gram"
	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
	"gvcsr/internal/param"
	"gvcsr/sparse"
)

// RDOMP is rate-distortion optimised matching pursuit. Each step adds the
// quantised coefficient that lowers ‖r‖² + λ·bits most, with bits from the
// frequencies of atoms and levels in the pass before. The paper gives no recipe;
// this is our reading of its references 20 to 22.
type RDOMP struct {
	// Step is the quantiser step Δ, above 0.
	Step float64
	// Slope is λ/Δ², at least 0. NewRDOMP sets 0.14, the best on training photos.
	Slope float64
	// Refit also tries, at each step, the requantised least-squares fit of the
	// whole support. NewRDOMP sets it, as it is the stronger variant.
	Refit bool
	// Passes is how often the signals are coded, at least 1. NewRDOMP sets 4.
	Passes int
}

// NewRDOMP returns the coder with its default settings.
func NewRDOMP(step float64) RDOMP {
	return RDOMP{Step: step, Slope: 0.14, Refit: true, Passes: 4}
}

// Declare ties the fields to the parameters that specs and flags set.
func (r *RDOMP) Declare(p *param.Set) {
	p.Quantiser(&r.Step, &r.Slope)
	p.Switch(&r.Refit, "refit",
		"After each atom, the coder also tries to fit all the coefficients by least squares and quantise them again.")
	p.Count(&r.Passes, "passes", param.Between(1, 100),
		"The number of passes over the image. Each pass estimates the cost in bits from the codes of the pass before.")
}

// Validate reports a parameter that is out of range.
func (r RDOMP) Validate() error { return param.Check(r.Declare) }

// QuantiserStep implements sparse.Quantiser.
func (r RDOMP) QuantiserStep() float64 { return r.Step }

// Code implements sparse.Coder.
func (r RDOMP) Code(ctx context.Context, d *sparse.Dictionary, s *sparse.Signals) (*sparse.Codes, error) {
	f, err := gram.Prepare(ctx, r.Validate(), d, s, 0)
	if err != nil {
		return nil, err
	}
	// With no sweep to share DᵀS, the passes share it.
	run, codes := f.Repeated(s), sparse.NewCodes(f.M)
	for number := 0; number < r.Passes && err == nil; number++ {
		solve := r.pass(number, codes)
		codes, err = run(ctx, func() gram.Solver {
			w := newWorkspace(f)
			return func(p *gram.Patch) ([]int32, []float64) {
				w.patch = p
				return solve(w)
			}
		})
	}
	return codes, err
}

func (r RDOMP) check(*sparse.Dictionary) error { return r.Validate() }

func (r RDOMP) pass(number int, last *sparse.Codes) solver {
	if number >= r.Passes {
		return nil
	}
	prices := r.count(last)
	return func(w *workspace) ([]int32, []float64) {
		search := w.rdomp()
		search.RDOMP, search.prices = r, prices
		return search.solve(w.patch)
	}
}

// countedLevels is the number of magnitudes that have a frequency of their own.
const countedLevels = 64

// prices are code lengths times λ.
type prices struct {
	atom, level []float64
	least       float64 // of any coefficient
}

// count prices atoms and levels by their add-one-smoothed frequencies in codes.
func (r RDOMP) count(codes *sparse.Codes) *prices {
	p := &prices{atom: make([]float64, codes.M), level: make([]float64, countedLevels)}
	for i, j := range codes.Index {
		p.atom[j]++
		p.level[r.levelClass(codes.Value[i])]++
	}
	lambda := r.Slope * r.Step * r.Step
	for sign, table := range [][]float64{p.atom, p.level} { // a level also pays one bit for its sign
		for i, n := range table {
			table[i] = lambda * (float64(sign) + num.Log2(float64(codes.Nonzeros()+len(table))/(n+1)))
		}
		p.least += slices.Min(table)
	}
	return p
}

func (r RDOMP) levelClass(value float64) int {
	return int(min(math.Abs(value)/r.Step+0.5, countedLevels)) - 1
}

func (r RDOMP) quantise(v float64) float64 { return float64(math.Round(v/r.Step) * r.Step) }

// rdSearch codes one signal after another.
type rdSearch struct {
	RDOMP
	prices *prices
	dict   *gram.Dictionary
	fit    *gram.Fit

	current, plain, refitted iterate // the code so far, and the two ways to take the next step
	candidates               []int32
	correlations             *kernel.Correlations[float64]
	residual                 []float64
}

func (w *rdSearch) price(j int32, value float64) float64 {
	return w.prices.atom[j] + w.prices.level[w.levelClass(value)]
}

func (w *rdSearch) solve(p *gram.Patch) ([]int32, []float64) {
	w.current.set(&iterate{cost: p.Energy})
	for range 2 * w.dict.N { // a refit may drop atoms, so there can be more steps than atoms
		j, value, benefit := w.choose(p)
		if j < 0 {
			break
		}
		w.plain.set(&w.current)
		next := &w.plain
		next.index, next.value, next.cost = append(next.index, j), append(next.value, value), next.cost-benefit
		if w.Refit && len(next.index) > 1 && w.refit(p) < next.cost {
			next = &w.refitted
		}
		if !(next.cost < w.current.cost) {
			break
		}
		w.current.set(next)
	}
	return w.current.index, w.current.value
}

// choose returns the unused atom whose quantised correlation lowers the cost most, or −1.
func (w *rdSearch) choose(p *gram.Patch) (best int32, value, benefit float64) {
	strongest, _ := w.correlations.Strongest(p.Correlation, w.dict.Gram, w.current.index, w.current.value)
	best, benefit = -1, math.Inf(-1)
	try := func(j int32) {
		c := w.correlations.C[j]
		q := w.quantise(c)
		if q == 0 {
			return
		}
		b := float64(q*(c+c-q)) - w.price(j, q)
		if (b > benefit || b == benefit && j < best) && !slices.Contains(w.current.index, j) {
			best, value, benefit = j, q, b
		}
	}
	// An atom's benefit is at most c² less the least price, so the strongest atom rules most others out.
	try(strongest)
	limit := max(w.Step/2, math.Sqrt(max(0, benefit+w.prices.least))*(1-1e-9))
	w.candidates = kernel.Above(w.candidates[:0], w.correlations.C, limit)
	for _, j := range w.candidates {
		try(j)
	}
	return best, value, benefit
}

// refit quantises the least-squares fit on the plain step's support, and returns its cost.
func (w *rdSearch) refit(p *gram.Patch) float64 {
	it := &w.refitted
	w.fit.Set(w.plain.index)
	fitted := w.fit.Coefficients(it.value, p.Correlation)
	it.index, it.value, it.cost = it.index[:0], fitted[:0], 0
	for i, v := range fitted {
		if j, q := w.fit.Index[i], w.quantise(v); q != 0 {
			it.index, it.value, it.cost = append(it.index, j), append(it.value, q), it.cost+w.price(j, q)
		}
	}
	it.cost += gram.Residual(w.residual, p.Signal, w.dict.Dict, it.index, it.value)
	return it.cost
}
