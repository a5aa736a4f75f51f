package format

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
)

// The outputs of the block network, and its size.
const (
	outputCoded = 0
	outputBasis = 1
	outputLast  = outputBasis + dsp.Bases - 1 // of x, and then of y

	BlockInputs  = 72
	BlockOutputs = 32
)

// residualNetworks feeds the block network, here, and the level network, in levelnet.go.
type residualNetworks struct {
	block, level *contextNetwork

	// These are the spectra of the decoded blocks of the site's size above it and to its left, and of the site's
	// second similar block.
	above, left, second Spectrum
	top, side           border
	blockInputs         []int16
	levels              levelInputs
}

// newResidualNetworks returns nil unless both networks are in use.
func newResidualNetworks(c *Coder, m *Models) *residualNetworks {
	block := newContextNetwork(c, BlockNetwork, m.Block)
	level := newContextNetwork(c, LevelNetwork, m.Level)
	if block == nil || level == nil {
		return nil
	}
	return &residualNetworks{block: block, level: level}
}

func (n *residualNetworks) blockOutput(index int) networkOutput {
	if n == nil {
		return networkOutput{}
	}
	return n.block.output(index)
}

// sixteenths returns a coefficient in 1/16 of the levels' spacing.
func (r *ResidualCoder) sixteenths(v int32) int64 { return int64(v) * int64(r.inverseSpacing) >> 20 }

// appendSiteInputs appends what both networks are told of a site.
func (r *ResidualCoder) appendSiteInputs(in []int16) []int16 {
	return append(in,
		SideInput(r.W),
		SideInput(r.H),
		dsp.Flag(r.Inter == 1),
		dsp.Flag(r.Class == ClassPaired),
		dsp.Flag(r.Class == ClassLearned || r.Class == ClassMerged),
		dsp.Flag(r.Class == ClassHorizontal)-dsp.Flag(r.Class == ClassVertical),
		dsp.Flag(r.Class == ClassSmooth),
		dsp.Flag(r.plane > 0),
		dsp.Flag(r.plane > 1),
		int16(r.Busy)*dsp.One/8,
		int16(r.Texture)*dsp.One/8,
		dsp.Log(r.Step)-3*dsp.One)
}

// enter takes in a new site, and runs the block network for whether it has a residual and in which basis.
func (n *residualNetworks) enter(r *ResidualCoder) {
	r.analyseNeighbour(&n.above, r.X, r.Y-r.H)
	r.analyseNeighbour(&n.left, r.X-r.W, r.Y)
	n.analyseIn(r, dsp.DCT)

	in := append(n.blockInputs[:0], 0, 0, 0, 0, 0, 0) // for beforeLast to fill in
	in = r.appendSiteInputs(in)
	in = append(in, dsp.Flag(r.Y < r.H), dsp.Flag(r.X < r.W))
	for _, s := range [...]*Spectrum{r.Similar(dsp.DCT), &n.above, &n.left, &n.second} {
		in = r.appendOctaves(in, s)
	}
	for _, b := range [...]*border{&n.top, &n.side} {
		var octaves [6]int32
		for i, v := range b.gap {
			octaves[bits.Len(uint(i))] += dsp.Abs(v) >> 2
		}
		for _, sum := range octaves {
			in = append(in, dsp.Log(r.sixteenths(sum)))
		}
	}
	n.blockInputs = in
	n.block.run(in)
}

// beforeLast runs the block network again, for a coordinate of the last position.
func (n *residualNetworks) beforeLast(r *ResidualCoder, axis, other int) {
	copy(n.blockInputs, []int16{
		dsp.One,
		dsp.Flag(r.Basis > 2),
		dsp.Flag(r.Basis != dsp.DCT),
		dsp.Flag(axis == 1),
		int16(other) * dsp.One / 4,
		dsp.Flag(axis == 1 && other == 0),
	})
	n.block.run(n.blockInputs)
}

// analyseNeighbour sets s to the spectrum, less its mean, of the decoded samples at (x, y), if there are any.
func (r *ResidualCoder) analyseNeighbour(s *Spectrum, x, y int) {
	if x < 0 || y < 0 {
		clear(s[:])
		return
	}
	r.analyse(s, r.samples.At(x, y), dsp.DCT)
	s.block().Pix[0] = 0
}

// analyseIn works out the parts that depend on the basis: the second similar block, and the borders.
func (n *residualNetworks) analyseIn(r *ResidualCoder, basis dsp.Basis) {
	if r.second.Pix == nil {
		clear(n.second[:(dsp.Kept(r.Size).H+2)*spectrumStride])
	} else {
		centred := r.work.Block(r.W)
		dsp.Centre(centred, r.second, r.Size)
		r.analyse(&n.second, centred, basis)
	}
	n.top.loadTop(r, basis)
	n.side.loadLeft(r, basis)
}

// appendOctaves appends the energy of s in five octaves across and five down.
func (r *ResidualCoder) appendOctaves(in []int16, s *Spectrum) []int16 {
	var sums [2][5]int64
	kept := dsp.Kept(r.Size)
	all := s.block()
	for y := range kept.H {
		v := all.Row(y, 4)
		sums[0][0] += int64(v[0])*int64(v[0]) + int64(v[1])*int64(v[1])
	}
	// The kernels take four columns or more, so the second octave across is what the others leave.
	for octave, lo, hi := 0, 0, 2; hi <= kept.H; octave, lo, hi = octave+1, hi, 2*hi {
		sums[1][octave] = dsp.Dot(all.At(0, lo), all.At(0, lo), dsp.Size{W: kept.W, H: hi - lo})
		sums[0][1] += sums[1][octave]
	}
	sums[0][1] -= sums[0][0]
	for octave, lo := 2, 4; lo < kept.W; octave, lo = octave+1, 2*lo {
		sums[0][octave] = dsp.Dot(all.At(lo, 0), all.At(lo, 0), dsp.Size{W: lo, H: kept.H})
		sums[0][1] -= sums[0][octave]
	}
	for _, octaves := range sums {
		for _, sum := range octaves {
			in = append(in, dsp.Log(r.sixteenths(int32(dsp.Sqrt(sum)))))
		}
	}
	return in
}
