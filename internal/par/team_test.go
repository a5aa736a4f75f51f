package par

import (
	"context"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"gvcsr/sparse"
)

// The clock is synctest's, on which work takes just the time that it sleeps.
func TestATeamKeepsEveryMemberBusyAndNoMore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const jobs = 4
		seconds := []int{1, 36, 3}
		var atWork atomic.Int32
		start := time.Now()
		err := Nested(sparse.WithJobs(t.Context(), jobs), len(seconds), func(ctx context.Context, task int) error {
			return For(ctx, seconds[task], func(_, _ int) error {
				now := atWork.Add(1)
				defer atWork.Add(-1)
				if now > jobs {
					t.Errorf("%d are at work", now)
				}
				time.Sleep(time.Second)
				return nil
			})
		})
		// The last second of a short task may leave its own goroutine waiting for a helper.
		if took := time.Since(start); err != nil || took > (40/jobs+1)*time.Second {
			t.Errorf("40 seconds of work took %v: %v", took, err)
		}
	})
}
