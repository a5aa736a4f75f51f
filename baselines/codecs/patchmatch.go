package codecs

import (
	"context"
	"image"
	"math"
	"math/rand/v2"

	"gvcsr/internal/features"
)

const (
	matchStride = 8  // pixels between correspondences
	matchWindow = 12 // side of the patches that are compared
	matchRadius = 32 // of the first random step
	matchPasses = 3

	// A patch of less variance than this, in squared grey levels, matches anywhere.
	minTexture = 4
)

// field is a grid of correspondences between the target and a warp of its parent.
type field struct {
	target, warped *image.Gray
	columns        int
	shift          []image.Point
	cost           []int64
}

// denseMatches finds correspondences on a grid by PatchMatch (Barnes et al., 2009). It
// searches the parent as warped by the dominant plane, which takes out rotation and
// scale, and starts from where each plane points.
func denseMatches(
	ctx context.Context, target, parent *image.Gray, planes []features.Homography,
) ([]features.Match, error) {
	size := target.Rect.Size()
	if min(size.X, size.Y) < matchWindow || len(planes) == 0 {
		return nil, nil
	}
	dominant := planes[0]
	warp, ok := dominant.Fix(size)
	if !ok {
		return nil, nil
	}
	f := &field{target: target, warped: warp.Apply(parent, size), columns: (size.X-matchWindow)/matchStride + 1}
	cells := f.columns * ((size.Y-matchWindow)/matchStride + 1)
	f.shift, f.cost = make([]image.Point, cells), make([]int64, cells)
	for i := range cells {
		f.cost[i] = f.mismatch(i, image.Point{})
		centre := f.centre(i)
		for _, h := range planes[1:] {
			// The dominant plane is near enough to a shift for a first guess.
			to, base := h.Apply(centre), dominant.Apply(centre)
			dx, dy := to.X-base.X, to.Y-base.Y
			if math.Abs(dx) < float64(size.X) && math.Abs(dy) < float64(size.Y) {
				f.try(i, image.Pt(int(math.Round(dx)), int(math.Round(dy))))
			}
		}
	}
	if err := f.search(ctx); err != nil {
		return nil, err
	}
	var matches []features.Match
	for i := range cells {
		if to, ok := f.refine(i); ok {
			matches = append(matches, features.Match{From: f.centre(i), To: dominant.Apply(to)})
		}
	}
	return matches, nil
}

// search scans forwards and backwards in turn, handing good shifts on and trying random ones.
func (f *field) search(ctx context.Context) error {
	random, cells := rand.New(rand.NewPCG(1, 0)), len(f.shift)
	for pass := range matchPasses {
		for k := range cells {
			if err := ctx.Err(); err != nil {
				return err
			}
			i, back := k, -1
			if pass%2 == 1 {
				i, back = cells-1-k, 1
			}
			for _, neighbour := range []int{i + back, i + back*f.columns} {
				if neighbour >= 0 && neighbour < cells {
					f.try(i, f.shift[neighbour])
				}
			}
			for radius := matchRadius; radius > 0; radius /= 2 {
				f.try(i, f.shift[i].Add(image.Pt(random.IntN(2*radius+1)-radius, random.IntN(2*radius+1)-radius)))
			}
			for _, step := range []image.Point{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				f.try(i, f.shift[i].Add(step))
			}
		}
	}
	return nil
}

func (f *field) window(i int) image.Rectangle {
	return image.Rect(0, 0, matchWindow, matchWindow).Add(image.Pt(i%f.columns, i/f.columns).Mul(matchStride))
}

func (f *field) centre(i int) features.Point {
	w := f.window(i)
	return features.Point{X: float64(w.Min.X+w.Max.X-1) / 2, Y: float64(w.Min.Y+w.Max.Y-1) / 2}
}

func (f *field) try(i int, shift image.Point) {
	cost := f.mismatch(i, shift)
	if cost < f.cost[i] {
		f.shift[i], f.cost[i] = shift, cost
	}
}

// mismatch is the variance of the difference, times the window's area squared.
// It ignores a change of brightness.
func (f *field) mismatch(i int, shift image.Point) int64 {
	here := f.window(i)
	there := here.Add(shift)
	if !there.In(f.warped.Rect) {
		return math.MaxInt64
	}
	var sum, squares int64
	for y := range matchWindow {
		other := rowOf(f.warped, there, there.Min.Y+y)
		for x, v := range rowOf(f.target, here, here.Min.Y+y) {
			d := int64(v) - int64(other[x])
			sum, squares = sum+d, squares+d*d
		}
	}
	return matchWindow*matchWindow*squares - sum*sum
}

// refine places a match between pixels, by a parabola along each axis. It rejects
// a flat patch, and one that its match does not explain.
func (f *field) refine(i int) (features.Point, bool) {
	m := measure(f.target, f.target, f.window(i))
	texture := m.n*m.tt - m.t*m.t
	if texture < minTexture*m.n*m.n || 2*f.cost[i] > texture {
		return features.Point{}, false
	}
	along := func(step image.Point) float64 {
		before, after := f.mismatch(i, f.shift[i].Sub(step)), f.mismatch(i, f.shift[i].Add(step))
		if max(before, after) == math.MaxInt64 || min(before, after) <= f.cost[i] {
			return 0
		}
		return float64(before-after) / float64(2*(before+after-2*f.cost[i]))
	}
	centre := f.centre(i)
	return features.Point{
		X: centre.X + float64(f.shift[i].X) + along(image.Pt(1, 0)),
		Y: centre.Y + float64(f.shift[i].Y) + along(image.Pt(0, 1)),
	}, true
}
