package search

import (
	"math"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// fitWeighting gives the patches that match well the mean and the spread of the source's.
func (s *survey) fitWeighting() format.Weighting {
	var n int64
	var sums, squares [2]int64 // of the source, and of the matches
	for _, p := range s.patches {
		own, match := s.blocks(p)
		if 3*s.mismatch(p) > variance(own, p.Size) {
			continue
		}
		n += int64(p.W * p.H)
		for i, b := range [...]dsp.Block{own, match} {
			sums[i] += dsp.SumAbs(b, p.Size)
			squares[i] += dsp.Energy(b, p.Size)
		}
	}
	if n == 0 {
		return format.Weighting{}
	}
	var means, variances [2]float64
	for i := range means {
		means[i] = float64(sums[i]) / float64(n)
		variances[i] = float64(squares[i])/float64(n) - float64(means[i]*means[i]) + 1
	}
	slope := math.Sqrt(variances[0] / variances[1])
	return throughMeans(min(max(slope, 0.25), 4), means[1], means[0])
}

// lineSums are the sums for a regression of v on u.
type lineSums struct{ n, u, v, uu, uv int64 }

// fitChromaWeightings returns the weighting of least squared error for each link, over the blocks that use it.
func (e *planeEncoder) fitChromaWeightings() []format.Weighting {
	sums := make([]lineSums, len(e.Links))
	var buffer dsp.Buffer
	e.Luma.EachBlock(0, e.source.H, func(b *format.Block) {
		for _, h := range b.Motion.From[:b.Motion.Count] {
			view, own := buffer.Block(b.W), e.source.At(b.X, b.Y)
			hasColour := e.FetchChroma(view, b, h)
			if !hasColour {
				continue
			}
			s := &sums[h.Reference]
			s.n += int64(b.W * b.H)
			s.u += dsp.SumAbs(view, b.Size)
			s.v += dsp.SumAbs(own, b.Size)
			s.uu += dsp.Dot(view, view, b.Size)
			s.uv += dsp.Dot(view, own, b.Size)
		}
	})
	weightings := make([]format.Weighting, len(sums))
	for i, s := range sums {
		weightings[i] = s.fit(e.Luma.References[i].Weighting.Gain)
	}
	return weightings
}

// fit returns the line of least squares, with its gain drawn towards the luma's.
func (s lineSums) fit(lumaGain int) format.Weighting {
	if s.n == 0 {
		return format.Weighting{Gain: lumaGain}
	}
	const ridge = 64 // the variance that it takes to move the gain halfway from the luma's
	n := float64(s.n)
	u, v := float64(s.u)/n, float64(s.v)/n
	covariance := float64(s.uv)/n - float64(u*v)
	variance := float64(s.uu)/n - float64(u*u)
	slope := (covariance + float64(64+lumaGain)*ridge/64) / (variance + ridge)
	return throughMeans(min(max(slope, 0), 4), u, v)
}

// throughMeans returns the weighting of about the given slope that takes one mean to the other.
func throughMeans(slope, from, to float64) format.Weighting {
	gain := math.Round(64 * slope)
	offset := math.Round((to - 512 - float64((from-512)*gain/64)) / 2)
	return format.Weighting{
		Gain:   int(gain) - 64,
		Offset: dsp.Clamp(int(offset), -format.MaxWeighting, format.MaxWeighting),
	}
}
