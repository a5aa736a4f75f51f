package solvers

import (
	"math"

	"gvcsr/internal/kernel"
)

// These decide only when the screen runs, never what it finds.
const (
	// slowRho is the ρ up to which z turns so little in an iteration that lastScreens pay for their memory.
	slowRho = 1.06
	// steadyShare lowers the screen's limit for a steady z, to learn how much room it has.
	steadyShare = 0.85
	// A z that moves by more than steadyMove times the limit in an iteration would use up
	// that room at once. It is then screened unsteadyWait times without a comparison.
	steadyMove   = 0.06
	unsteadyWait = 6
)

// lastScreens keeps each column's z from its last screening. While z stays close to
// a multiple of that, no atom can pass the threshold, and the screen is skipped.
type lastScreens struct {
	n       int
	vectors []float64
	columns []lastScreen
}

type lastScreen struct {
	energy float64 // ‖z‖², or 0 if no z is kept
	peak   float64 // bounds |dᵀz| for the atoms without an entry
	// entries is how many atoms had one, or −1 if one entered then. Only a screening adds
	// entries, so the same count later means the same atoms, and peak covers all the others.
	entries int32
	age     int32 // comparisons since
	wait    int32 // screenings to go before z is kept again
}

func newLastScreens(columns, n int) *lastScreens {
	return &lastScreens{n: n, vectors: kernel.Aligned[float64](columns * n), columns: make([]lastScreen, columns)}
}

// plan reports whether column k needs the screen to rule out products that reach limit,
// and if so at which limit to run it. The column has so many entries, and energy is ‖z‖².
func (l *lastScreens) plan(
	screen *kernel.Screen, k int, z []float64, energy, limit float64, entries int32,
) (screenAt float64, needed bool) {
	last := &l.columns[k]
	if last.energy < 1e-200 || max(last.energy, energy) > 1e200 {
		return limit, true
	}
	// z is s times the kept z, plus a rest. The last term covers all rounding, that of the difference above all.
	product := kernel.Dot(z, l.vectors[k*l.n:])
	s := product / last.energy
	rest := math.Sqrt(energy - float64(s*product) + float64(1e-10*energy))
	last.age++
	switch {
	case last.entries == entries && !screen.Reaches(rest, limit-float64(math.Abs(s)*last.peak)):
		return 0, false
	case rest > steadyMove*limit*float64(last.age):
		*last = lastScreen{wait: unsteadyWait}
		return limit, true
	}
	return steadyShare * limit, true
}

// keep notes a screening of column k, unless the column is waiting.
func (l *lastScreens) keep(k int, z []float64, screening lastScreen) {
	if last := &l.columns[k]; last.wait > 0 {
		last.wait--
		return
	}
	copy(l.vectors[k*l.n:], z[:l.n])
	l.columns[k] = screening
}
