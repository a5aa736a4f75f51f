package learn

import (
	"container/heap"
	"context"
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/internal/par"
)

// An atom is idle if fewer than minUsers signals used it in a round, or if its
// correlation with a more used atom is above duplicateCosine (Rubinstein's K-SVD box).
const (
	minUsers        = 4
	duplicateCosine = 0.99
)

// renew replaces the idle atoms by the worst-fitted signals. It passes over a
// signal that would be a duplicate in its turn; an atom stays if no signal is left.
func (t *Training) renew(ctx context.Context) error {
	t.Renewed = t.Renewed[:0]
	isIdle, err := t.idleAtoms(ctx)
	if err != nil {
		return err
	}
	var idle, busy []int32
	for j, yes := range isIdle {
		if yes {
			idle = append(idle, int32(j))
		} else {
			busy = append(busy, int32(j))
		}
	}
	if len(idle) == 0 {
		return nil
	}
	queue := &worstFirst{signals: Sequence(t.Signals.K), misfit: t.misfit}
	heap.Init(queue)
	flat := Flatness(t.Signals)
	candidate, cosines := make([]float64, t.N), make([]float64, t.M)
	for len(idle) > 0 && queue.Len() > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		signal := t.Signals.At(int(queue.signals[0]))
		heap.Pop(queue)
		if flat(signal) {
			continue
		}
		SetUnit(candidate, signal)
		kernel.Dots(cosines, candidate, t.Atoms, t.N, busy)
		if kernel.MaxAbs(cosines[:len(busy)]) > duplicateCosine {
			continue
		}
		copy(t.Atom(int(idle[0])), candidate)
		t.Renewed, busy, idle = append(t.Renewed, idle[0]), append(busy, idle[0]), idle[1:]
	}
	return nil
}

func (t *Training) idleAtoms(ctx context.Context) ([]bool, error) {
	const rows = 48
	idle, packed := make([]bool, t.M), kernel.Pack(t.Atoms, t.N)
	err := par.Ranges(ctx, t.M, rows, func(_, lo, hi int) error {
		gram := make([]float64, rows*packed.Stride())
		packed.Mul(gram, t.Atoms[lo*t.N:hi*t.N])
		for j := lo; j < hi; j++ {
			idle[j] = t.users[j] < minUsers
			cosines := gram[(j-lo)*packed.Stride():][:t.M]
			for _, i := range kernel.Above(nil, cosines, math.Nextafter(duplicateCosine, 1)) {
				if t.users[i] > t.users[j] || t.users[i] == t.users[j] && int(i) < j {
					idle[j] = true
				}
			}
		}
		return nil
	})
	return idle, err
}

// worstFirst is a heap of signals by falling error, then rising number.
type worstFirst struct {
	signals []int32
	misfit  []float64
}

func (h *worstFirst) Len() int      { return len(h.signals) }
func (h *worstFirst) Swap(a, b int) { h.signals[a], h.signals[b] = h.signals[b], h.signals[a] }
func (h *worstFirst) Push(k any)    { h.signals = append(h.signals, k.(int32)) }

func (h *worstFirst) Less(a, b int) bool {
	i, k := h.signals[a], h.signals[b]
	return h.misfit[i] > h.misfit[k] || h.misfit[i] == h.misfit[k] && i < k
}

func (h *worstFirst) Pop() any {
	last := h.signals[len(h.signals)-1]
	h.signals = h.signals[:len(h.signals)-1]
	return last
}
