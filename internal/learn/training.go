package learn

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// chunk is the number of signals in one parallel task.
const chunk = 1024

// Training is the state of one run of a learner.
type Training struct {
	N, M    int
	Atoms   []float64       // D, atom after atom; of unit norm between updates
	Signals *sparse.Signals // of this round: all, or in the warm-up a part
	Rand    *rand.Rand

	// Warmup is the number of rounds on parts of the signals with which Run begins (see warmup.go).
	Warmup int

	// Tolerance, if above 0, ends Run once the training has levelled off (see plateau.go).
	Tolerance float64

	// Renewed lists the atoms that were replaced just before this round.
	Renewed []int32

	all      *sparse.Signals
	round    sparse.Round // of the round under way, as sums over the signals
	misfit   []float64    // each signal's squared error when it was last coded
	users    []int        // how many signals used each atom in this round
	residual []float64    // S − DA, kept by RefitAtoms
	usage    usage
}

// NewTraining returns the state at start. The arguments must have passed Check.
func NewTraining(start *sparse.Dictionary, s *sparse.Signals, seed uint64) *Training {
	return &Training{
		N: start.N(), M: start.M(), Atoms: slices.Clone(start.Atoms()), Signals: s, all: s,
		Rand:   rand.New(rand.NewPCG(seed, 0x6c6561726e)),
		misfit: make([]float64, s.K), users: make([]int, start.M()),
	}
}

// Atom returns atom j, which shares the receiver's storage.
func (t *Training) Atom(j int) []float64 {
	return t.Atoms[j*t.N : (j+1)*t.N : (j+1)*t.N]
}

// MeanEnergy returns the mean of ‖s‖² over the signals.
func (t *Training) MeanEnergy() float64 {
	return kernel.Dot(t.Signals.Data, t.Signals.Data) / float64(t.Signals.K)
}

// Dictionary returns a copy of the current atoms.
func (t *Training) Dictionary() (*sparse.Dictionary, error) {
	return sparse.NewDictionary(t.N, t.Atoms)
}

// Run calls round for each pass of the warm-up, and then at most the given number of times. It renews
// idle atoms between calls. A round must pass the code of each of Signals to Record or RecordOne, once.
func (t *Training) Run(
	ctx context.Context, rounds int, observe func(sparse.Round), round func() error,
) (*sparse.Dictionary, error) {
	var history progress
	for number := 1; number <= t.Warmup+rounds && !history.levelledOff(t.Tolerance); number++ {
		began := time.Now()
		if number > 1 {
			if err := t.renew(ctx); err != nil {
				return nil, err
			}
		}
		t.round = sparse.Round{Number: number}
		t.draw(t.partSize(number))
		clear(t.users)
		if err := round(); err != nil {
			return nil, err
		}
		r := t.means()
		r.Update = time.Since(began) - r.Coding
		if !t.WarmingUp() {
			if r.Nonzeros == 0 {
				return nil, fmt.Errorf("round %d: %w", number, errNoAtomUsed)
			}
			history.add(r)
		}
		if observe != nil {
			observe(r)
		}
	}
	return t.Dictionary()
}

// means returns the round that has just ended, for each of its signals.
func (t *Training) means() sparse.Round {
	r, count := t.round, float64(t.Signals.K)
	for _, e := range t.misfit {
		r.Error += e
	}
	r.Error /= count
	r.Nonzeros /= count
	r.Objective = r.Objective/count + float64(r.Error/2)
	return r
}

var errNoAtomUsed = errors.New("the coder used no atom for any training patch, " +
	"so there is nothing to learn from; lower its penalty, step or error bound")

// Code runs the coder on s with the current atoms, and counts that as coding time.
func (t *Training) Code(ctx context.Context, coder sparse.Coder, s *sparse.Signals) (*sparse.Codes, error) {
	d, err := t.Dictionary()
	if err != nil {
		return nil, err
	}
	began := time.Now()
	codes, err := coder.Code(ctx, d, s)
	t.round.Coding += time.Since(began)
	if err != nil {
		return nil, err
	}
	return codes, codes.Check(t.M, s.K)
}

// Record notes the error of each code and the atoms it uses. Code i belongs to
// signal which[i], or to signal i if which is nil.
func (t *Training) Record(ctx context.Context, codes *sparse.Codes, which []int32) error {
	return t.record(ctx, codes, which, nil)
}

// RecordOne is Code and Record for a learner that has coded signal k itself, in the given time.
func (t *Training) RecordOne(k int, index []int32, squaredError float64, coding time.Duration) {
	for _, j := range index {
		t.users[j]++
	}
	t.round.Nonzeros += float64(len(index))
	t.round.Coding += coding
	t.misfit[k] = squaredError
}

// Penalise adds to this round's objective, which is otherwise ½‖S − DA‖².
func (t *Training) Penalise(penalty float64) { t.round.Objective += float64(penalty) }

// record is Record, and also stores each code's residual if keep is not nil.
func (t *Training) record(ctx context.Context, codes *sparse.Codes, which []int32, keep []float64) error {
	for _, j := range codes.Index {
		t.users[j]++
	}
	t.round.Nonzeros += float64(codes.Nonzeros())
	return par.Ranges(ctx, codes.K(), chunk, func(_, lo, hi int) error {
		r := make([]float64, t.N)
		for i := lo; i < hi; i++ {
			k := i
			if which != nil {
				k = int(which[i])
			}
			if keep != nil {
				r = keep[i*t.N : (i+1)*t.N]
			}
			index, value := codes.At(i)
			kernel.Combine(r, t.Signals.At(k), t.Atoms, t.N, index, value)
			t.misfit[k] = kernel.Dot(r, r)
		}
		return nil
	})
}

// SetUnit sets dst to x/‖x‖ and returns ‖x‖. If x has no usable direction, it
// leaves dst alone and returns 0. The two may be the same slice.
func SetUnit(dst, x []float64) float64 {
	largest := kernel.MaxAbs(x)
	if !(largest > 1e-300 && largest <= math.MaxFloat64) {
		return 0
	}
	for i, v := range x {
		dst[i] = v / largest // so that the squares neither overflow nor vanish
	}
	norm := math.Sqrt(kernel.Dot(dst, dst))
	for i := range dst {
		dst[i] /= norm
	}
	return norm * largest
}

// Sequence returns 0, 1, …, n−1.
func Sequence(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// Shuffled returns 0, 1, …, n−1 in random order.
func Shuffled(r *rand.Rand, n int) []int32 {
	all := Sequence(n)
	r.Shuffle(n, func(a, b int) { all[a], all[b] = all[b], all[a] })
	return all
}

// Adopt sets each atom to the direction of the same column of raw, and returns
// the norms of those columns. An atom whose column vanished stays, with norm 1.
func (t *Training) Adopt(raw []float64) (norms []float64) {
	norms = make([]float64, t.M)
	for j := range norms {
		norms[j] = SetUnit(t.Atom(j), raw[j*t.N:][:t.N])
		if norms[j] == 0 {
			norms[j] = 1
		}
	}
	return norms
}
