// Package residual codes what prediction leaves of a block, as trellis-quantised
// coefficients of a fixed or a learned basis (docs/formats/image-set.md, section 9).
//
// Start at [Coder.Code] and [Coder.Rebuild], which are all that a decoder needs.
// A [Searcher] makes the encoder's choices.
package residual

import (
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/transform"
)

// A Residual holds levels in scan order, up to the last that is not zero.
type Residual struct {
	Basis  Basis
	Levels []int16
}

// Coded reports whether r changes the prediction.
func (r *Residual) Coded() bool { return len(r.Levels) > 0 }

// MaxDensity is the density of a block with a level for every other sample, or more.
const MaxDensity = 7

// Density grades the levels a sample from 0, for none, to MaxDensity.
func (r *Residual) Density(size dsp.Size) int {
	sum := 0
	for _, level := range r.Levels {
		sum += int(dsp.Abs(level))
	}
	if sum == 0 {
		return 0
	}
	return dsp.Clamp(bits.Len(uint(sum<<7>>size.LogArea())), 1, MaxDensity)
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
	Mode       intra.Mode // the prediction's direction, if it was given one
	Busy       int        // the sum of the densities above and to the left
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

// Layout holds the features of this package; other syntax continues from it. The
// prior follows the order of the tables' declarations, file by file, so a table
// that is moved needs a new format version.
var Layout entropy.Layout

var (
	codedByArea    = Layout.Table(origins, areas, 1)
	codedByBusy    = Layout.Table(2, busies, 1)
	codedByTexture = Layout.Table(2, textures, areas)
	basisByOrigin  = Layout.Table(origins, 1, int(bases))
	basisByArea    = Layout.Table(2, areas, int(bases))
)

// A Coder codes and rebuilds the residuals of one plane, one Site at a time.
type Coder struct {
	rotations Rotations
	advice    *Advice

	Site
	inter, area, fraction int
	texture               int   // how much detail Like has, against the step
	unit                  int64 // the levels' spacing, in 1/64 of a coefficient's unit
	gradeScale            int32
	basis                 Basis // of the levels being coded
	class                 class
	classified            bool

	transformer transform.Transformer
	centred     dsp.Buffer // Like less its mean
	spectra     [bases]spectrum
	analysed    [bases]bool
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

// NewCoder returns a coder. Either argument may be nil, to do without.
func NewCoder(rotations Rotations, advice *Advice) *Coder {
	return &Coder{rotations: rotations, advice: advice}
}

// Enter makes s the site of the calls that follow.
func (r *Coder) Enter(s Site) {
	r.Site, r.inter, r.area = s, entropy.Int(s.Origin >= Merged), s.Size.LogArea()-4
	r.fraction = transform.Fraction(s.Size)
	r.unit = int64(s.Step) << r.fraction >> 1
	r.gradeScale = int32(1 << 30 / r.unit)
	r.analysed, r.classified = [bases]bool{}, false

	dsp.Centre(r.centred.Block(s.Size.W), s.Like, s.Size)
	kept := transform.Kept(s.Size)
	detail := dsp.SumAbs(r.spectrum(Cosine).block(), kept) << 16 / r.unit >> kept.LogArea()
	r.texture = min(bits.Len64(uint64(detail*detail>>11)), textures-1)
}

// spectrum returns the coefficients of Like. Where they are large the
// residual's tend to be, and their signs hint at its signs.
func (r *Coder) spectrum(basis Basis) *spectrum {
	s := &r.spectra[basis]
	switch {
	case r.analysed[basis]:
	case basis.learned():
		copy(s[:], r.spectrum(Cosine)[:(transform.Kept(r.Size).H+2)*spectrumStride])
		r.rotate(s.block(), basis)
	default:
		r.analyse(s, r.centred.Block(r.Size.W), basis)
	}
	r.analysed[basis] = true
	return s
}

// analyse sets s to the coefficients of a block of the site's size.
func (r *Coder) analyse(s *spectrum, b dsp.Block, basis Basis) {
	kept := transform.Kept(r.Size)
	clear(s[:(kept.H+2)*spectrumStride])
	r.transformer.Forward(s.block(), b, r.Size, kept, basis.separable())
	r.rotate(s.block(), basis)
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

func (r *Coder) codeBasis(c *entropy.Coder, basis Basis) Basis {
	choices := r.choices()
	rank := 0
	for !c.Reading() && choices[rank] != basis {
		rank++
	}
	return choices[c.AdvisedUnary(rank, len(choices)-1, r.advice.ofBlock(askBasis), basisByOrigin.At(int(r.Origin), 0, 0), basisByArea.At(r.inter, r.area, 0))]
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
