package pipeline

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/features"
	"gvcsr/internal/num/par"
	"gvcsr/internal/num/portable"
)

// How many homographies the predictive encoder is offered from each source.
const (
	parentPlanes = 4
	secondPlanes = 2
)

// plan returns the entries in coding order, complete but for their payloads.
func plan(ctx context.Context, images []Image, s Settings) ([]container.Entry, error) {
	greys, entries := make([]*image.Gray, len(images)), make([]container.Entry, len(images))
	for i, img := range images {
		greys[i], entries[i] = img.Gray, container.Entry{Place: i, Name: img.Name, Size: img.Gray.Rect.Size(), Step: s.Step}
	}
	if s.Alone {
		return entries, nil
	}
	g, err := features.Relate(ctx, greys)
	if err != nil {
		return nil, err
	}
	given, shares := slices.Clone(entries), make([]float64, len(images))
	err = par.For(ctx, len(entries), func(_, k int) (err error) {
		i, e := g.Order[k], &entries[k]
		*e = given[i]
		if g.Parent[i] < 0 {
			return nil
		}
		if s.Mode == Paper {
			e.Links = parentLinks(g, e, 1)
			return nil
		}
		e.Links = parentLinks(g, e, parentPlanes)
		originals := make([]predictive.Link, min(len(e.Links), 2))
		for n := range originals {
			originals[n] = predictive.Link{Source: greys[g.Parent[i]], Warp: e.Links[n].Warp}
		}
		if second := secondSource(g, k); second >= 0 {
			e.Links = append(e.Links, links(g, e, second, secondPlanes)...)
		}
		shares[k], err = predictive.Inheritance(ctx, greys[i], originals, s.Step)
		return err
	})
	if err != nil {
		return nil, err
	}
	refineSteps(entries, shares)
	return entries, nil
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
	i, best, nearest := g.Order[k], -1, math.Inf(1)
	for _, j := range g.Order[:k] {
		if d := g.Distance(i, j); j != g.Parent[i] && d < nearest {
			best, nearest = j, d
		}
	}
	return best
}

// refineSteps lowers the step of each image by how often its error counts: once
// in itself, and by the given shares in its descendants. In theory an error that
// counts w times is best quantised √w times more finely; w^0.6 measures better.
func refineSteps(entries []container.Entry, shares []float64) {
	const maxWeight = 8 // so that many copies do not take an image far from the step asked for
	inherited := make([]float64, len(entries))
	for k := len(entries) - 1; k >= 0; k-- {
		e, weight := &entries[k], 1+inherited[k]
		if len(e.Links) > 0 {
			inherited[e.Links[0].Source] += float64(shares[k] * weight)
		}
		e.Step = max(int(math.Round(float64(e.Step)/portable.Pow(min(weight, maxWeight), 0.6))), container.MinStep)
	}
}
