package learners

import (
	"context"
	"fmt"
	"slices"

	"gvcsr/internal/kernel"
	"gvcsr/internal/learn"
	"gvcsr/sparse"
)

// onlineIterations is the default for the learners that update after each batch.
const onlineIterations = 20

func checkBatch(batch int) error {
	if batch < 1 {
		return fmt.Errorf("batch is %d; want 1 or more", batch)
	}
	return nil
}

// stream feeds shuffled batches to ODL and RLS, and keeps their moments.
type stream struct {
	*learn.Training
	coder   sparse.Coder
	batch   int
	moments *learn.Moments
	atoms   []float64 // the atoms at the scale that the moments refer to
	prior   float64   // a new atom counts as one signal of this, the mean, energy
}

func newStream(t *learn.Training, coder sparse.Coder, batch int) *stream {
	st := &stream{
		Training: t, coder: coder, batch: min(batch, t.Signals.K), moments: learn.NewMoments(t.N, t.M), atoms: slices.Clone(t.Atoms),
		prior: kernel.Dot(t.Signals.Data, t.Signals.Data) / float64(t.Signals.K),
	}
	for j := range t.M {
		st.moments.Restart(j, t.Atom(j), st.prior)
	}
	return st
}

// pass codes all signals once, and calls update after each batch.
func (st *stream) pass(ctx context.Context, update func(*sparse.Signals, *sparse.Codes) error) error {
	for _, j := range st.Renewed {
		old := st.atoms[int(j)*st.N:][:st.N]
		st.moments.Remove(int(j), old)
		copy(old, st.Atom(int(j)))
		st.moments.Restart(int(j), old, st.prior)
	}
	buffer := sparse.NewSignals(st.N, st.batch)
	for which := range slices.Chunk(learn.Shuffled(st.Rand, st.Signals.K), st.batch) {
		batch := buffer.Slice(0, len(which))
		for i, k := range which {
			copy(batch.At(i), st.Signals.At(int(k)))
		}
		codes, err := st.Code(ctx, st.coder, batch)
		if err != nil {
			return err
		}
		if err := st.Record(ctx, codes, which); err != nil {
			return err
		}
		if err := update(batch, codes); err != nil {
			return err
		}
	}
	return nil
}
