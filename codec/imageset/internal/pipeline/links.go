package pipeline

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/features"
)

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
	i, best, nearest := g.Order[k], -1, math.Inf(1)
	for _, j := range g.Order[:k] {
		if d := g.Distance(i, j); j != g.Parent[i] && d < nearest {
			best, nearest = j, d
		}
	}
	return best
}
