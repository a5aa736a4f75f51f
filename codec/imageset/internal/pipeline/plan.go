package pipeline

import (
	"context"
	"fmt"
	"image"
	"math"
	"slices"
	"unique"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/features"
	"gvcsr/internal/num"
	"gvcsr/internal/par"
)

const (
	// typicalStep is for choices that are made once, whatever the target.
	typicalStep = 32 * container.StepUnit
	// detailWorth is the rise in a tree's mean depth that is accepted for a root with twice the
	// detail. A sharp view predicts a blurred one far better than the other way round.
	detailWorth = 2
)

// The shares of planning's time, for each image.
const (
	inspectWork     = 1
	linkWork        = 1
	inspectKeptWork = 3
)

// A member is what is known of a photo before any step is chosen.
type member struct {
	container.Entry // with the links on offer, and no step or payload unless it is kept

	tags  []heldTag
	alpha []byte // packed

	scatter     search.Scatter
	basis       format.ColourBasis
	detail      []search.Tally
	propagation []search.Propagation

	filters *[3]float64 // as in a course, once it has been coded in full to a PSNR; else nil
}

// A heldTag takes memory only once, however many photos have it.
type heldTag struct {
	kind string
	data unique.Handle[string]
}

// parent returns the index of the member's parent, or −1.
func (m *member) parent() int {
	if len(m.Links) == 0 {
		return -1
	}
	return m.Links[0].Source
}

// A plan holds the members in coding order. It holds no pixels.
type plan struct {
	Settings
	file    container.File // all but its entries
	members []member
	// kept counts the first members, which an earlier encode has coded. They have the first places too.
	kept   int
	load   Loader // of the other members
	passes int

	planning *meter
}

func blankPlan(kept, n int, load Loader, s Settings) (*plan, error) {
	if n < 1 || kept+n > container.MaxImages {
		return nil, fmt.Errorf("a set holds 1 to %d images, not %d", container.MaxImages, kept+n)
	}
	p := &plan{Settings: s, members: make([]member, kept+n), kept: kept, load: load}
	work := n*(inspectWork+linkWork) + kept*inspectKeptWork
	p.planning = startMeter(s.Progress, Progress{Images: n}, int64(work))
	p.file = container.File{Version: container.Version, Mode: s.Mode, Sources: s.Sources}
	if s.PSNR > 0 {
		// Rounded up, but not by the last bit of a product such as 36.2 × 100.
		p.file.PSNR = max(int(math.Ceil(float64(min(s.PSNR, maxPSNR)*container.PSNRUnit)-1e-6)), 1)
	}
	if s.Mode == container.Predictive {
		p.file.Models = nameModels(format.LatestModels)
	}
	return p, nil
}

func newPlan(ctx context.Context, n int, load Loader, s Settings) (*plan, error) {
	p, err := blankPlan(0, n, load, s)
	if err != nil {
		return nil, err
	}
	if s.Alone {
		if err := p.inspectAll(ctx, func(int, *image.Gray) {}); err != nil {
			return nil, err
		}
		p.planning.advance(int64(n * linkWork))
		return p, p.pack()
	}
	g := features.NewGraph(n, p.thoroughness().features)
	if err := p.inspectAll(ctx, g.Describe); err != nil {
		return nil, err
	}
	if err := g.Span(ctx); err != nil {
		return nil, err
	}
	if s.Mode == container.Predictive && s.Without&search.Sharpness == 0 {
		merit := make([]float64, n)
		for i, m := range p.members {
			merit[i] = float64(detailWorth * num.Log2(1+m.totalDetail(typicalStep)))
		}
		g.Reroot(merit)
	}
	if s.Mode == container.Predictive {
		g.Order = frugalOrder(g.Parent, g.Order, heldLimit(largestArea(p.entries())))
	}
	return p, p.arrange(ctx, g)
}

// entries returns the members with the links on offer.
func (p *plan) entries() []container.Entry {
	entries := make([]container.Entry, len(p.members))
	for k := range p.members {
		entries[k] = p.members[k].Entry
	}
	return entries
}

// inspectAll checks and measures the new members, which are still in their places, and shows each in grey.
func (p *plan) inspectAll(ctx context.Context, show func(place int, luma *image.Gray)) error {
	err := par.Nested(ctx, len(p.members)-p.kept, func(ctx context.Context, i int) error {
		photo, err := p.photo(ctx, i)
		if err != nil {
			return err
		}
		defer p.planning.advance(inspectWork)
		return p.inspect(ctx, p.kept+i, &photo, show)
	})
	if err != nil {
		return err
	}
	var census container.Census
	for _, m := range p.members {
		if err := census.Admit(m.Path, m.Size); err != nil {
			return err
		}
	}
	return nil
}

func (p *plan) inspect(ctx context.Context, place int, photo *Photo, show func(int, *image.Gray)) error {
	m := &p.members[place]
	m.Entry = container.Entry{Place: place, Path: photo.Name, Size: photo.Size(), Colour: photo.RGB != nil}
	for _, t := range photo.Tags {
		m.tags = append(m.tags, heldTag{t.Kind, unique.Make(string(t.Data))})
	}
	if photo.Alpha != nil {
		m.alpha = container.PackAlpha(photo.Alpha, m.Size.X)
	}
	if p.Mode == container.Paper {
		if m.Colour {
			return fmt.Errorf("%q has colour, but paper mode codes grey images only", m.Path)
		}
		show(place, photo.Gray)
		return nil
	}
	original := search.Original(photo.Pixels)
	measures := []func(){
		func() { show(place, original.Pixels().Gray) },
		func() { m.detail = search.Detail(original) },
	}
	if m.Colour {
		stride := p.thoroughness().scatterStride
		measures = append(measures, func() { m.scatter = search.MeasureScatter(photo.RGB, stride) })
	}
	return par.For(ctx, len(measures), func(_, i int) error {
		measures[i]()
		return nil
	})
}

// photo loads new photo i. Nothing else calls the Loader, so nothing else sees hidden colours.
func (p *plan) photo(ctx context.Context, i int) (Photo, error) {
	photo, err := p.load(ctx, i)
	if err != nil {
		return photo, err
	}
	if err := photo.check(); err != nil {
		return photo, err
	}
	photo.forgetHidden()
	return photo, nil
}

// reload loads member k again.
func (p *plan) reload(ctx context.Context, k int) (Photo, error) {
	m := &p.members[k]
	photo, err := p.photo(ctx, m.Place-p.kept)
	if err == nil && (photo.Size() != m.Size || (photo.RGB != nil) != m.Colour) {
		err = fmt.Errorf("%q changed while the set was being coded", m.Path)
	}
	return photo, err
}

// arrange puts the members into the graph's order, and gives the new ones all that they need but a step.
func (p *plan) arrange(ctx context.Context, g *features.Graph) error {
	byPlace := slices.Clone(p.members)
	for k, place := range g.Order {
		p.members[k] = byPlace[place]
	}
	if err := p.pack(); err != nil {
		return err
	}
	if err := p.linkAll(ctx, g); err != nil {
		return err
	}
	p.chooseBases()
	return nil
}

// pack moves the new members' alpha and tags into the file's sections.
func (p *plan) pack() error {
	packer, err := container.NewPacker(&p.file)
	if err != nil {
		return err
	}
	for k := p.kept; k < len(p.members); k++ {
		m := &p.members[k]
		if m.alpha != nil {
			m.Sections = append(m.Sections, packer.Alpha(m.alpha))
		}
		for _, t := range m.tags {
			m.Sections = append(m.Sections, packer.Tag(container.Tag{Kind: t.kind, Data: []byte(t.data.Value())}))
		}
		m.alpha = nil
		m.tags = nil
	}
	if len(p.file.Sections) > container.MaxSections {
		return fmt.Errorf("the set has %d different tags; the limit is %d", len(p.file.Sections), container.MaxSections)
	}
	return nil
}

// chooseBases gives each tree one colour basis, so that its planes can predict each other.
// A kept member in colour has its basis already.
func (p *plan) chooseBases() {
	for k := len(p.members) - 1; k >= 0; k-- {
		m := &p.members[k]
		if m.parent() >= 0 {
			p.members[m.parent()].scatter.Add(&m.scatter)
		}
	}
	for k := range p.members {
		m := &p.members[k]
		switch {
		case k < p.kept && m.Colour:
		case m.parent() >= 0:
			m.basis = p.members[m.parent()].basis
		default:
			m.basis = m.scatter.Fit()
		}
	}
}
