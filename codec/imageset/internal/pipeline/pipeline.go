// Package pipeline takes a set of photos to a container.File and back: it plans
// which photo refers to which, runs the mode's coder over them in order, and
// repeats that to meet a target.
//
// Start at [Decode], and then read [Encode] with plan.go.
package pipeline

import (
	"context"
	"image"
	"slices"
	"sync/atomic"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// The values of container.File.Mode.
const (
	Predictive byte = 0
	Paper      byte = 1
)

// A Photo is one input of Encode, or one output of Decode.
type Photo struct {
	Name string
	predictive.Pixels
	Profile []byte
}

// Needed extends the wanted entries, which may stop short of the last, by all that they refer to.
func Needed(entries []container.Entry, wanted []bool) []bool {
	needed := slices.Clone(wanted)
	for k := len(needed) - 1; k >= 0; k-- {
		for i := 0; needed[k] && i < len(entries[k].Links); i++ {
			needed[entries[k].Links[i].Source] = true
		}
	}
	return needed
}

// inOrder calls code for each wanted entry and all that those need, with what it returned for the
// source of each link. Entries run side by side, and a result is dropped after its last use.
func inOrder[T any](ctx context.Context, entries []container.Entry, wanted []bool, code func(ctx context.Context, k int, sources []T) (T, error)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	results, uses, ready := make([]T, len(entries)), make([]atomic.Int32, len(entries)), make([]chan struct{}, len(entries))
	var tasks []int
	for k, needed := range Needed(entries, wanted) {
		if needed {
			tasks, ready[k] = append(tasks, k), make(chan struct{})
			for _, link := range entries[k].Links {
				uses[link.Source].Add(1)
			}
		}
	}
	// One image keeps about jobsPerImage goroutines busy; more go to other images.
	const jobsPerImage = 4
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
			if sources = append(sources, results[link.Source]); uses[link.Source].Add(-1) == 0 {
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

// A decoded is an entry as later ones refer to it, in one mode or the other.
type decoded struct {
	predictive *predictive.Decoded
	paper      *image.Gray
}

func (d decoded) pixels() predictive.Pixels {
	if d.predictive == nil {
		return predictive.Pixels{Gray: d.paper}
	}
	return d.predictive.Pixels()
}

// header gathers what the predictive mode needs to code an entry.
func header(e *container.Entry, sources []decoded, set *models.Set) predictive.Header {
	h := predictive.Header{Size: e.Size, Colour: e.Colour, Step: e.Step, Models: set}
	for i, link := range e.Links {
		h.Links = append(h.Links, predictive.Link{Source: sources[i].predictive, Warp: link.Warp})
	}
	return h
}

// paperInputs returns an entry's warped parent, or nil for a root, and its step.
func paperInputs(e *container.Entry, sources []decoded) (parent *image.Gray, step float64) {
	if len(e.Links) > 0 {
		parent = e.Links[0].Warp.Apply(sources[0].paper, e.Size)
	}
	return parent, float64(e.Step) / container.StepUnit
}
