package pipeline

import (
	"context"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/features"
)

// How many homographies the predictive encoder is offered from each source.
const (
	parentPlanes = 5
	secondPlanes = 3
)

// link offers member k its references, and measures which errors will propagate from its parent.
func (p *plan) link(ctx context.Context, g *features.Graph, k int) error {
	m := &p.members[k]
	if g.Parent[m.Place] < 0 {
		return nil
	}
	if p.Mode == container.Paper {
		m.Links = parentLinks(g, &m.Entry, 1)
		return nil
	}
	m.Links = parentLinks(g, &m.Entry, parentPlanes)
	fromParent := len(m.Links)
	if second := secondSource(g, k); second >= 0 {
		m.Links = append(m.Links, links(g, &m.Entry, second, secondPlanes)...)
	}
	if p.Even || p.PSNR > 0 || m.parent() < p.kept { // so that the parent's step cannot fall
		return nil
	}
	child, err := p.original(ctx, k)
	if err != nil {
		return err
	}
	parent, err := p.original(ctx, m.parent())
	if err != nil {
		return err
	}
	var offered []format.Link
	for _, link := range m.Links[:fromParent] {
		offered = append(offered, format.Link{Source: parent, Warp: link.Warp})
	}
	m.propagation, err = search.Propagate(ctx, child, offered, typicalStep)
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
	if found := links(g, e, g.Parent[e.Place], limit); len(found) > 0 {
		return found
	}
	return []container.Link{{Source: slices.Index(g.Order, g.Parent[e.Place])}}
}

// secondSource returns the image nearest to entry k among those coded before it,
// its parent aside, or −1 if none is related.
func secondSource(g *features.Graph, k int) int {
	i := g.Order[k]
	best, nearest := -1, math.Inf(1)
	for _, j := range g.Order[:k] {
		if d := g.Distance(i, j); j != g.Parent[i] && d < nearest {
			best, nearest = j, d
		}
	}
	return best
}
