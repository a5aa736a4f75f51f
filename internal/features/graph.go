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

	// comparisons bounds the pairs of features compared to build a tree: the
	// larger the set, the fewer of each image's strongest features take part.
	comparisons = 1 << 30
	minCompared = 150
)

// A Graph tells how alike the images of a set are, and which to predict from which.
type Graph struct {
	// Parent is a minimum spanning forest under Distance. Each tree is rooted at
	// its centre; a root has the parent −1.
	Parent []int
	// Order lists the images so that each comes after its parent.
	Order []int

	features  [][]Feature
	tolerance []float64
	distance  [][]float64 // the lower triangle
}

// Relate matches every pair of images and builds their spanning forest.
func Relate(ctx context.Context, images []*image.Gray) (*Graph, error) {
	g := NewGraph(len(images))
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
func NewGraph(n int) *Graph {
	return &Graph{features: make([][]Feature, n), tolerance: make([]float64, n), distance: make([][]float64, n)}
}

// Describe finds the features of image i. Calls for different images may run side by side.
func (g *Graph) Describe(i int, img *image.Gray) {
	if len(g.features) > 1 {
		g.features[i] = Detect(img)
	}
	g.tolerance[i] = inlierTolerance * float64(reduction(img.Rect.Size()))
}

// match measures the distance from each image, from first on, to all before it.
func (g *Graph) match(ctx context.Context, first int) error {
	n := len(g.features)
	compared := max(minCompared, int(math.Sqrt(comparisons))/max(n, 1))
	strongest := func(i int) []Feature { return g.features[i][:min(compared, len(g.features[i]))] }
	return par.For(ctx, n-first, func(_, row int) error {
		i := first + row
		g.distance[i] = make([]float64, i)
		for j := 0; j < i && ctx.Err() == nil; j++ {
			g.distance[i][j] = featureDistance(strongest(i), strongest(j), g.tolerance[j])
		}
		return ctx.Err()
	})
}

// Span matches every pair of images and builds their spanning forest.
func (g *Graph) Span(ctx context.Context) error {
	if err := g.match(ctx, 0); err != nil {
		return err
	}
	g.Parent, g.Order = rootAtCentres(spanningForest(len(g.features), g.Distance))
	return nil
}

// Grow keeps the first images of the graph in the given order, and joins each of the others to the
// nearest that has been placed (Prim). The first images get no Parent, and no Distance among them.
func (g *Graph) Grow(ctx context.Context, order []int) error {
	n, kept := len(g.features), len(order)
	if err := g.match(ctx, kept); err != nil {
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
		for _, i := range waiting {
			if d := g.Distance(i, next); d < gap[i] {
				gap[i] = d
				g.Parent[i] = next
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
	g.Parent, g.Order = rootAtBest(spanningForest(len(merit), g.Distance), merit)
}

// featureDistance is the mean distance from a feature's descriptor to that of its
// match, where a feature without a match counts as 1. It is infinite unless a
// homography bears out enough of the matches.
func featureDistance(a, b []Feature, tolerance float64) float64 {
	matches := Matches(a, b)
	if len(matches) < minInliers {
		return math.Inf(1)
	}
	h := ransac(matches, 2*tolerance, maxTrials/3)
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

// Distance returns the matched-feature distance of two images: 0 for copies, near
// 1 for images that share little, and infinite for images that share nothing.
func (g *Graph) Distance(i, j int) float64 {
	if i == j {
		return 0
	}
	return g.distance[max(i, j)][min(i, j)]
}

// Homographies returns up to limit homographies from the pixels of image target
// to those of image source, the dominant one first. There may be none.
func (g *Graph) Homographies(target, source, limit int) []Homography {
	return Planes(Matches(g.features[target], g.features[source]), g.tolerance[source], limit)
}
