package learn

import (
	"context"
	"slices"

	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Stream feeds shuffled batches to an online learner, and keeps its moments.
type Stream struct {
	Moments *Moments
	Raw     []float64 // the atoms at the scale that the moments refer to

	t     *Training
	batch int
	prior float64 // a new atom counts as one signal of this, the mean, energy
}

// NewStream prepares passes in batches of at most the given size.
func (t *Training) NewStream(batch int) *Stream {
	st := &Stream{Moments: NewMoments(t.N, t.M), Raw: slices.Clone(t.Atoms), t: t, batch: batch, prior: t.MeanEnergy()}
	for j := range t.M {
		st.Moments.restart(j, t.Atom(j), st.prior)
	}
	return st
}

// Pass is one round: it codes and records all signals, and calls update after each batch.
func (st *Stream) Pass(
	ctx context.Context, coder sparse.Coder, update func(*sparse.Signals, *sparse.Codes) error,
) error {
	t := st.t
	for _, j := range t.Renewed {
		raw := st.Raw[int(j)*t.N:][:t.N]
		st.Moments.remove(int(j), raw)
		copy(raw, t.Atom(int(j)))
		st.Moments.restart(int(j), raw, st.prior)
	}
	return t.Batches(st.batch, func(batch *sparse.Signals, which []int32) error {
		codes, err := t.Code(ctx, coder, batch)
		if err != nil {
			return err
		}
		if err := t.Record(ctx, codes, which); err != nil {
			return err
		}
		return update(batch, codes)
	})
}

// Batches shuffles the signals and calls do on batches of at most the given size. Signal i
// of a batch is a copy of signal which[i]. A size of 0 gives Signals itself, and a nil which.
func (t *Training) Batches(size int, do func(batch *sparse.Signals, which []int32) error) error {
	if size == 0 {
		return do(t.Signals, nil)
	}
	// Batches are made equal, since a short last one would be given a whole batch's say.
	buffer := sparse.NewSignals(t.N, min(size, t.Signals.K))
	order, batches := Shuffled(t.Rand, t.Signals.K), par.Chunks(t.Signals.K, buffer.K)
	for b := range batches {
		which := order[b*len(order)/batches : (b+1)*len(order)/batches]
		batch := buffer.Slice(0, len(which))
		for i, k := range which {
			copy(batch.At(i), t.Signals.At(int(k)))
		}
		if err := do(batch, which); err != nil {
			return err
		}
	}
	return nil
}
