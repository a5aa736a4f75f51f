// Package residual codes what prediction leaves of a block, either as sparse codes
// over a dictionary or as trellis-quantised transform coefficients
// (docs/formats/image-set-1.md, section 9). It is version 1's, and frozen.
//
// Start at [Coder.Code] and [Coder.Rebuild].
package residual

import (
	"math"
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

// A Residual holds Levels, Tiles, or nothing.
type Residual struct {
	Basis  transform.Basis
	Levels []int16 // in scan order, up to the last that is not zero
	Tiles  []Tile  // in raster order
}

// Coded reports whether r changes the prediction.
func (r *Residual) Coded() bool { return len(r.Levels)+len(r.Tiles) > 0 }

// MaxDensity is the density of a block with a level for every other sample, or more.
const MaxDensity = 7

// Density grades the levels a sample from 0, for none, to MaxDensity.
func (r *Residual) Density(size dsp.Size) int {
	var sum int64
	for _, level := range r.Levels {
		sum += int64(dsp.Abs(level))
	}
	for _, tile := range r.Tiles {
		sum += 2 * int64(len(tile.Atoms))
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
	Merged
	Moved
	Paired
	origins = iota
)

// A Site is what the decoder knows of a block before its residual.
type Site struct {
	Size       dsp.Size
	Origin     Origin
	Busy       int // the sum of the densities above and to the left
	Prediction dsp.Block
}

const (
	areas    = 9 // from 4×4 to 64×64
	busies   = 15
	textures = 14
	grades   = 10
)

// A Coder codes and rebuilds the residuals of one image, one Site at a time.
type Coder struct {
	step  int64   // in 1/64 grey level
	atoms []int16 // one after another

	Site
	inter, area, fraction int
	texture               int   // how much detail the prediction has, against the step
	unit                  int64 // the levels' spacing, in 1/64 of a coefficient's unit
	gradeScale            int32
	basis                 transform.Basis // of the levels being coded

	transformer transform.Transformer
	centred     dsp.Buffer // the prediction less its mean
	spectra     [transform.Bases]spectrum
	analysed    [transform.Bases]bool
	work, out   dsp.Buffer
}

// A spectrum holds coefficients inside a rim of zeros.
type spectrum [(transform.MaxKept + 2) * spectrumStride]int16

const spectrumStride = transform.MaxKept + 2

// NewCoder returns a coder for a quantiser step in 1/64 grey level.
func NewCoder(step int, atoms []int16) *Coder { return &Coder{step: int64(step), atoms: atoms} }

// Enter makes s the site of the calls that follow.
func (r *Coder) Enter(s Site) {
	r.Site, r.inter, r.area = s, entropy.Int(s.Origin >= Merged), s.Size.LogArea()-4
	r.fraction = transform.Fraction(s.Size)
	r.unit = r.step << r.fraction >> 1
	r.gradeScale = int32(1 << 30 / r.unit)
	r.analysed = [transform.Bases]bool{}

	mean := int32(dsp.SumAbs(s.Prediction, s.Size) >> s.Size.LogArea())
	dsp.Blend(r.centred.Block(s.Size.W), s.Prediction, s.Prediction, s.Size, dsp.Mix{A: 1, Add: -mean, Min: math.MinInt16, Max: math.MaxInt16})
	kept := transform.Kept(s.Size)
	detail := dsp.SumAbs(r.spectrum(transform.Cosine).block(), kept) << 16 / r.unit >> kept.LogArea()
	r.texture = min(bits.Len64(uint64(detail*detail>>11)), textures-1)
}

func (s *spectrum) block() dsp.Block {
	return dsp.Block{Pix: s[spectrumStride+1:], Stride: spectrumStride}
}

// spectrum returns the prediction's coefficients. Where they are large the
// residual's tend to be, and their signs hint at its signs.
func (r *Coder) spectrum(basis transform.Basis) *spectrum {
	s := &r.spectra[basis]
	if !r.analysed[basis] {
		kept := transform.Kept(r.Size)
		clear(s[:(kept.H+2)*spectrumStride])
		r.transformer.Forward(s.block(), r.centred.Block(r.Size.W), r.Size, kept, basis)
		r.analysed[basis] = true
	}
	return s
}

// HasBases reports whether a block may use a basis other than the cosine.
func HasBases(size dsp.Size) bool { return max(size.W, size.H) <= transform.MaxKept }

// HasTiles reports whether a block may use the dictionary.
func HasTiles(size dsp.Size) bool { return min(size.W, size.H) >= TileSide && HasBases(size) }

// Code codes res.
func (r *Coder) Code(c *entropy.Coder, res *Residual) {
	coded, tiled := r.codeKind(c, res.Coded(), len(res.Tiles) > 0)
	switch {
	case tiled:
		r.codeTiles(c, res)
	case coded:
		res.Basis = r.codeBasis(c, res.Basis)
		r.codeLevels(c, res)
	}
}

func (r *Coder) codeKind(c *entropy.Coder, coded, tiled bool) (isCoded, isTiled bool) {
	origin := int(r.Origin)
	coded = c.Bit(coded, codedByArea.At(origin, r.area, 0), codedByBusy.At(r.inter, r.Busy, 0), codedByTexture.At(r.inter, r.texture, r.area))
	return coded, coded && HasTiles(r.Size) && c.Bit(tiled, tiledByArea.At(origin, r.area, 0), tiledByTexture.At(r.inter, r.texture, 0))
}

func (r *Coder) codeBasis(c *entropy.Coder, basis transform.Basis) transform.Basis {
	if !HasBases(r.Size) {
		return transform.Cosine
	}
	return transform.Basis(c.Unary(int(basis), transform.Bases-1, basisByOrigin.At(int(r.Origin), 0, 0), basisByArea.At(r.inter, r.area, 0)))
}

// Rebuild sets dst to the prediction plus res.
func (r *Coder) Rebuild(dst dsp.Block, res *Residual) {
	out := r.out.Block(r.Size.W)
	switch {
	case len(res.Tiles) > 0:
		r.rebuildTiles(out, res.Tiles)
	case len(res.Levels) > 0:
		r.rebuildLevels(out, res)
	default:
		dsp.Copy(dst, r.Prediction, r.Size)
		return
	}
	dsp.Add(dst, r.Prediction, out, r.Size)
}
