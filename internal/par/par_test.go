package par

import (
	"errors"
	"slices"
	"testing"

	"gvcsr/sparse"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	visits := make([]int, 1003)
	err := Ranges(sparse.WithJobs(t.Context(), 3), len(visits), 10, func(worker, lo, hi int) error {
		if worker >= 3 {
			return errors.New("too many workers")
		}
		for i := lo; i < hi; i++ {
			visits[i]++
		}
		return nil
	})
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Errorf("visits from %d to %d, error %v", slices.Min(visits), slices.Max(visits), err)
	}
}

func TestForStopsAtAnError(t *testing.T) {
	fault, calls := errors.New("fault"), 0
	err := For(sparse.WithJobs(t.Context(), 1), 100, func(_, _ int) error {
		calls++
		return fault
	})
	if !errors.Is(err, fault) || calls != 1 {
		t.Errorf("%d calls, error %v", calls, err)
	}
}

func TestPoolFinishesEachLoopBeforeTheNext(t *testing.T) {
	ctx, visits := sparse.WithJobs(t.Context(), 4), make([]int, 7)
	pool := NewPool(ctx, len(visits))
	defer pool.Close()
	for round := 1; round <= 500; round++ {
		err := pool.For(ctx, len(visits), func(_, task int) { visits[task]++ })
		if err != nil || slices.Min(visits) != round || slices.Max(visits) != round {
			t.Fatalf("round %d: visits %v, error %v", round, visits, err)
		}
	}
}
