package pipeline

import (
	"context"
	"fmt"
	"image"
	"slices"

	"gvcsr/codec/imageset/internal/colour"
	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/features"
	"gvcsr/internal/num"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	// How many homographies the predictive encoder is offered from each source.
	parentPlanes = 5
	secondPlanes = 3

	// typicalStep is for choices that are made once, whatever the target.
	typicalStep = 32 * container.StepUnit
	// detailWorth is the rise in a tree's mean depth that is accepted for a root with twice the
	// detail. A sharp view predicts a blurred one far better than the other way round.
	detailWorth = 2
	// maxPlanJobs bounds the photos that planning holds at once.
	maxPlanJobs = 4
)

// A member is what is known of a photo before any step is chosen.
type member struct {
	container.Entry // with the links on offer, and no step or payload

	scatter  colour.Scatter
	basis    colour.Basis
	detail   []predictive.Tally
	bequests []predictive.Bequest
}

// A plan holds the members in coding order. It holds no pixels.
type plan struct {
	Settings
	members []member
	load    Loader
	passes  int
}

func newPlan(ctx context.Context, n int, load Loader, s Settings) (*plan, error) {
	if n < 1 || n > container.MaxImages {
		return nil, fmt.Errorf("a set holds 1 to %d images, not %d", container.MaxImages, n)
	}
	p := &plan{Settings: s, members: make([]member, n), load: load}
	few := sparse.WithJobs(ctx, min(sparse.Jobs(ctx), maxPlanJobs))
	inspect := func(i int) (*image.Gray, error) { return p.inspect(ctx, i) }
	var g *features.Graph
	var err error
	if s.Alone {
		err = par.For(few, n, func(_, i int) error { _, err := inspect(i); return err })
	} else {
		g, err = features.RelateEach(few, n, inspect)
	}
	var census container.Census
	for i := 0; i < n && err == nil; i++ {
		err = census.Admit(p.members[i].Name, p.members[i].Size)
	}
	if err != nil || s.Alone {
		return p, err
	}
	if s.Mode == Predictive && s.Without&predictive.Sharpness == 0 {
		merit := make([]float64, n)
		for i, m := range p.members {
			merit[i] = float64(detailWorth * num.Log2(1+m.totalDetail(typicalStep)))
		}
		g.Reroot(merit)
	}
	given := slices.Clone(p.members)
	for k, i := range g.Order {
		p.members[k] = given[i]
	}
	if err := par.For(few, n, func(_, k int) error { return p.link(sparse.WithJobs(ctx, 1), g, k) }); err != nil {
		return nil, err
	}
	p.chooseBases()
	return p, nil
}

// inspect checks and measures photo i, and returns it in grey.
func (p *plan) inspect(ctx context.Context, i int) (*image.Gray, error) {
	photo, err := p.load(ctx, i)
	if err == nil {
		err = check(photo)
	}
	if err != nil {
		return nil, err
	}
	m := &p.members[i]
	m.Entry = container.Entry{Place: i, Name: photo.Name, Size: photo.Size(), Colour: photo.RGB != nil}
	if p.Mode == Paper {
		if m.Colour || len(photo.Profile) > 0 {
			return nil, fmt.Errorf("%q has colour or a profile, but paper mode stays grey and carries none", m.Name)
		}
		return photo.Gray, nil
	}
	if m.Profile, err = container.Deflate(photo.Profile); err != nil {
		return nil, fmt.Errorf("%q: %w", m.Name, err)
	}
	if m.Colour {
		m.scatter = colour.Measure(photo.RGB)
	}
	original := predictive.Original(photo.Pixels)
	m.detail = original.Detail()
	return original.Pixels().Gray, nil
}

func check(p Photo) error {
	var have, stride, depth int
	switch {
	case p.Gray == nil && p.RGB == nil:
		return fmt.Errorf("%q has no pixels", p.Name)
	case p.RGB == nil:
		have, stride, depth = len(p.Gray.Pix), p.Gray.Stride, 1
	case p.Gray == nil:
		have, stride, depth = len(p.RGB.Pix), p.RGB.Stride, 4
	default:
		return fmt.Errorf("%q has both grey and colour pixels", p.Name)
	}
	size := p.Size()
	if err := new(container.Census).Admit(p.Name, size); err != nil {
		return err
	}
	if stride < depth*size.X || have < (size.Y-1)*stride+depth*size.X {
		return fmt.Errorf("%q has too few pixels for its size of %d×%d", p.Name, size.X, size.Y)
	}
	return nil
}

// pixels loads member k again.
func (p *plan) pixels(ctx context.Context, k int) (predictive.Pixels, error) {
	m := &p.members[k]
	photo, err := p.load(ctx, m.Place)
	if err == nil {
		err = check(photo)
	}
	if err == nil && (photo.Size() != m.Size || photo.RGB != nil != m.Colour) {
		err = fmt.Errorf("%q changed while the set was being coded", m.Name)
	}
	return photo.Pixels, err
}

// link offers member k its references, and measures what it will inherit from them.
func (p *plan) link(ctx context.Context, g *features.Graph, k int) error {
	m := &p.members[k]
	switch {
	case g.Parent[m.Place] < 0:
		return nil
	case p.Mode == Paper:
		m.Links = parentLinks(g, &m.Entry, 1)
		return nil
	}
	m.Links = parentLinks(g, &m.Entry, parentPlanes)
	if second := secondSource(g, k); second >= 0 {
		m.Links = append(m.Links, links(g, &m.Entry, second, secondPlanes)...)
	}
	if p.Even {
		return nil
	}
	var originals [2]*predictive.Decoded
	for i, member := range [...]int{k, m.Links[0].Source} {
		pixels, err := p.pixels(ctx, member)
		if err != nil {
			return err
		}
		originals[i] = predictive.Original(pixels)
	}
	var fromParent []predictive.Link
	for _, link := range m.Links {
		if link.Source == m.Links[0].Source {
			fromParent = append(fromParent, predictive.Link{Source: originals[1], Warp: link.Warp})
		}
	}
	var err error
	m.bequests, err = predictive.Inheritance(ctx, originals[0], fromParent, typicalStep)
	return err
}

// chooseBases gives each tree one colour basis, so that its planes can predict each other.
func (p *plan) chooseBases() {
	for k := len(p.members) - 1; k >= 0; k-- {
		if m := &p.members[k]; len(m.Links) > 0 {
			p.members[m.Links[0].Source].scatter.Add(&m.scatter)
		}
	}
	for k := range p.members {
		if m := &p.members[k]; len(m.Links) > 0 {
			m.basis = p.members[m.Links[0].Source].basis
		} else {
			m.basis = m.scatter.Fit()
		}
	}
}
