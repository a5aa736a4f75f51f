package learn

import (
	"math"

	"gvcsr/internal/num"
	"gvcsr/sparse"
)

// The parts of a warm-up grow geometrically, from so many signals for each atom to this share of all.
const (
	firstPart = 8
	lastPart  = 1.0 / 8
)

// WarmingUp reports whether the round under way belongs to the warm-up.
func (t *Training) WarmingUp() bool { return t.round.Number <= t.Warmup }

// WarmupSignals returns how many signals all rounds of the warm-up code together.
func (t *Training) WarmupSignals() (total float64) {
	for number := 1; number <= t.Warmup; number++ {
		total += float64(t.partSize(number))
	}
	return total
}

func (t *Training) partSize(number int) int { return PartSize(number, t.Warmup, t.M, t.all.K) }

// PartSize returns how many of all the signals a round codes. Rounds are counted from 1.
func PartSize(number, warmup, atoms, signals int) int {
	if number > warmup {
		return signals
	}
	first := firstPart * float64(atoms)
	growth := max(1, lastPart*float64(signals)/first)
	size := first * num.Pow(growth, float64(number)/float64(warmup))
	return int(min(math.Round(size), float64(signals)))
}

// draw makes Signals a random part of all, of the given size.
func (t *Training) draw(size int) {
	t.misfit = t.misfit[:size]
	if size == t.all.K {
		t.Signals = t.all
		return
	}
	t.Signals = sparse.NewSignals(t.N, size)
	for i, k := range Shuffled(t.Rand, t.all.K)[:size] {
		copy(t.Signals.At(i), t.all.At(int(k)))
	}
}
