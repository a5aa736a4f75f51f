// Package par spreads numbered tasks over the goroutines that a context allows.
package par

import (
	"cmp"
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"gvcsr/sparse"
)

// For calls do for each task in [0, n), until one fails or ctx ends. Calls that
// run at once have different values of worker, all below sparse.Jobs(ctx), so that each
// can own scratch space. Which worker gets a task varies from run to run.
func For(ctx context.Context, n int, do func(worker, task int) error) error {
	var next atomic.Int64
	work := func(worker int) error {
		for task := int(next.Add(1)) - 1; task < n; task = int(next.Add(1)) - 1 {
			err := ctx.Err()
			if err == nil {
				err = do(worker, task)
			}
			if err != nil {
				next.Store(int64(n))
				return err
			}
		}
		return nil
	}
	var group errgroup.Group
	over := make(chan struct{})
	for worker := 1; worker < min(sparse.Jobs(ctx), n); worker++ {
		group.Go(func() error { return help(ctx, over, func() error { return work(worker) }) })
	}
	err := work(0)
	close(over)
	return cmp.Or(err, group.Wait())
}

// Chunks returns how many runs of the given size cover n items.
func Chunks(n, size int) int { return (n + size - 1) / size }

// Ranges is For over runs [lo, hi) of a fixed size. The runs do not depend on
// the number of jobs, so neither does a sum taken run by run, in order.
func Ranges(ctx context.Context, n, size int, do func(worker, lo, hi int) error) error {
	return For(ctx, Chunks(n, size), func(worker, task int) error {
		return do(worker, task*size, min(n, (task+1)*size))
	})
}
