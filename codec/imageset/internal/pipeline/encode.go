package pipeline

import (
	"context"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/metrics"
)

// A Loader returns photo i, the same every time.
type Loader func(ctx context.Context, i int) (Photo, error)

// Settings are the choices of Encode. Those that imageset.Settings has too mean the same.
type Settings struct {
	Mode byte

	Step  int // in 1/container.StepUnit grey level
	PSNR  float64
	Bytes int64
	Even  bool

	Search paper.Search // of paper mode
	Alone  bool         // no image refers to another

	Effort   predictive.Effort
	Without  predictive.Tools
	Progress func(Progress)

	// The rest serve training. With other Models than the built-in ones, which
	// nil stands for, the file cannot be decoded.
	Models  *models.Set
	Lessons *predictive.Lessons
}

// Progress is imageset.Progress.
type Progress struct {
	Pass         int
	Draft        bool
	Done, Images int
	Bytes        int64
	PSNR         float64
}

// A Result is a coded set.
type Result struct {
	File        *container.File
	Data        []byte
	MSE         []float64 // by place
	PSNR, Worst float64   // pooled, and of the worst photo
}

// Encode codes n photos. If no step meets the target, it returns the nearest result.
func Encode(ctx context.Context, n int, load Loader, s Settings) (*Result, error) {
	if s.Models == nil && s.Mode == Predictive {
		s.Models = models.Builtin()
	}
	p, err := newPlan(ctx, n, load, s)
	switch {
	case err != nil:
		return nil, err
	case s.Even:
		return p.encodeEven(ctx)
	case s.Step > 0:
		return p.atSteps(ctx, p.allocate(s.Step), false)
	}
	return p.toTarget(ctx, typicalStep, p.allocate, false)
}

// An attempt is one photo, coded at one step.
type attempt struct {
	container.Entry
	decoded
	mse float64
}

// A coder makes an attempt at the photo in hand.
type coder func(q quantiser, draft bool) (*attempt, error)

// atSteps makes a pass with a quantiser for each member.
func (p *plan) atSteps(ctx context.Context, quantisers []quantiser, draft bool) (*Result, error) {
	return p.pass(ctx, draft, func(k int, code coder) (*attempt, error) { return code(quantisers[k], draft) })
}

// pass codes every member, keeping the attempt that choose returns.
func (p *plan) pass(ctx context.Context, draft bool, choose func(k int, code coder) (*attempt, error)) (*Result, error) {
	n := len(p.members)
	offered := make([]container.Entry, n)
	for k, m := range p.members {
		offered[k] = m.Entry
	}
	// Paper mode is as it was in version 1, so that its files open in every release.
	r := &Result{File: &container.File{Version: container.Version, Mode: p.Mode, Entries: make([]container.Entry, n)}, MSE: make([]float64, n)}
	if p.Mode == Paper {
		r.File.Version = 1
	}
	p.passes++
	progress := Progress{Pass: p.passes, Draft: draft, Images: n}
	var lock sync.Mutex
	err := inOrder(ctx, offered, slices.Repeat([]bool{true}, n), func(ctx context.Context, k int, sources []decoded) (decoded, error) {
		pixels, err := p.pixels(ctx, k)
		if err != nil {
			return decoded{}, err
		}
		a, err := choose(k, func(q quantiser, draft bool) (*attempt, error) { return p.attempt(ctx, k, pixels, sources, q, draft) })
		if err != nil {
			return decoded{}, err
		}
		lock.Lock()
		defer lock.Unlock()
		r.File.Entries[k], r.MSE[a.Place] = a.Entry, a.mse
		progress.Done, progress.Bytes, progress.PSNR = progress.Done+1, progress.Bytes+int64(len(a.Payload)), r.pooled()
		if progress.Done == n {
			r.Data, _ = r.File.Marshal()
			r.PSNR, r.Worst, progress.Bytes = progress.PSNR, metrics.PSNR(slices.Max(r.MSE)), int64(len(r.Data))
		}
		if p.Progress != nil {
			p.Progress(progress)
		}
		return a.decoded, nil
	})
	return r, err
}

// pooled returns the PSNR over the entries that are done; the others have no pixels.
func (r *Result) pooled() float64 {
	var sum, pixels float64
	for _, e := range r.File.Entries {
		area := float64(e.Size.X * e.Size.Y)
		sum, pixels = sum+float64(area*r.MSE[e.Place]), pixels+area
	}
	return metrics.PSNR(sum / pixels)
}

func (p *plan) attempt(ctx context.Context, k int, pixels predictive.Pixels, sources []decoded, q quantiser, draft bool) (*attempt, error) {
	a := &attempt{Entry: p.members[k].Entry}
	a.Step = q.step
	if p.Mode == Paper {
		parent, step := paperInputs(&a.Entry, sources)
		var err error
		if a.Payload, a.paper, err = paper.Encode(ctx, pixels.Gray, parent, step, p.Search); err != nil {
			return nil, err
		}
	} else {
		options := predictive.Options{Effort: p.Effort, Without: p.Without, Basis: p.members[k].basis, Notches: q.notches, Lessons: p.Lessons}
		if draft {
			options.Effort = predictive.Draft
		}
		coded, err := predictive.Encode(ctx, header(&a.Entry, sources, p.Models), pixels, options)
		if err != nil {
			return nil, err
		}
		a.Payload, a.predictive, a.Links = coded.Payload, coded.Decoded, nil
		for _, i := range coded.Kept {
			a.Links = append(a.Links, p.members[k].Links[i])
		}
	}
	if got := a.pixels(); a.Colour {
		a.mse = metrics.RGBMSE(pixels.RGB, got.RGB)
	} else {
		a.mse = metrics.MSE(pixels.Gray, got.Gray)
	}
	return a, nil
}
