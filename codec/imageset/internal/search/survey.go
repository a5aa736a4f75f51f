package search

import (
	"context"
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/internal/num"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	patchSide = 16
	// The survey first searches images reduced by this factor, this far each way.
	coarseFactor = 4
	coarseReachX = 12
	coarseReachY = 6
	// maxDetail keeps the SAD of 8×8 reduced samples within 16 bits.
	maxDetail = 511
)

var patchSize = dsp.Size{W: patchSide, H: patchSide}

// A survey is a quick look at how well a link predicts each 16×16 patch of the source. It picks the links worth
// keeping, sets their filters and weightings, and seeds the motion search.
type survey struct {
	format.Reference
	source  *dsp.Plane
	image   *format.Decoded // that the link warps
	columns int
	patches []patch
}

type patch struct {
	format.Rect
	vector format.Vector
	error  float64 // the mean square in grey levels, offset aside
	spread float64 // the same for the patch with no reference
}

func surveyLinks(
	ctx context.Context, source *dsp.Plane, size image.Point, links []format.Link, step int, without format.Tools,
) ([]*survey, error) {
	if len(links) == 0 {
		return nil, nil
	}
	coarse := reduce(source)
	surveys := make([]*survey, len(links))
	return surveys, par.For(ctx, len(links), func(_, i int) error {
		r, err := links[i].Reference(sparse.WithJobs(ctx, 1), size)
		if err != nil {
			return err
		}
		s := &survey{Reference: r, source: source, image: links[i].Source, columns: par.Chunks(source.W, patchSide)}
		if err := s.matchPatches(ctx, coarse); err != nil {
			return err
		}
		if without&Sharpness == 0 {
			s.SetFilter(s.fitFilter(step), size)
		}
		s.SetWeighting(s.fitWeighting())
		for k, p := range s.patches {
			own, _ := s.blocks(p)
			s.patches[k].error = s.mismatch(p)
			s.patches[k].spread = variance(own, p.Size)
		}
		surveys[i] = s
		return nil
	})
}

// reduce shrinks a plane and takes out its local mean, so that lighting does not mislead the match.
func reduce(p *dsp.Plane) *dsp.Plane {
	const margin = 2*coarseReachX + 8
	sums := dsp.NewPlane(dsp.Size{W: p.W / coarseFactor, H: p.H / coarseFactor}, margin)
	for y := range p.H {
		row, from := sums.Row(y/coarseFactor), p.Row(y)
		for x := range row {
			v := (*[coarseFactor]int16)(from[coarseFactor*x:])
			row[x] += v[0] + v[1] + v[2] + v[3]
		}
	}
	sums.Extend(sums.W, sums.H)
	detail := sums.Clone()
	for y := range sums.H {
		above, row, below := sums.At(0, y-2).Pix, sums.At(-2, y).Pix, sums.At(0, y+2).Pix
		out := detail.Row(y)
		for x := range out {
			v := row[x+2]/16 - (above[x]/16+below[x]/16+row[x]/16+row[x+4]/16)/4
			out[x] = min(max(v, -maxDetail), maxDetail)
		}
	}
	detail.Extend(sums.W, sums.H)
	return detail
}

// matchPatches finds each patch's whole-pixel vector: by a full search of the reduced images, then downhill from
// that, from zero and from the neighbours' vectors.
func (s *survey) matchPatches(ctx context.Context, coarseSource *dsp.Plane) error {
	coarseReference := reduce(s.Plane)
	for y := 0; y < s.source.H; y += patchSide {
		if err := ctx.Err(); err != nil {
			return err
		}
		for x := 0; x < s.source.W; x += patchSide {
			coarse := coarseMatch(coarseSource, coarseReference, x/coarseFactor-2, y/coarseFactor-2)
			starts := []format.Vector{{}, coarse}
			for _, back := range [...]int{1, s.columns} {
				if n := len(s.patches); n >= back {
					starts = append(starts, s.patches[n-back].vector)
				}
			}
			r := format.NewRect(x, y, min(patchSide, s.source.W-x), min(patchSide, s.source.H-y))
			best, _ := diamondSearch(starts, 4, func(v format.Vector) int64 {
				miss := math.Sqrt(s.mismatch(patch{Rect: r, vector: v}))
				return int64(miss*64) + int64(dsp.Abs(v.X)+dsp.Abs(v.Y))/4
			})
			s.patches = append(s.patches, patch{Rect: r, vector: best})
		}
	}
	return nil
}

func coarseMatch(source, reference *dsp.Plane, x, y int) (best format.Vector) {
	lowest, window := math.MaxInt, source.At(x, y)
	var sums [dsp.SlideReach]uint16
	for dy := -coarseReachY; dy <= coarseReachY; dy++ {
		dsp.SlidingSAD(&sums, window, reference.At(x-coarseReachX, y+dy), dsp.Size{W: 8, H: 8})
		for i, sum := range sums[:2*coarseReachX+1] {
			dx := i - coarseReachX
			cost := int(sum) + 8*(dsp.Abs(dx)+dsp.Abs(dy))
			if cost < lowest {
				lowest = cost
				best = format.Vector{X: int16(4 * coarseFactor * dx), Y: int16(4 * coarseFactor * dy)}
			}
		}
	}
	return best
}

// blocks returns a patch of the source and its match.
func (s *survey) blocks(p patch) (own, match dsp.Block) {
	x := dsp.Clamp(p.X+int(p.vector.X>>2), -patchSide, s.source.W)
	y := dsp.Clamp(p.Y+int(p.vector.Y>>2), -patchSide, s.source.H)
	return s.source.At(p.X, p.Y), s.Plane.At(x, y)
}

// mismatch returns the variance, in grey levels, of a patch's difference from its match.
func (s *survey) mismatch(p patch) float64 {
	own, match := s.blocks(p)
	return varianceOfSums(dsp.SSE(own, match, p.Size), dsp.SumAbs(own, p.Size)-dsp.SumAbs(match, p.Size), p.Size)
}

// variance returns that of a block, in grey levels.
func variance(b dsp.Block, size dsp.Size) float64 {
	return varianceOfSums(dsp.Energy(b, size), dsp.SumAbs(b, size), size)
}

func varianceOfSums(squares, sum int64, size dsp.Size) float64 {
	n := int64(size.W * size.H)
	return float64(n*squares-sum*sum) / float64(n*n<<(2*dsp.Fraction))
}

// seed returns the vector of the patch at the centre of r.
func (s *survey) seed(r format.Rect) format.Vector {
	return s.patches[(r.Y+r.H/2)/patchSide*s.columns+(r.X+r.W/2)/patchSide].vector
}

// quantiserNoise returns the mean squared error that a step leaves in a busy block.
func quantiserNoise(step int) float64 {
	grey := float64(step) / container.StepUnit
	return float64(grey*grey) / 16
}

// linkBits is the saving that pays for a link's warp and for naming it in blocks.
const linkBits = 150.0

// worthwhile keeps the first link, and then, greedily, those that seem to save more bits than they cost. A new
// source has only to be better somewhere, since a second view also pays by averaging.
func worthwhile(surveys []*survey, step int) []int {
	if len(surveys) == 0 {
		return nil
	}
	bits := make([][]float64, len(surveys)) // of each patch, by each link
	for i, s := range surveys {
		for _, p := range s.patches {
			miss := min(p.error, p.spread/2) // intra prediction is always at hand
			bits[i] = append(bits[i], float64(float64(p.W*p.H)/8*num.Log2(1+miss/quantiserNoise(step))))
		}
	}
	kept, lowest := []int{0}, slices.Clone(bits[0])
	for len(kept) < min(len(surveys), container.MaxLinks) {
		best, most := -1, linkBits
		for i, s := range surveys {
			saved := 0.0
			if !slices.ContainsFunc(kept, func(k int) bool { return surveys[k].image == s.image }) {
				saved = linkBits
			}
			for k, b := range bits[i] {
				saved += max(lowest[k]-b, 0)
			}
			if saved > most {
				best, most = i, saved
			}
		}
		if best < 0 {
			break
		}
		kept = append(kept, best)
		for k, b := range bits[best] {
			lowest[k] = min(lowest[k], b)
		}
	}
	return kept
}
