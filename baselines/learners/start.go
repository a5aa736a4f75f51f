package learners

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/internal/learn"
	"gvcsr/internal/num"
	"gvcsr/sparse"
)

// A Start is a way to make the dictionary that a learner begins with.
type Start string

// The starts.
const (
	// FromPatches is that of [Initial], and the paper's in its Figures 9 and 10.
	FromPatches Start = "patches"
	// FromGaussian draws every entry from a normal distribution, and normalises the atoms.
	FromGaussian Start = "gaussian"
	// FromDCT takes the lowest frequencies of the smallest [OvercompleteDCT] that has enough atoms.
	FromDCT Start = "overcomplete-dct"
)

// Dictionary returns so many atoms for training on the signals s.
func (start Start) Dictionary(s *sparse.Signals, atoms int, seed uint64) (*sparse.Dictionary, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	if err := learn.CheckSize(s, atoms); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(seed, 0x696e6974))
	switch start {
	case FromPatches:
		return drawnSignals(s, atoms, random)
	case FromGaussian:
		return gaussianAtoms(s.N, atoms, random)
	case FromDCT:
		return lowestCosines(s.N, atoms)
	}
	return nil, fmt.Errorf("start is %q; want %s, %s or %s", string(start), FromPatches, FromGaussian, FromDCT)
}

// Initial returns the usual start of all learners: the given number of training
// signals, drawn without replacement from those that are not flat, and normalised.
func Initial(s *sparse.Signals, atoms int, seed uint64) (*sparse.Dictionary, error) {
	return FromPatches.Dictionary(s, atoms, seed)
}

func drawnSignals(s *sparse.Signals, atoms int, random *rand.Rand) (*sparse.Dictionary, error) {
	drawn, flat := make([]float64, 0, atoms*s.N), learn.Flatness(s)
	for _, k := range learn.Shuffled(random, s.K) {
		if signal := s.At(int(k)); len(drawn) < atoms*s.N && !flat(signal) {
			drawn = append(drawn, signal...)
		}
	}
	return sparse.NormalisedDictionary(s.N, drawn)
}

// gaussianAtoms uses Marsaglia's polar method, since the last bits of NormFloat64 differ between CPUs.
// It leaves out the constant factor, which normalising would remove.
func gaussianAtoms(n, atoms int, random *rand.Rand) (*sparse.Dictionary, error) {
	entries := make([]float64, 0, n*atoms)
	for len(entries) < n*atoms {
		x := float64(2*random.Float64()) - 1
		y := float64(2*random.Float64()) - 1
		square := float64(x*x) + float64(y*y)
		if square > 0 && square < 1 {
			entries = append(entries, x*math.Sqrt(-num.Log2(square)/square))
		}
	}
	return sparse.NormalisedDictionary(n, entries)
}

func lowestCosines(n, atoms int) (*sparse.Dictionary, error) {
	side := int(math.Sqrt(float64(n)))
	if side < 2 || side*side != n {
		return nil, fmt.Errorf("the start %s needs square patches of 2×2 or more, not signals of length %d", FromDCT, n)
	}
	frequencies := max(side, int(math.Ceil(math.Sqrt(float64(atoms)))))
	all, err := OvercompleteDCT(side, frequencies)
	if err != nil {
		return nil, err
	}
	height := func(j int32) int { return int(j)/frequencies + int(j)%frequencies }
	order := learn.Sequence(all.M())
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(height(a), height(b)) })
	var lowest []float64
	for _, j := range order[:atoms] {
		lowest = append(lowest, all.Atom(int(j))...)
	}
	return sparse.NewDictionary(n, lowest)
}
