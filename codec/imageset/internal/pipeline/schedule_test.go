package pipeline

import (
	"context"
	"image"
	"math/bits"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/internal/features"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// The clock is synctest's, on which each piece of an image takes a second and nothing else takes any time.
func TestAllJobsAreBusy(t *testing.T) {
	const jobs = 8
	for name, c := range map[string]struct {
		images, tree, pieces, side int
	}{
		"two large photos":     {images: 2, tree: 2, pieces: 800, side: 4000},
		"500 small ones":       {images: 500, tree: 1, pieces: 1, side: 100},
		"many chains of small": {images: 480, tree: 20, pieces: 1, side: 100},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				entries, all := chain(c.images)
				for k := range entries {
					entries[k].Size = image.Pt(c.side, c.side)
					if k%c.tree == 0 {
						entries[k].Links = nil
					}
				}
				s := schedule[int]{entries: entries, wanted: all}
				s.code = func(ctx context.Context, _ int, _ []int) (int, error) {
					return 0, par.For(ctx, c.pieces, func(_, _ int) error {
						time.Sleep(time.Second)
						return nil
					})
				}
				start := time.Now()
				err := s.run(sparse.WithJobs(t.Context(), jobs))
				busy := float64(c.images*c.pieces) / (jobs * time.Since(start).Seconds())
				if err != nil || busy < 0.9 || busy > 1 {
					t.Errorf("the jobs were %.0f%% busy: %v", 100*busy, err)
				}
			})
		})
	}
}

func TestAChildDoesNotWaitForItsParentsFile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		entries, all := chain(10)
		s := schedule[int]{entries: entries, wanted: all}
		s.code = func(context.Context, int, []int) (int, error) { time.Sleep(time.Second); return 0, nil }
		s.finish = func(int, int) error { time.Sleep(time.Second); return nil }
		start := time.Now()
		err := s.run(sparse.WithJobs(t.Context(), 2))
		if took := time.Since(start); err != nil || took != 11*time.Second {
			t.Errorf("it took %v: %v", took, err)
		}
	})
}

func TestFewImagesWaitInAnyForest(t *testing.T) {
	const limit = 4
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 200).Draw(t, "n")
		parent, given := make([]int, n), make([]int, n)
		var everyone []features.Neighbour
		for i := range n {
			parent[i] = max(i-rapid.IntRange(1, 30).Draw(t, "back"), -1)
			given[i] = i
			everyone = append(everyone, features.Neighbour{Image: i, Distance: float64(i)})
		}
		order := frugalOrder(parent, given, limit)
		others := func(i int) []features.Neighbour { return slices.Delete(slices.Clone(everyone), i, i+1) }
		seconds := secondSources(parent, order, others, 0, limit+heldForSeconds)

		entries := make([]container.Entry, n)
		for k, i := range order {
			for _, source := range []int{parent[i], seconds[i]} {
				at := slices.Index(order, source)
				if at >= k {
					t.Fatalf("%d comes before its source %d", i, source)
				}
				if at >= 0 {
					entries[k].Links = append(entries[k].Links, container.Link{Source: at})
				}
			}
		}
		s := schedule[int]{entries: entries, wanted: slices.Repeat([]bool{true}, n)}
		most := 0
		s.code = func(context.Context, int, []int) (int, error) {
			most = max(most, len(s.held))
			return 0, nil
		}
		err := s.run(sparse.WithJobs(context.Background(), 1))
		if err != nil || most > limit+bits.Len(uint(n)) || !slices.Equal(slices.Sorted(slices.Values(order)), given) {
			t.Fatalf("%d were held at once in the order %v: %v", most, order, err)
		}
	})
}

func TestOneJobRunsOnTheCallersGoroutine(t *testing.T) {
	entries, all := chain(2)
	s := schedule[int]{entries: entries, wanted: all}
	s.code = func(context.Context, int, []int) (int, error) {
		if stack := string(debug.Stack()); !strings.Contains(stack, "testing.tRunner") {
			t.Errorf("it ran elsewhere:\n%s", stack)
		}
		return 0, nil
	}
	if err := s.run(sparse.WithJobs(t.Context(), 1)); err != nil {
		t.Fatal(err)
	}
}
