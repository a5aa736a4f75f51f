package pipeline

import (
	"context"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
)

// A thoroughness says how much work goes into a plan.
type thoroughness struct {
	features features.Effort
	// How many homographies the encoder is offered from each source.
	parentPlanes, secondPlanes int
	scatterStride              int // between the rows and columns whose colours are measured
}

func (s *Settings) thoroughness() thoroughness {
	switch {
	case s.Mode == container.Paper:
		return thoroughness{features: features.Exhaustive, parentPlanes: 1}
	case s.Effort == search.Fastest:
		return thoroughness{features: features.Quick, parentPlanes: 2, secondPlanes: 1, scatterStride: 6}
	default:
		return thoroughness{features: features.Thorough, parentPlanes: 5, secondPlanes: 3, scatterStride: 2}
	}
}

// link offers member k its references, and measures which errors will propagate from its parent.
// Its second source is the image at the given place, unless that is −1.
func (p *plan) link(ctx context.Context, g *features.Graph, k, second int) error {
	m := &p.members[k]
	if g.Parent[m.Place] < 0 {
		return nil
	}
	t := p.thoroughness()
	m.Links = parentLinks(g, &m.Entry, t.parentPlanes)
	if p.Mode == container.Paper {
		return nil
	}
	fromParent := len(m.Links)
	if second >= 0 {
		m.Links = append(m.Links, links(g, &m.Entry, second, t.secondPlanes)...)
	}
	if p.Even || p.PSNR > 0 || m.parent() < p.kept { // so that the parent's step cannot fall
		return nil
	}
	pair := [2]int{k, m.parent()}
	var originals [2]*format.Decoded
	err := par.For(ctx, len(pair), func(_, i int) (err error) {
		originals[i], err = p.original(ctx, pair[i])
		return err
	})
	if err != nil {
		return err
	}
	child, parent := originals[0], originals[1]
	var offered []format.Link
	for _, link := range m.Links[:fromParent] {
		offered = append(offered, format.Link{Source: parent, Warp: link.Warp})
	}
	m.propagation, err = search.Propagate(ctx, child, offered, typicalStep, p.Effort)
	return err
}

// original returns the luma of member k, as if it had been decoded without loss.
func (p *plan) original(ctx context.Context, k int) (*format.Decoded, error) {
	photo, err := p.reload(ctx, k)
	if err != nil {
		return nil, err
	}
	return search.Original(photo.Pixels), nil
}

// links returns up to limit links from e to the image at the given place.
func links(g *features.Graph, e *container.Entry, source, limit int) (found []container.Link) {
	for _, h := range g.Homographies(e.Place, source, limit) {
		if warp, ok := h.Fix(e.Size); ok {
			found = append(found, container.Link{Source: slices.Index(g.Order, source), Warp: warp})
		}
	}
	return found
}

// parentLinks is links to e's parent, unwarped if no homography is close enough.
func parentLinks(g *features.Graph, e *container.Entry, limit int) []container.Link {
	found := links(g, e, g.Parent[e.Place], limit)
	if len(found) > 0 {
		return found
	}
	return []container.Link{{Source: slices.Index(g.Order, g.Parent[e.Place])}}
}
