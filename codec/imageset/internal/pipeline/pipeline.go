// Package pipeline takes a set of images to a container.File and back: it plans
// which image refers to which, and runs the mode's coder over them in order.
//
// Start at [Decode], and then read [Encode] with plan.go.
package pipeline

import (
	"context"
	"image"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/num/par"
)

// The values of container.File.Mode.
const (
	Predictive byte = 0
	Paper      byte = 1
)

// A Result is one entry as the decoder has it.
type Result struct {
	predictive.Decoded
	Usage predictive.Usage // set by the predictive encoder
}

// inOrder returns code's result for each entry. Entries run side by side, each
// once the sources of its links are done.
func inOrder(ctx context.Context, entries []container.Entry, code func(ctx context.Context, k int, done []Result) (Result, error)) ([]Result, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	results := make([]Result, len(entries))
	ready := make([]chan struct{}, len(entries))
	for k := range ready {
		ready[k] = make(chan struct{})
	}
	// One image keeps about jobsPerImage goroutines busy; more go to other images.
	const jobsPerImage = 4
	atOnce := min(max(par.Jobs(ctx)/jobsPerImage, 1), len(entries))
	inner := par.WithJobs(ctx, par.Jobs(ctx)/atOnce)
	// Tasks start in order and wait only for earlier ones, so they cannot deadlock.
	err := par.For(par.WithJobs(ctx, atOnce), len(entries), func(_, k int) (err error) {
		for _, link := range entries[k].Links {
			select {
			case <-ready[link.Source]:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		if results[k], err = code(inner, k, results); err != nil {
			fail(err)
			return err
		}
		close(ready[k])
		return nil
	})
	if err != nil {
		return nil, context.Cause(ctx)
	}
	return results, nil
}

// header gathers what the predictive mode needs to code an entry.
func header(e *container.Entry, done []Result, tables *predictive.Tables) predictive.Header {
	h := predictive.Header{Size: e.Size, Step: e.Step, Tables: tables}
	for _, link := range e.Links {
		h.Links = append(h.Links, predictive.Link{Source: done[link.Source].Gray, Warp: link.Warp})
	}
	if len(e.Links) > 0 {
		h.Model = done[e.Links[0].Source].Model
	}
	return h
}

// paperInputs returns an entry's warped parent, or nil for a root, and its step.
func paperInputs(e *container.Entry, done []Result) (parent *image.Gray, step float64) {
	if len(e.Links) > 0 {
		parent = e.Links[0].Warp.Apply(done[e.Links[0].Source].Gray, e.Size)
	}
	return parent, float64(e.Step) / container.StepUnit
}
