package features

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"gvcsr/internal/testkit"
)

func view(t *testing.T, scene *image.Gray, h Homography, size image.Point) *image.Gray {
	t.Helper()
	w, ok := h.Fix(size)
	if !ok {
		t.Fatalf("%v cannot be fixed", h)
	}
	return w.Apply(scene, size)
}

// meanError compares two homographies over the pixels of from that truth puts inside to.
func meanError(got, truth Homography, from, to image.Rectangle) float64 {
	sum, n := 0.0, 0.0
	for y := range from.Dy() {
		for x := range from.Dx() {
			p := Point{float64(x), float64(y)}
			if q := truth.Apply(p); image.Pt(int(math.Floor(q.X)), int(math.Floor(q.Y))).In(to) {
				sum, n = sum+math.Sqrt(got.miss(Match{From: p, To: q})), n+1
			}
		}
	}
	return sum / n
}

func dominant(t *testing.T, from, to *image.Gray) Homography {
	t.Helper()
	g, err := Relate(t.Context(), []*image.Gray{from, to})
	if err != nil {
		t.Fatal(err)
	}
	planes := g.Homographies(0, 1, 1)
	if len(planes) != 1 || math.IsInf(distance(g, 0, 1), 1) {
		t.Fatalf("%d homographies at distance %v", len(planes), distance(g, 0, 1))
	}
	return planes[0]
}

func TestPlantedHomographies(t *testing.T) {
	scene := testkit.Scene(1, 320, 256)
	for name, truth := range map[string]Homography{
		"shift":       {1, 0, 20.5, 0, 1, 11.25, 0, 0, 1},
		"quarterTurn": {0, -1, 250, 1, 0, 10, 0, 0, 1},
		"zoom":        {0.6, 0, 60, 0, 0.6, 50, 0, 0, 1},
		"perspective": {1.1, 0.2, 5, -0.1, 1.1, 30, 6e-4, 2e-4, 1},
	} {
		seen := view(t, scene, truth, image.Pt(224, 176))
		if e := meanError(dominant(t, seen, scene), truth, seen.Rect, scene.Rect); !(e < 0.5) {
			t.Errorf("%s: off by %.2f pixels", name, e)
		}
	}
}

func TestOxfordHomographies(t *testing.T) {
	root := testkit.NeedData(t, "graf", "leuven")
	for _, set := range []string{"graf", "leuven"} {
		open := func(name string) *os.File {
			f, err := os.Open(filepath.Join(root, set, name))
			if err != nil {
				t.Fatal(err)
			}
			t.Cleanup(func() { _ = f.Close() })
			return f
		}
		read := func(k int) *image.Gray {
			img, err := png.Decode(open(fmt.Sprintf("img%d.png", k)))
			grey, ok := img.(*image.Gray)
			if err != nil || !ok {
				t.Fatalf("%s image %d is no grey PNG: %v", set, k, err)
			}
			return grey
		}
		for k := 2; k <= 3; k++ {
			var truth Homography
			f := open(fmt.Sprintf("H1to%dp", k))
			for i := range truth {
				if _, err := fmt.Fscan(f, &truth[i]); err != nil {
					t.Fatal(err)
				}
			}
			from, to := read(1), read(k)
			e := meanError(dominant(t, from, to), truth, from.Rect, to.Rect)
			t.Logf("%s 1 to %d: %.2f pixels", set, k, e)
			if !(e < 3) {
				t.Errorf("%s 1 to %d: off by %.2f pixels", set, k, e)
			}
		}
	}
}

func TestTwoPlanesAreBothFound(t *testing.T) {
	scene, size := testkit.Scene(2, 320, 256), image.Pt(256, 200)
	upper, lower := scaling(1, Point{5, 3}), scaling(1, Point{40, 9})
	seen := view(t, scene, upper, size)
	copy(seen.Pix[120*size.X:], view(t, scene, lower, size).Pix[120*size.X:])
	planes := Planes(Matches(Exhaustive.detect(seen), Exhaustive.detect(scene)), inlierTolerance, 2)
	if len(planes) != 2 {
		t.Fatalf("found %d planes", len(planes))
	}
	for i, truth := range []Homography{upper, lower} {
		if e := meanError(planes[i], truth, seen.Rect, scene.Rect); !(e < 1) {
			t.Errorf("plane %d is off by %.2f pixels", i, e)
		}
	}
}

func TestPanningViewsFormAChain(t *testing.T) {
	scene, size := testkit.Scene(3, 480, 160), image.Pt(200, 160)
	var images []*image.Gray
	for _, place := range []float64{3, 0, 4, 2, 1} {
		images = append(images, view(t, scene, scaling(1, Point{64 * place, 0}), size))
	}
	images = append(images, testkit.Scene(4, 200, 160))
	images = append(images, image.NewGray(image.Rect(0, 0, 50, 50)), image.NewGray(image.Rect(0, 0, 1, 1)))
	g, err := Relate(t.Context(), images)
	if err != nil {
		t.Fatal(err)
	}
	if want := []int{3, 4, 0, -1, 3, -1, -1, -1}; !slices.Equal(g.Parent, want) {
		t.Errorf("parents %v, want %v", g.Parent, want)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Relate(ended, images); err == nil {
		t.Error("an ended context was ignored")
	}
}

// A forest is minimal if no edge is lighter than one on the tree path between its ends.
func TestForestIsMinimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 9).Draw(t, "n")
		weight := rapid.SampledFrom([]float64{1, 2, 3, 4, math.Inf(1), math.Inf(1)})
		weights := rapid.SliceOfN(weight, n*n, n*n).Draw(t, "weights")
		distance := func(i, j int) float64 { return weights[max(i, j)*n+min(i, j)] }
		graph := make([][]Neighbour, n)
		for i := range n * n {
			graph[i/n] = append(graph[i/n], Neighbour{i % n, distance(i/n, i%n)})
		}
		parent, order := rootAtCentres(spanningForest(graph))
		if len(order) != n {
			t.Fatalf("order %v", order)
		}
		for i := range n {
			for j := range i {
				for a, b := i, j; a != b && !math.IsInf(distance(i, j), 1); a = parent[a] {
					if slices.Index(order, a) < slices.Index(order, b) {
						a, b = b, a
					}
					if parent[a] < 0 || distance(a, parent[a]) > distance(i, j) {
						t.Fatalf("edge %d-%d would improve %v", i, j, parent)
					}
				}
			}
		}
	})
}

func TestWarpFollowsTheHomography(t *testing.T) {
	wave := func(p Point) float64 { return 128 + 60*math.Sin(p.X/3) + 60*math.Cos(p.Y/4) }
	source := image.NewGray(image.Rect(0, 0, 160, 160))
	for i := range source.Pix {
		source.Pix[i] = uint8(math.Round(wave(Point{float64(i % 160), float64(i / 160)})))
	}
	if same := (Warp{}).Apply(source, source.Rect.Size()); !slices.Equal(same.Pix, source.Pix) {
		t.Error("the zero warp changed the image")
	}
	h := Homography{1.05, 0.1, 8.3, -0.07, 0.98, 20.6, 4e-4, -3e-4, 1}
	for i, got := range view(t, source, h, image.Pt(101, 77)).Pix {
		if want := wave(h.Apply(Point{float64(i % 101), float64(i / 101)})); math.Abs(float64(got)-want) > 4 {
			t.Fatalf("pixel %d is %d, want %.1f", i, got, want)
		}
	}
}

func TestAnyWarpKeepsAFlatImageFlat(t *testing.T) {
	source := &image.Gray{Pix: slices.Repeat([]uint8{77}, 35), Stride: 7, Rect: image.Rect(2, 3, 9, 8)}
	rapid.Check(t, func(t *rapid.T) {
		w := Warp(rapid.SliceOfN(rapid.Int32Range(-MaxWarpTerm, MaxWarpTerm), 8, 8).Draw(t, "terms"))
		if got := w.Apply(source, image.Pt(9, 4)); !slices.Equal(got.Pix, slices.Repeat([]uint8{77}, 36)) {
			t.Fatal(got.Pix)
		}
	})
}

func TestMeritDrawsTheRootFromTheCentre(t *testing.T) {
	chain := [][]int{{1}, {0, 2}, {1, 3}, {2, 4}, {3}} // its mean depth is 2 from an end, and 1.2 from the centre
	for merit, want := range map[float64]int{0.7: 2, 0.9: 0} {
		if parent, order := rootAtBest(chain, []float64{merit, 0, 0, 0, 0}); order[0] != want || parent[want] != -1 {
			t.Errorf("with merit %v the order is %v", merit, order)
		}
	}
}

// distance is that of two images, or infinite if they are no neighbours.
func distance(g *Graph, i, j int) float64 {
	for _, n := range g.Neighbours(i) {
		if n.Image == j {
			return n.Distance
		}
	}
	return math.Inf(1)
}
