package features

import (
	"image"
	"math/rand/v2"
	"testing"

	"gvcsr/internal/testkit"
)

// bursts returns shuffled views along a scene, in groups of nearly equal ones.
func bursts(t *testing.T, groups, each int) (views []*image.Gray) {
	const gap = 40
	scene, random := testkit.Scene(3, gap*groups+160, 110), rand.New(rand.NewPCG(1, 2))
	for i := range groups * each {
		x, y := float64(i/each*gap)+3*random.Float64(), 8*random.Float64()
		views = append(views, view(t, scene, Homography{1, 0, x, 0, 1, y, 0, 0, 1}, image.Pt(128, 96)))
	}
	random.Shuffle(len(views), func(i, j int) { views[i], views[j] = views[j], views[i] })
	return views
}

// relate builds the graph of images that have been described, and keeps the first ones as they are.
func relate(t *testing.T, described *Graph, candidates, kept int) *Graph {
	g := *described
	g.effort.candidates = candidates
	g.neighbours = make([][]Neighbour, len(g.features))
	var err error
	if kept == 0 {
		err = g.Span(t.Context())
	} else {
		err = g.Grow(t.Context(), rand.New(rand.NewPCG(1, 1)).Perm(kept))
	}
	if err != nil {
		t.Fatal(err)
	}
	return &g
}

// weigh returns the roots of a forest, the sum of its edges, and the pairs that were found related.
func weigh(g *Graph) (roots int, weight float64, related int) {
	for i, parent := range g.Parent {
		related += len(g.Neighbours(i))
		if parent < 0 {
			roots++
		} else {
			weight += distance(g, i, parent)
		}
	}
	return roots, weight, related / 2
}

func TestAShortlistGivesAsGoodATree(t *testing.T) {
	for _, each := range []int{1, 3, 12} {
		views := bursts(t, 36/each, each)
		g := NewGraph(len(views), Effort{keypoints: 80, pixelsEach: 1, trials: 90, cleanSamples: 5})
		for i, v := range views {
			g.Describe(i, v)
		}
		for _, kept := range []int{0, 10} {
			all, few := relate(t, g, len(views), kept), relate(t, g, Quick.candidates, kept)
			wantRoots, want, _ := weigh(all)
			roots, weight, related := weigh(few)
			if roots != wantRoots || weight > 1.03*want || related > Quick.candidates*len(views) {
				t.Errorf("bursts of %d, %d kept: %d roots, weight %.2f, %d pairs; all pairs give %d and %.2f",
					each, kept, roots, weight, related, wantRoots, want)
			}
		}
	}
}

func TestWideningFindsMoreEarlierNeighbours(t *testing.T) {
	views := bursts(t, 12, 1)
	described := NewGraph(len(views), Effort{keypoints: 200, pixelsEach: 1, trials: 90, cleanSamples: 5})
	for i, v := range views {
		described.Describe(i, v)
	}
	g := relate(t, described, 1, 0)
	_, weight, before := weigh(g)
	if err := g.Widen(t.Context()); err != nil {
		t.Fatal(err)
	}
	if _, same, after := weigh(g); same != weight || after < before+len(views)/2 {
		t.Errorf("%d related pairs became %d, and the tree's weight %.2f became %.2f", before, after, weight, same)
	}
}
