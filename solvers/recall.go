package solvers

import (
	"math"

	"gvcsr/internal/num/kernel"
)

const (
	// slowRho is the ρ up to which z turns so little in an iteration that a recall pays for its memory.
	slowRho = 1.06
	// recallShare lowers the screen's limit, so that a column with no atom near it is known to have room.
	recallShare = 0.85
)

// recall remembers each column's last screening. While its z stays close to a
// multiple of the z of that time, no atom can pass, and the screen is skipped.
type recall struct {
	n       int
	leads   []float64
	columns []screening
}

// screening describes a column's z when it was last screened.
type screening struct {
	energy  float64 // ‖z‖², or 0 if nothing is remembered
	peak    float64 // bounds |dᵀz| for the atoms without an entry
	entries int32   // how many had one; if any has lost it since, peak does not cover that atom
}

func newRecall(columns, n int) *recall {
	return &recall{n: n, leads: kernel.Aligned[float64](columns * n), columns: make([]screening, columns)}
}

func (r *recall) remember(k int, z []float64, peak float64, entries int32) {
	copy(r.leads[k*r.n:], z[:r.n])
	r.columns[k] = screening{energy: kernel.Dot(z, z), peak: peak, entries: entries}
}

func (r *recall) forget(k int) { r.columns[k].energy = 0 }

// split writes z as s times the remembered z plus a rest. It bounds the products
// of the first part with the atoms that have no entry, and the norm of the rest.
func (r *recall) split(k int, z []float64, energy float64, entries int32) (peak, rest float64, ok bool) {
	old := r.columns[k]
	if old.energy < 1e-200 || max(old.energy, energy) > 1e200 || old.entries != entries {
		return 0, 0, false
	}
	product := kernel.Dot(z, r.leads[k*r.n:])
	s := product / old.energy
	// The last term covers all rounding errors, those of the difference above all.
	return float64(math.Abs(s) * old.peak), math.Sqrt(energy - float64(s*product) + float64(1e-10*energy)), true
}
