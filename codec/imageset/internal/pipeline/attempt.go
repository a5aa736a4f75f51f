package pipeline

import (
	"context"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/paper"
	"gvcsr/codec/imageset/internal/search"
)

// A job is a member whose turn has come, with its photo and its decoded sources.
type job struct {
	*member
	plan    *plan
	k       int // its index in the plan
	photo   Photo
	sources []decoded
	gauge   gauge
}

// A request says how to code a photo.
type request struct {
	quantiser
	draft bool
	alone bool   // the links on offer are left unused
	pilot *pilot // or nil
}

// An attempt is one photo, coded at one step.
type attempt struct {
	container.Entry
	decoded
	mse float64
}

func (j *job) attempt(ctx context.Context, r request) (*attempt, error) {
	a := &attempt{Entry: j.Entry}
	a.Step = r.step
	if r.alone {
		a.Links = nil
	}
	code := j.codePredictive
	if j.plan.Mode == container.Paper {
		code = j.codePaper
	}
	if err := code(ctx, a, r); err != nil {
		return nil, err
	}
	pixels := a.pixels()
	blackenHidden(pixels, j.photo.Alpha)
	a.Checksum = checksum(pixels)
	a.mse = j.photo.squaredError(pixels)
	return a, nil
}

func (j *job) codePaper(ctx context.Context, a *attempt, _ request) error {
	parent, step := paperInputs(&a.Entry, j.sources)
	payload, gray, err := paper.Encode(ctx, j.photo.Gray, parent, step, j.plan.Search)
	a.Payload = container.NewBlob(payload)
	a.paper = gray
	return err
}

func (j *job) codePredictive(ctx context.Context, a *attempt, r request) error {
	p := j.plan
	options := search.Options{
		Preamble: format.Preamble{Without: p.Without, DeltaQP: r.deltaQP, Basis: j.basis},
		Effort:   p.Effort,
		Steer:    j.follow(r),
		Training: p.Training,
	}
	if r.draft {
		options.Effort = search.Draft
	}
	coded, err := search.Encode(ctx, header(&a.Entry, j.sources, p.file.Models), j.photo.Pixels, options)
	if err != nil {
		return err
	}
	a.Payload = container.NewBlob(coded.Payload)
	a.predictive = coded.Decoded
	a.Links = nil
	for _, i := range coded.Kept {
		a.Links = append(a.Links, j.Links[i])
	}
	return nil
}

// follow passes each stage to the gauge and the pilot. The gauge takes no notice of a draft within a full pass.
func (j *job) follow(r request) search.Steer {
	units := 0
	return func(s search.Stage) (float64, error) {
		units += len(s.Units)
		if r.draft == j.gauge.draft {
			j.gauge.reach(shareOf(j.Colour, s.Plane, float64(units)/float64(len(j.detail))-float64(s.Plane)))
		}
		if r.pilot == nil {
			return 1, nil
		}
		return r.pilot.steer(s)
	}
}
