package pipeline

import (
	"context"
	"errors"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/features"
)

// CheckAdd reports why no photos can be added to a file.
func CheckAdd(f *container.File) error {
	switch {
	case f.Mode != container.Predictive:
		return errors.New("photos can be added only to a set in predictive mode")
	case f.Models.ID == firstModels:
		return errors.New("photos cannot be added to a set of version 1")
	}
	return nil
}

// Quality returns the PSNR that was asked of a file's images, or else the step of its leaves:
// the images that are no parents, and so got the step asked for.
func Quality(f *container.File) (step int, psnr float64) {
	if f.PSNR > 0 {
		return 0, float64(f.PSNR) / container.PSNRUnit
	}
	isParent := make([]bool, len(f.Entries))
	for _, e := range f.Entries {
		if len(e.Links) > 0 {
			isParent[e.Links[0].Source] = true
		}
	}
	var steps []int
	for k, e := range f.Entries {
		if !isParent[k] {
			steps = append(steps, e.Step)
		}
	}
	slices.Sort(steps) // they differ in an even set
	return steps[(len(steps)-1)/2], 0
}

// Add returns a file with the entries of f as they are, and then n more photos, which may refer to them.
func Add(ctx context.Context, f *container.File, n int, load Loader, s Settings) (*Result, error) {
	if err := CheckAdd(f); err != nil {
		return nil, err
	}
	p, err := blankPlan(len(f.Entries), n, load, s)
	if err != nil {
		return nil, err
	}
	p.file.Models = nameModels(f.Models.ID) // one set has one id
	p.file.Sections = slices.Clone(f.Sections)
	p.file.Entries = f.Entries // whose tags the new ones may share
	var order []int
	for _, e := range f.Entries {
		p.members[e.Place].Entry = e
		order = append(order, e.Place)
	}
	g := features.NewGraph(len(p.members), p.thoroughness().features)
	if err := p.inspectAll(ctx, g.Describe); err != nil {
		return nil, err
	}
	if err := p.inspectKept(ctx, f, g); err != nil {
		return nil, err
	}
	if err := g.Grow(ctx, order); err != nil {
		return nil, err
	}
	if err := p.arrange(ctx, g); err != nil {
		return nil, err
	}
	return p.encode(ctx)
}

// inspectKept decodes the entries of f, for their features, their colour bases and, in version 2, their checksums.
func (p *plan) inspectKept(ctx context.Context, f *container.File, g *features.Graph) error {
	all := slices.Repeat([]bool{true}, len(f.Entries))
	return decodeEach(ctx, f, all, func(k int, d decoded) error {
		e := &f.Entries[k]
		photo, err := photoOf(f, e, d)
		if err != nil {
			return err
		}
		m := &p.members[e.Place]
		m.Checksum = checksum(photo.Pixels)
		m.basis = d.predictive.Basis
		g.Describe(e.Place, search.Original(d.pixels()).Pixels().Gray)
		p.planning.advance(inspectKeptWork)
		return nil
	})
}
