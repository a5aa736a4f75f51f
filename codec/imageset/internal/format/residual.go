package format

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
)

// A Residual is what prediction leaves of a block, as trellis-quantised transform coefficients (section 9).
type Residual struct {
	Basis  dsp.Basis
	Levels []int16 // in scan order, up to the last that is not zero
}

// Coded reports whether r changes the prediction.
func (r *Residual) Coded() bool { return len(r.Levels) > 0 }

// Density grades the levels of a block of the given size.
func (r *Residual) Density(size dsp.Size) int {
	var sum int64
	for _, level := range r.Levels {
		sum += int64(dsp.Abs(level))
	}
	return Density(sum, size)
}

// Density grades a sum of levels from 0, for none, to 7, for one in every other sample or more.
func Density(sum int64, size dsp.Size) int {
	if sum == 0 {
		return 0
	}
	return dsp.Clamp(bits.Len64(uint64(sum<<7>>size.LogArea())), 1, 7)
}

// A ResidualSite is what the decoder knows of a block before its residual.
type ResidualSite struct {
	Rect
	Step       int // in 1/64 grey level
	Class      PredictionClass
	Busy       int // the sum of the densities above and to the left
	Prediction dsp.Block

	// The residual tends to resemble similar, and perhaps second, which may be missing.
	similar, second dsp.Block
	plane           int
	samples         *dsp.Plane // decoded above the block and to its left
}

const (
	textureGrades     = 14
	coefficientGrades = 10
)

// A ResidualCoder codes and reconstructs the residuals of one plane, one site at a time.
type ResidualCoder struct {
	ResidualSite
	Basis dsp.Basis // of the levels being coded

	// These follow from the site.
	Inter    int   // 1 or 0
	Texture  int   // how much detail the similar block has, against the step
	Fraction int   // the fractional bits of a coefficient
	Spacing  int64 // half a step, in 1/64 of a coefficient's unit

	area           int
	inverseSpacing int32
	networks       *residualNetworks // or nil

	transformer dsp.Transformer
	centred     dsp.Buffer // the similar block less its mean
	spectra     [dsp.Bases]Spectrum
	analysed    [dsp.Bases]bool
	work, out   dsp.Buffer
}

// A Spectrum holds coefficients inside a rim of zeros.
type Spectrum [spectrumStride * spectrumStride]int16

const spectrumStride = dsp.MaxKept + 2

func (s *Spectrum) block() dsp.Block {
	return dsp.Block{Pix: s[spectrumStride+1:], Stride: spectrumStride}
}

// at returns a coefficient, and half the sum of the magnitudes of the four around it.
func (s *Spectrum) at(p Position) (own, around int32) {
	i := (int(p.Y)+1)*spectrumStride + int(p.X) + 1
	size := func(i int) int32 { return dsp.Abs(int32(s[i])) }
	return int32(s[i]), (size(i-1) + size(i+1) + size(i-spectrumStride) + size(i+spectrumStride)) >> 1
}

// Enter makes s the site of the calls that follow.
func (r *ResidualCoder) Enter(s ResidualSite) {
	r.ResidualSite = s
	r.Inter = dsp.Int(s.Class >= ClassMerged)
	r.area = s.Area()
	r.Fraction = dsp.CoefficientFraction(s.Size)
	r.Spacing = int64(s.Step) << r.Fraction >> 1
	r.inverseSpacing = int32(1 << 30 / r.Spacing)
	r.analysed = [dsp.Bases]bool{}

	dsp.Centre(r.centred.Block(s.W), s.similar, s.Size)
	kept := dsp.Kept(s.Size)
	detail := dsp.SumAbs(r.Similar(dsp.DCT).block(), kept) << 16 / r.Spacing >> kept.LogArea()
	r.Texture = min(bits.Len64(uint64(detail*detail>>11)), textureGrades-1)
}

// Similar returns the coefficients of the prediction or, in chroma, of the luma. Where they are large the
// residual's tend to be, and their signs hint at its signs.
func (r *ResidualCoder) Similar(basis dsp.Basis) *Spectrum {
	s := &r.spectra[basis]
	if !r.analysed[basis] {
		r.analyse(s, r.centred.Block(r.W), basis)
		r.analysed[basis] = true
	}
	return s
}

// analyse sets s to the coefficients of a block of the site's size.
func (r *ResidualCoder) analyse(s *Spectrum, b dsp.Block, basis dsp.Basis) {
	kept := dsp.Kept(r.Size)
	clear(s[:(kept.H+2)*spectrumStride])
	r.transformer.Forward(s.block(), b, r.Size, kept, basis)
}

// Code codes whether there is a residual, its basis and its levels.
func (r *ResidualCoder) Code(c *Coder, res *Residual) {
	if r.networks != nil {
		r.networks.enter(r)
	}
	coded := r.CodeFlag(c, res.Coded())
	if coded {
		res.Basis = r.CodeBasis(c, res.Basis)
		r.codeLevels(c, res)
	}
}

// CodeFlag codes whether there is a residual.
func (r *ResidualCoder) CodeFlag(c *Coder, coded bool) bool {
	return c.mixedBit(coded, r.networks.blockOutput(outputCoded),
		codedByArea.At(int(r.Class), r.area, 0),
		codedByBusy.At(r.Inter, r.Busy, 0),
		codedByTexture.At(r.Inter, r.Texture, r.area))
}

// HasBases reports whether the site may use a basis other than the DCT.
func (r *ResidualCoder) HasBases() bool { return max(r.W, r.H) <= dsp.MaxKept }

// CodeBasis codes which transform is used.
func (r *ResidualCoder) CodeBasis(c *Coder, basis dsp.Basis) dsp.Basis {
	if !r.HasBases() {
		return dsp.DCT
	}
	return dsp.Basis(c.mixedUnary(int(basis), dsp.Bases-1, r.networks.blockOutput(outputBasis),
		basisByClass.At(int(r.Class), 0, 0),
		basisByArea.At(r.Inter, r.area, 0)))
}

// Reconstruct sets dst to the prediction plus res.
func (r *ResidualCoder) Reconstruct(dst dsp.Block, res *Residual) {
	if !res.Coded() {
		dsp.Copy(dst, r.Prediction, r.Size)
		return
	}
	coefficients, extent := r.dequantise(res.Levels)
	out := r.out.Block(r.W)
	r.transformer.Inverse(out, coefficients, r.Size, extent, res.Basis)
	dsp.Add(dst, r.Prediction, out, r.Size)
}
