package features

import (
	"context"
	"image"
	"math"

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
	return RelateEach(ctx, len(images), func(i int) (*image.Gray, error) { return images[i], nil })
}

// RelateEach is Relate for n images that it loads side by side, once each, and does not keep.
func RelateEach(ctx context.Context, n int, load func(i int) (*image.Gray, error)) (*Graph, error) {
	g := &Graph{features: make([][]Feature, n), tolerance: make([]float64, n), distance: make([][]float64, n)}
	err := par.For(ctx, n, func(_, i int) error {
		img, err := load(i)
		if err != nil {
			return err
		}
		if n > 1 {
			g.features[i] = Detect(img)
		}
		g.tolerance[i] = inlierTolerance * float64(reduction(img.Rect.Size()))
		return nil
	})
	if err != nil {
		return nil, err
	}
	compared := max(minCompared, int(math.Sqrt(comparisons))/max(n, 1))
	strongest := func(i int) []Feature { return g.features[i][:min(compared, len(g.features[i]))] }
	err = par.For(ctx, n, func(_, i int) error {
		g.distance[i] = make([]float64, i)
		for j := 0; j < i && ctx.Err() == nil; j++ {
			g.distance[i][j] = featureDistance(strongest(i), strongest(j), g.tolerance[j])
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	g.Parent, g.Order = rootAtCentres(spanningForest(n, g.Distance))
	return g, nil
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
