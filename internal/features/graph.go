package features

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/internal/par"
)

const (
	// inlierTolerance is in pixels of the image as reduced for detection.
	inlierTolerance = 1.5

	// comparisons bounds the pairs of features compared when all pairs of images are:
	// the larger the set, the fewer of each image's strongest features take part.
	comparisons = 1 << 30
	minCompared = 150
)

// An Effort is how much work goes into a Graph.
type Effort struct {
	halved    bool // features are found at half the usual size
	keypoints int
	// pixelsEach bounds the keypoints of a small image, which would else take longer than its coding.
	pixelsEach int
	// RANSAC ends after so many trials, or once cleanSamples of them should have had only inliers.
	trials, cleanSamples int
	// candidates is how many others an image is matched with. With no more others than that, all pairs are.
	candidates int
}

// The efforts. Only Exhaustive takes a time that grows with the square of the number of images.
var (
	Exhaustive = Effort{keypoints: 2500, pixelsEach: 1, trials: 3000, cleanSamples: 40, candidates: math.MaxInt}
	Thorough   = Effort{keypoints: 2500, pixelsEach: 1, trials: 3000, cleanSamples: 40, candidates: 11}
	Quick      = Effort{halved: true, keypoints: 600, pixelsEach: 160, trials: 600, cleanSamples: 5, candidates: 7}
)

// A Graph tells how alike the images of a set are, and which to predict from which.
type Graph struct {
	// Parent is a minimum spanning forest under the neighbours' Distance. Each tree is rooted at
	// its centre; a root has the parent −1.
	Parent []int
	// Order lists the images so that each comes after its parent.
	Order []int

	effort     Effort
	features   [][]Feature
	tolerance  []float64
	neighbours [][]Neighbour
	matched    map[pair]bool // nil if all pairs were
}

// A Neighbour is an image that was found to be related to another.
type Neighbour struct {
	Image    int
	Distance float64 // of the matched features: 0 for copies, near 1 for images that share little
}

// A pair is two images, by their numbers.
type pair struct{ later, earlier int }

func pairOf(i, j int) pair { return pair{max(i, j), min(i, j)} }

// Relate matches every pair of images and builds their spanning forest.
func Relate(ctx context.Context, images []*image.Gray) (*Graph, error) {
	g := NewGraph(len(images), Exhaustive)
	err := par.For(ctx, len(images), func(_, i int) error {
		g.Describe(i, images[i])
		return nil
	})
	if err != nil {
		return nil, err
	}
	return g, g.Span(ctx)
}

// NewGraph returns a graph of n images, for Describe and then Span or Grow. It never holds their pixels.
func NewGraph(n int, effort Effort) *Graph {
	return &Graph{
		effort:     effort,
		features:   make([][]Feature, n),
		tolerance:  make([]float64, n),
		neighbours: make([][]Neighbour, n),
	}
}

// Describe finds the features of image i. Calls for different images may run side by side.
func (g *Graph) Describe(i int, img *image.Gray) {
	if len(g.features) > 1 {
		g.features[i] = g.effort.detect(img)
	}
	g.tolerance[i] = inlierTolerance * float64(g.effort.reduction(img.Rect.Size()))
}

// findNeighbours relates each image but the first kept ones to the others.
func (g *Graph) findNeighbours(ctx context.Context, kept int) error {
	n := len(g.features)
	if n-1 > g.effort.candidates {
		return g.matchLikely(ctx, kept)
	}
	var pairs []pair
	for i := kept; i < n; i++ {
		for j := range i {
			pairs = append(pairs, pair{i, j})
		}
	}
	return g.match(ctx, pairs, max(minCompared, int(math.Sqrt(comparisons))/max(n, 1)))
}

// match measures the distances of pairs by so many of their strongest features.
func (g *Graph) match(ctx context.Context, pairs []pair, compared int) error {
	strongest := func(i int) []Feature { return g.features[i][:min(compared, len(g.features[i]))] }
	distances := make([]float64, len(pairs))
	err := par.For(ctx, len(pairs), func(_, k int) error {
		p := pairs[k]
		distances[k] = g.effort.distance(strongest(p.later), strongest(p.earlier), g.tolerance[p.earlier])
		return nil
	})
	for k, p := range pairs {
		if !math.IsInf(distances[k], 1) {
			g.neighbours[p.later] = append(g.neighbours[p.later], Neighbour{p.earlier, distances[k]})
			g.neighbours[p.earlier] = append(g.neighbours[p.earlier], Neighbour{p.later, distances[k]})
		}
	}
	return err
}

// Span matches the images and builds their spanning forest.
func (g *Graph) Span(ctx context.Context) error {
	if err := g.findNeighbours(ctx, 0); err != nil {
		return err
	}
	g.Parent, g.Order = rootAtCentres(spanningForest(g.neighbours))
	return nil
}

// Grow keeps the first images of the graph in the given order, and joins each of the others to the
// nearest that has been placed (Prim). The first images get no Parent, and no Distance among them.
func (g *Graph) Grow(ctx context.Context, order []int) error {
	n, kept := len(g.features), len(order)
	if err := g.findNeighbours(ctx, kept); err != nil {
		return err
	}
	g.Parent = slices.Repeat([]int{-1}, n)
	g.Order = nil
	gap := slices.Repeat([]float64{math.Inf(1)}, n)
	var waiting []int
	for i := kept; i < n; i++ {
		waiting = append(waiting, i)
	}
	place := func(next int) {
		g.Order = append(g.Order, next)
		waiting = slices.DeleteFunc(waiting, func(i int) bool { return i == next })
		gap[next] = math.Inf(-1)
		for _, n := range g.neighbours[next] {
			if n.Image >= kept && n.Distance < gap[n.Image] {
				gap[n.Image] = n.Distance
				g.Parent[n.Image] = next
			}
		}
	}
	for _, i := range order {
		place(i)
	}
	for len(waiting) > 0 {
		place(slices.MinFunc(waiting, func(i, j int) int { return cmp.Compare(gap[i], gap[j]) }))
	}
	return nil
}

// Reroot roots each tree at the image whose merit most exceeds the mean depth that the tree then has.
func (g *Graph) Reroot(merit []float64) {
	g.Parent, g.Order = rootAtBest(spanningForest(g.neighbours), merit)
}

// distance is the mean distance from a feature's descriptor to that of its
// match, where a feature without a match counts as 1. It is infinite unless a
// homography bears out enough of the matches.
func (e Effort) distance(a, b []Feature, tolerance float64) float64 {
	matches := Matches(a, b)
	if len(matches) < minInliers {
		return math.Inf(1)
	}
	h := e.ransac(matches, 2*tolerance, e.trials/3)
	if in, _ := h.partition(matches, 2*tolerance); len(in) < minInliers {
		return math.Inf(1)
	}
	count := max(len(a), len(b))
	sum := float64(count - len(matches))
	for _, m := range matches {
		sum += m.Distance
	}
	return sum / float64(count)
}

// Neighbours returns the images that were matched with image i and share something with it.
// The caller must not change the list.
func (g *Graph) Neighbours(i int) []Neighbour { return g.neighbours[i] }

// Homographies returns up to limit homographies from the pixels of image target
// to those of image source, the dominant one first. There may be none.
func (g *Graph) Homographies(target, source, limit int) []Homography {
	return g.effort.planes(Matches(g.features[target], g.features[source]), g.tolerance[source], limit)
}
