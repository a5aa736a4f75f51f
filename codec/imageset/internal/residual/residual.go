// Package residual codes what prediction leaves of a block, as trellis-quantised
// transform coefficients (docs/formats/image-set.md, section 9).
//
// Start at [Coder.Code] and [Coder.Rebuild], which are all that a decoder needs.
// A [Searcher] makes the encoder's choices.
package residual

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

// A Residual holds levels in scan order, up to the last that is not zero.
type Residual struct {
	Basis  transform.Basis
	Levels []int16
}

// Coded reports whether r changes the prediction.
func (r *Residual) Coded() bool { return len(r.Levels) > 0 }

// MaxDensity is the density of a block with a level for every other sample, or more.
const MaxDensity = 7

// Density grades the levels a sample from 0, for none, to MaxDensity.
func (r *Residual) Density(size dsp.Size) int {
	var sum int64
	for _, level := range r.Levels {
		sum += int64(dsp.Abs(level))
	}
	if sum == 0 {
		return 0
	}
	return dsp.Clamp(bits.Len64(uint64(sum<<7>>size.LogArea())), 1, MaxDensity)
}

// An Origin is the kind of prediction that a residual follows.
type Origin int

// The origins. Those before Merged are intra.
const (
	Smooth Origin = iota
	Sideways
	Downwards
	Slanted
	Guessed // by the intra network
	Merged
	Moved
	Paired
	origins = iota
)

// A Site is what the decoder knows of a block before its residual.
type Site struct {
	Size       dsp.Size
	Step       int // in 1/64 grey level
	Origin     Origin
	Busy       int // the sum of the densities above and to the left
	Prediction dsp.Block

	// The residual tends to resemble Like, and in chroma perhaps Also.
	Like, Also dsp.Block
	Plane      int

	// The block lies at (X, Y) of Samples, which is decoded above it and to its left.
	Samples *dsp.Plane
	X, Y    int
}

const (
	areas    = 9 // from 4×4 to 64×64
	busies   = 15
	textures = 14
	grades   = 10
)

// A Coder codes and rebuilds the residuals of one plane, one Site at a time.
type Coder struct {
	advice *Advice

	Site
	inter, area, fraction int
	texture               int   // how much detail Like has, against the step
	unit                  int64 // the levels' spacing, in 1/64 of a coefficient's unit
	gradeScale            int32
	basis                 transform.Basis // of the levels being coded

	transformer transform.Transformer
	centred     dsp.Buffer // Like less its mean
	spectra     [transform.Bases]spectrum
	analysed    [transform.Bases]bool
	work, out   dsp.Buffer
}

// A spectrum holds coefficients inside a rim of zeros.
type spectrum [(transform.MaxKept + 2) * spectrumStride]int16

const spectrumStride = transform.MaxKept + 2

func (s *spectrum) block() dsp.Block {
	return dsp.Block{Pix: s[spectrumStride+1:], Stride: spectrumStride}
}

// at returns a coefficient, and half the sum of the magnitudes of the four around it.
func (s *spectrum) at(p place) (own, around int32) {
	i := (int(p.y)+1)*spectrumStride + int(p.x) + 1
	size := func(i int) int32 { return dsp.Abs(int32(s[i])) }
	return int32(s[i]), (size(i-1) + size(i+1) + size(i-spectrumStride) + size(i+spectrumStride)) >> 1
}

// NewCoder returns a coder. Its advice may be nil.
func NewCoder(advice *Advice) *Coder { return &Coder{advice: advice} }

// Enter makes s the site of the calls that follow.
func (r *Coder) Enter(s Site) {
	r.Site, r.inter, r.area = s, entropy.Int(s.Origin >= Merged), s.Size.LogArea()-4
	r.fraction = transform.Fraction(s.Size)
	r.unit = int64(s.Step) << r.fraction >> 1
	r.gradeScale = int32(1 << 30 / r.unit)
	r.analysed = [transform.Bases]bool{}

	dsp.Centre(r.centred.Block(s.Size.W), s.Like, s.Size)
	kept := transform.Kept(s.Size)
	detail := dsp.SumAbs(r.spectrum(transform.Cosine).block(), kept) << 16 / r.unit >> kept.LogArea()
	r.texture = min(bits.Len64(uint64(detail*detail>>11)), textures-1)
}

// spectrum returns the coefficients of Like. Where they are large the
// residual's tend to be, and their signs hint at its signs.
func (r *Coder) spectrum(basis transform.Basis) *spectrum {
	s := &r.spectra[basis]
	if !r.analysed[basis] {
		r.analyse(s, r.centred.Block(r.Size.W), basis)
		r.analysed[basis] = true
	}
	return s
}

// analyse sets s to the coefficients of a block of the site's size.
func (r *Coder) analyse(s *spectrum, b dsp.Block, basis transform.Basis) {
	kept := transform.Kept(r.Size)
	clear(s[:(kept.H+2)*spectrumStride])
	r.transformer.Forward(s.block(), b, r.Size, kept, basis)
}

// Code codes res.
func (r *Coder) Code(c *entropy.Coder, res *Residual) {
	r.advice.enter(r)
	if r.codeCoded(c, res.Coded()) {
		res.Basis = r.codeBasis(c, res.Basis)
		r.codeLevels(c, res)
	}
}

func (r *Coder) codeCoded(c *entropy.Coder, coded bool) bool {
	return c.Advised(coded, r.advice.ofBlock(askCoded),
		codedByArea.At(int(r.Origin), r.area, 0), codedByBusy.At(r.inter, r.Busy, 0), codedByTexture.At(r.inter, r.texture, r.area))
}

// hasBases reports whether the site may use a basis other than the cosine.
func (r *Coder) hasBases() bool { return max(r.Size.W, r.Size.H) <= transform.MaxKept }

func (r *Coder) codeBasis(c *entropy.Coder, basis transform.Basis) transform.Basis {
	if !r.hasBases() {
		return transform.Cosine
	}
	return transform.Basis(c.AdvisedUnary(int(basis), transform.Bases-1, r.advice.ofBlock(askBasis), basisByOrigin.At(int(r.Origin), 0, 0), basisByArea.At(r.inter, r.area, 0)))
}

// Rebuild sets dst to the prediction plus res.
func (r *Coder) Rebuild(dst dsp.Block, res *Residual) {
	if !res.Coded() {
		dsp.Copy(dst, r.Prediction, r.Size)
		return
	}
	out := r.out.Block(r.Size.W)
	r.rebuildLevels(out, res)
	dsp.Add(dst, r.Prediction, out, r.Size)
}
