package learn

import (
	"context"
	"slices"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Fit says how far RefitAtoms takes each atom.
type Fit int

const (
	// OneStep is approximate K-SVD: one step of the power method.
	OneStep Fit = iota
	// Converged is exact K-SVD: the leading singular pair.
	Converged
)

const (
	// The power method has converged when a step moves the unit atom by less than this.
	powerTolerance = 1e-9
	// Only two nearly equal singular values need more steps, and then either vector serves.
	maxPowerSteps = 200
)

// usage is A by rows: row j is entries start[j] to start[j+1]−1.
type usage struct {
	start  []int
	signal []int32
	value  []float64
}

func (u *usage) set(c *sparse.Codes) {
	u.start = make([]int, c.M+1)
	for _, j := range c.Index {
		u.start[j+1]++
	}
	for j := range c.M {
		u.start[j+1] += u.start[j]
	}
	u.signal = slices.Grow(u.signal[:0], len(c.Index))[:len(c.Index)]
	u.value = slices.Grow(u.value[:0], len(c.Index))[:len(c.Index)]
	next := slices.Clone(u.start)
	for k := range c.K() {
		for e := c.Start[k]; e < c.Start[k+1]; e++ {
			at := next[c.Index[e]]
			next[c.Index[e]]++
			u.signal[at], u.value[at] = int32(k), c.Value[e]
		}
	}
}

// store copies the values back into the codes that set was given.
func (u *usage) store(c *sparse.Codes) {
	next := slices.Clone(u.start)
	for e, j := range c.Index {
		c.Value[e] = u.value[next[j]]
		next[j]++
	}
}

// RefitAtoms is Record, and then K-SVD's update: it refits each atom, in random order,
// to the residual of the signals that use it. It refits their coefficients too, in place.
func (t *Training) RefitAtoms(ctx context.Context, codes *sparse.Codes, which []int32, fit Fit) error {
	if len(t.residual) < t.N*codes.K() {
		t.residual = kernel.Aligned[float64](t.N * codes.K())
	}
	if err := t.record(ctx, codes, which, t.residual); err != nil {
		return err
	}
	t.usage.set(codes)
	r := rankOne{n: t.N, residual: t.residual, pair: make([]float64, 2*t.N), zero: make([]float64, t.N)}
	for _, j := range Shuffled(t.Rand, t.M) {
		lo, hi := t.usage.start[j], t.usage.start[j+1]
		if lo == hi {
			continue
		}
		r.users, r.before = t.usage.signal[lo:hi], t.usage.value[lo:hi]
		if err := r.refit(ctx, t.Atom(int(j)), fit); err != nil {
			return err
		}
		copy(r.before, r.after)
	}
	t.usage.store(codes)
	return nil
}

// rankOne fits d′g′ᵀ to E = R + dgᵀ, where R is the residual of the users of
// atom d. It never forms E.
type rankOne struct {
	n             int
	residual      []float64
	users         []int32
	before, after []float64 // g and g′
	pair          []float64 // d, then d′
	zero, sums    []float64
}

func (r *rankOne) refit(ctx context.Context, atom []float64, fit Fit) error {
	old, fresh := r.pair[:r.n], r.pair[r.n:]
	copy(old, atom)
	copy(fresh, atom)
	r.after = append(r.after[:0], r.before...)
	for step := 1; ; step++ {
		copy(atom, fresh)
		if err := r.fitAtom(ctx); err != nil {
			return err
		}
		kernel.Axpy(-1, fresh, atom)
		last := fit == OneStep || step == maxPowerSteps || kernel.Dot(atom, atom) < powerTolerance*powerTolerance
		cosine := kernel.Dot(old, fresh)
		err := par.Ranges(ctx, len(r.users), chunk, func(_, lo, hi int) error {
			kernel.Dots(r.after[lo:hi], fresh, r.residual, r.n, r.users[lo:hi]) // g′ = Eᵀd′
			kernel.Axpy(cosine, r.before[lo:hi], r.after[lo:hi])
			if last {
				r.correct(lo, hi)
			}
			return nil
		})
		if err != nil || last {
			copy(atom, fresh)
			return err
		}
	}
}

// fitAtom sets d′ to Eg′/‖Eg′‖.
func (r *rankOne) fitAtom(ctx context.Context) error {
	parts := par.Chunks(len(r.users), chunk)
	r.sums = slices.Grow(r.sums[:0], (parts+1)*r.n)[:(parts+1)*r.n]
	err := par.Ranges(ctx, len(r.users), chunk, func(_, lo, hi int) error {
		kernel.Combine(r.sums[lo/chunk*r.n:][:r.n], r.zero, r.residual, r.n, r.users[lo:hi], r.after[lo:hi])
		return nil
	})
	total := r.sums[parts*r.n:]
	clear(total)
	kernel.Axpy(kernel.Dot(r.before, r.after), r.pair[:r.n], total)
	for p := range parts {
		kernel.Axpy(-1, r.sums[p*r.n:][:r.n], total) // Combine subtracts
	}
	SetUnit(r.pair[r.n:], total)
	return err
}

var bothAtoms = []int32{0, 1}

// correct sets R to E − d′g′ᵀ for users lo to hi−1.
func (r *rankOne) correct(lo, hi int) {
	for i := lo; i < hi; i++ {
		row, weight := r.residual[int(r.users[i])*r.n:][:r.n], [2]float64{-r.before[i], r.after[i]}
		kernel.Combine(row, row, r.pair, r.n, bothAtoms, weight[:])
	}
}
