package pipeline

import (
	"context"
	"slices"
	"sync"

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

// linkAll offers each new member its references, and measures which errors will propagate from its parent.
func (p *plan) linkAll(ctx context.Context, g *features.Graph) error {
	if err := g.Widen(ctx); err != nil {
		return err
	}
	limit := heldLimit(largestArea(p.entries())) + heldForSeconds
	seconds := secondSources(g.Parent, g.Order, g.Neighbours, p.kept, limit)
	pairs := p.pairsToCompare(ctx, g)
	return par.Nested(ctx, len(p.members)-p.kept, func(ctx context.Context, i int) error {
		defer p.planning.advance(linkWork)
		k := p.kept + i
		m, pair := &p.members[k], pairs[k]
		pairs[k] = nil // so that a luma is dropped after its last use
		p.link(m, g, seconds[m.Place])
		if pair == nil {
			return nil
		}
		return p.propagate(ctx, m, pair)
	})
}

// link offers a member its references. Its second source is the image at the given place, unless that is −1.
func (p *plan) link(m *member, g *features.Graph, second int) {
	if g.Parent[m.Place] < 0 {
		return
	}
	t := p.thoroughness()
	m.Links = parentLinks(g, &m.Entry, t.parentPlanes)
	if second >= 0 && t.secondPlanes > 0 {
		m.Links = append(m.Links, links(g, &m.Entry, second, t.secondPlanes)...)
	}
}

// A luma returns that of a member, as if it had been decoded without loss. It reads the photo only once.
type luma func() (*format.Decoded, error)

// pairsToCompare returns the lumas of each member and its parent, or nil if the parent's step cannot fall.
func (p *plan) pairsToCompare(ctx context.Context, g *features.Graph) [][]luma {
	pairs := make([][]luma, len(p.members))
	if p.Mode == container.Paper || p.Even || p.PSNR > 0 {
		return pairs
	}
	byPlace := make([]luma, len(p.members))
	for k := p.kept; k < len(p.members); k++ {
		place := p.members[k].Place
		byPlace[place] = sync.OnceValues(func() (*format.Decoded, error) {
			photo, err := p.reload(ctx, k)
			if err != nil {
				return nil, err
			}
			return search.Original(photo.Pixels), nil
		})
		if parent := g.Parent[place]; parent >= p.kept {
			pairs[k] = []luma{byPlace[place], byPlace[parent]}
		}
	}
	return pairs
}

func (p *plan) propagate(ctx context.Context, m *member, pair []luma) error {
	var lumas [2]*format.Decoded
	err := par.For(ctx, len(pair), func(_, i int) (err error) {
		lumas[i], err = pair[i]()
		return err
	})
	if err != nil {
		return err
	}
	child, parent := lumas[0], lumas[1]
	var offered []format.Link
	for _, link := range m.Links {
		if link.Source == m.parent() {
			offered = append(offered, format.Link{Source: parent, Warp: link.Warp})
		}
	}
	m.propagation, err = search.Propagate(ctx, child, offered, typicalStep, p.Effort)
	return err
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
