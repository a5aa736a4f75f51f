package predictive

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	patchSide = 16
	// The survey first searches images reduced by this factor, this far each way.
	coarseFactor = 4
	coarseReachX = 12
	coarseReachY = 6
)

// A survey is a quick look at how well a link predicts each 16×16 patch. It picks
// the links worth keeping, sets their weightings and seeds the motion search.
type survey struct {
	reference
	image   *Decoded // that the link warps
	columns int
	patches []patch
}

type patch struct {
	rect
	vector vector
	error  float64 // mean square in grey levels, offset aside
	spread float64 // the same for the patch with no reference
}

func surveyLinks(ctx context.Context, source *dsp.Plane, size image.Point, links []Link, step int, without Tools) ([]*survey, error) {
	surveys := make([]*survey, len(links))
	if len(links) == 0 {
		return nil, nil
	}
	coarse := shrink(source)
	return surveys, par.For(ctx, len(links), func(_, i int) error {
		r, err := links[i].warp(sparse.WithJobs(ctx, 1), size)
		if err != nil {
			return err
		}
		s := &survey{reference: r, image: links[i].Source, columns: par.Chunks(source.W, patchSide)}
		if err := s.match(ctx, source, coarse); err != nil {
			return err
		}
		if without&Sharpness == 0 {
			s.focus = s.fitFocus(source, s.fitWeighting(source).gain, step)
			s.focus.apply(s.plane, size)
		}
		s.setWeighting(s.fitWeighting(source))
		s.measure(source)
		surveys[i] = s
		return nil
	})
}

// shrink reduces a plane and takes out its local mean, so that lighting does not
// mislead the match.
func shrink(p *dsp.Plane) *dsp.Plane {
	const margin = 2*coarseReachX + 8
	small := dsp.NewPlane(dsp.Size{W: p.W / coarseFactor, H: p.H / coarseFactor}, margin)
	for y := range p.H {
		row := small.Row(y / coarseFactor)
		for x, v := range p.Row(y) {
			row[x/coarseFactor] += v
		}
	}
	small.Extend(small.W, small.H)
	detail := small.Clone()
	for y := range small.H {
		above, row, below := small.At(0, y-2).Pix, small.At(-2, y).Pix, small.At(0, y+2).Pix
		for x := range detail.Row(y) {
			detail.Row(y)[x] = row[x+2]/16 - (above[x]/16+below[x]/16+row[x]/16+row[x+4]/16)/4
		}
	}
	detail.Extend(small.W, small.H)
	return detail
}

// match finds each patch's whole-pixel vector: by a full search of the reduced
// images, then downhill from that, from zero and from the neighbours' vectors.
func (s *survey) match(ctx context.Context, source, coarse *dsp.Plane) error {
	own := shrink(s.plane)
	for y := 0; y < source.H; y += patchSide {
		if err := ctx.Err(); err != nil {
			return err
		}
		for x := 0; x < source.W; x += patchSide {
			p := patch{rect: rect{x, y, dsp.Size{W: min(patchSide, source.W-x), H: min(patchSide, source.H-y)}}}
			starts := []vector{{}, coarseMatch(coarse, own, x/coarseFactor-2, y/coarseFactor-2)}
			for _, back := range [...]int{1, s.columns} {
				if n := len(s.patches); n >= back {
					starts = append(starts, s.patches[n-back].vector)
				}
			}
			p.vector, _ = descend(starts, 4, func(v vector) int64 {
				p.vector = v
				return int64(math.Sqrt(s.mismatch(source, p))*64) + int64(dsp.Abs(v.x)+dsp.Abs(v.y))/4
			})
			s.patches = append(s.patches, p)
		}
	}
	return nil
}

func coarseMatch(source, reference *dsp.Plane, x, y int) (best vector) {
	lowest, window := int64(math.MaxInt64), source.At(x, y)
	for dy := -coarseReachY; dy <= coarseReachY; dy++ {
		for dx := -coarseReachX; dx <= coarseReachX; dx++ {
			cost := dsp.SAD(window, reference.At(x+dx, y+dy), dsp.Size{W: 8, H: 8}) + int64(8*(dsp.Abs(dx)+dsp.Abs(dy)))
			if cost < lowest {
				lowest, best = cost, vector{int16(4 * coarseFactor * dx), int16(4 * coarseFactor * dy)}
			}
		}
	}
	return best
}

// descend starts from the best of the given vectors and takes steps of the given
// length while they lower the cost.
func descend(starts []vector, length int16, cost func(vector) int64) (best vector, lowest int64) {
	const maxSteps = 12
	lowest = math.MaxInt64
	try := func(v vector) {
		if c := cost(v); c < lowest {
			best, lowest = v, c
		}
	}
	for i, v := range starts {
		if !slices.Contains(starts[:i], v) {
			try(v)
		}
	}
	previous := best
	for range maxSteps {
		centre := best
		for _, d := range [...]vector{{length, 0}, {-length, 0}, {0, length}, {0, -length}} {
			if v := centre.plus(d); v != previous {
				try(v)
			}
		}
		if previous = centre; best == centre {
			break
		}
	}
	return best, lowest
}

// blocks returns a patch of the source and its match.
func (s *survey) blocks(source *dsp.Plane, p patch) (own, match dsp.Block) {
	x := dsp.Clamp(p.x+int(p.vector.x>>2), -patchSide, source.W)
	y := dsp.Clamp(p.y+int(p.vector.y>>2), -patchSide, source.H)
	return source.At(p.x, p.y), s.plane.At(x, y)
}

// variance turns sums over a patch into a variance in grey levels.
func (p patch) variance(squares, sum int64) float64 {
	n := int64(p.W * p.H)
	return float64(n*squares-sum*sum) / float64(n*n<<(2*dsp.Fraction))
}

func (s *survey) mismatch(source *dsp.Plane, p patch) float64 {
	own, match := s.blocks(source, p)
	return p.variance(dsp.SSE(own, match, p.Size), dsp.SumAbs(own, p.Size)-dsp.SumAbs(match, p.Size))
}

// fitWeighting gives the patches that match well the mean and spread of the source's.
func (s *survey) fitWeighting(source *dsp.Plane) weighting {
	var n int64
	var sums, squares [2]int64
	for _, p := range s.patches {
		own, match := s.blocks(source, p)
		if 3*s.mismatch(source, p) > p.variance(dsp.Energy(own, p.Size), dsp.SumAbs(own, p.Size)) {
			continue
		}
		n += int64(p.W * p.H)
		for i, b := range [...]dsp.Block{own, match} {
			sums[i] += dsp.SumAbs(b, p.Size)
			squares[i] += dsp.Energy(b, p.Size)
		}
	}
	if n == 0 {
		return weighting{}
	}
	var mean, variance [2]float64
	for i := range mean {
		mean[i] = float64(sums[i]) / float64(n)
		variance[i] = float64(squares[i])/float64(n) - float64(mean[i]*mean[i]) + 1
	}
	return throughMeans(min(max(math.Sqrt(variance[0]/variance[1]), 0.25), 4), mean[1], mean[0])
}

func (s *survey) measure(source *dsp.Plane) {
	for i := range s.patches {
		p := &s.patches[i]
		own := source.At(p.x, p.y)
		p.error, p.spread = s.mismatch(source, *p), p.variance(dsp.Energy(own, p.Size), dsp.SumAbs(own, p.Size))
	}
}

// seed returns the vector of the patch at the centre of r.
func (s *survey) seed(r rect) vector {
	return s.patches[(r.y+r.H/2)/patchSide*s.columns+(r.x+r.W/2)/patchSide].vector
}
