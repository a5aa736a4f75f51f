// Package pipeline takes a set of photos to a container.File and back: it plans
// which photo refers to which, runs the mode's coder over them in order, and
// repeats that to meet a target.
//
// Start at [Decode], and then read [Encode] with plan.go.
package pipeline

import (
	"context"
	"slices"
	"sync/atomic"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Needed extends the wanted entries, which may stop short of the last, by all that they refer to.
func Needed(entries []container.Entry, wanted []bool) []bool {
	needed := slices.Clone(wanted)
	for k := len(needed) - 1; k >= 0; k-- {
		if !needed[k] {
			continue
		}
		for _, link := range entries[k].Links {
			needed[link.Source] = true
		}
	}
	return needed
}

// jobsPerImage is about how many goroutines one image keeps busy; more go to other images.
const jobsPerImage = 4

// inOrder calls code for each wanted entry and all that those need, with what it returned for the
// source of each link. Entries run side by side, and a result is dropped after its last use.
func inOrder[T any](
	ctx context.Context, entries []container.Entry, wanted []bool,
	code func(ctx context.Context, k int, sources []T) (T, error),
) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	results := make([]T, len(entries))
	uses := make([]atomic.Int32, len(entries))
	ready := make([]chan struct{}, len(entries))
	var tasks []int
	for k, needed := range Needed(entries, wanted) {
		if !needed {
			continue
		}
		tasks = append(tasks, k)
		ready[k] = make(chan struct{})
		for _, link := range entries[k].Links {
			uses[link.Source].Add(1)
		}
	}
	atOnce := max(min(sparse.Jobs(ctx)/jobsPerImage, len(tasks)), 1)
	inner := sparse.WithJobs(ctx, sparse.Jobs(ctx)/atOnce)
	// Tasks start in order and wait only for earlier ones, so they cannot deadlock.
	err := par.For(sparse.WithJobs(ctx, atOnce), len(tasks), func(_, task int) error {
		k := tasks[task]
		var sources []T
		for _, link := range entries[k].Links {
			select {
			case <-ready[link.Source]:
			case <-ctx.Done():
				return ctx.Err()
			}
			sources = append(sources, results[link.Source])
			remaining := uses[link.Source].Add(-1)
			if remaining == 0 {
				results[link.Source] = *new(T)
			}
		}
		result, err := code(inner, k, sources)
		if err != nil {
			fail(err)
			return err
		}
		if uses[k].Load() > 0 {
			results[k] = result
		}
		close(ready[k])
		return nil
	})
	if err != nil {
		return context.Cause(ctx)
	}
	return nil
}
