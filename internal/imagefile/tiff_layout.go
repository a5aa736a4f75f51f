package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Values of Photometric, SampleFormat and Predictor.
const (
	whiteIsZero, blackIsZero, photometricRGB              = 0, 1, 2
	photometricPalette, photometricInks, photometricYCbCr = 3, 5, 6
	unsigned, signed, floating, untyped                   = 1, 2, 3, 4
	noPredictor, differences, floatDifferences            = 1, 2, 3
)

const (
	maxSamples   = 8       // in a pixel
	maxChunkSize = 1 << 30 // bytes, unpacked
)

// Commands that convert a file. recompress keeps the samples and their tags.
const (
	recompress    = "tiffcp -c zip {in} {out}.tif"
	toStrips      = "tiffcp -m 0 -s -r 16 {in} {out}.tif"
	expandColours = "tiff2rgba -n {in} {out}.tif"
)

var otherColours = map[int]string{
	4: "a mask for a picture", 8: "CIELab colour", 9: "ICCLab colour", 10: "ITULab colour",
	32844: "LogL samples", 32845: "LogLuv colour",
}

// A page is a directory whose tags have been checked. A chunk is a strip or a tile.
type page struct {
	*directory
	request                 request
	width, height           int
	samples, bits, format   int // of a pixel; all of its samples are alike
	photometric, predictor  int
	colours                 int  // samples that carry colour: 1, 3 or 4
	premultiplied           bool // by the sample after them
	compression             int
	reversed                bool // FillOrder 2
	lowBytesFirst           bool // under floatDifferences
	planes                  int  // 1, or samples if each has its own chunks
	chunkWidth, chunkHeight int
	offsets, lengths        []uint64 // of the chunks, row by row and then plane by plane
}

func newPage(d *directory) (*page, error) {
	p := &page{directory: d, width: d.number(tagWidth, 0), height: d.number(tagHeight, 0)}
	size := func() error { return checkSize(p.width, p.height) }
	for _, check := range []func() error{size, p.readSampleTags, p.readColourTags, p.readCodingTags, p.readChunkTags} {
		if err := check(); err != nil || d.err != nil {
			return nil, cmp.Or(d.err, err)
		}
	}
	return p, nil
}

func (p *page) readSampleTags() error {
	bits := p.list(tagBits, maxSamples)
	p.samples = p.number(tagSamples, max(1, len(bits)))
	p.bits, p.format = p.number(tagBits, 1), p.number(tagSampleFormat, unsigned)
	if p.format == untyped { // Section 19 advises so
		p.format = unsigned
	}
	switch {
	case p.samples < 1 || p.bits < 1:
		return errors.New("its pixels have no bits")
	case p.samples > maxSamples:
		return unsupportedTIFF(convertCommand, "%d samples a pixel", p.samples)
	case len(slices.Compact(bits)) > 1 || len(slices.Compact(p.list(tagSampleFormat, maxSamples))) > 1:
		return unsupportedTIFF(convertCommand, "samples of different depths or types")
	case p.format != unsigned && p.format != signed && p.format != floating:
		return unsupportedTIFF(convertCommand, "complex samples")
	case p.format == floating && p.bits != 16 && p.bits != 24 && p.bits != 32 && p.bits != 64:
		return unsupportedTIFF(convertCommand, "%d-bit floating-point samples", p.bits)
	case p.bits > 16 && p.bits != 24 && p.bits != 32 && p.bits != 64:
		return unsupportedTIFF(convertCommand, "%d-bit samples", p.bits)
	}
	return nil
}

func (p *page) readColourTags() error {
	const associatedAlpha = 1
	p.photometric, p.colours = p.number(tagPhotometric, whiteIsZero), 1
	switch p.photometric {
	case whiteIsZero, blackIsZero:
	case photometricPalette:
		if p.bits > 16 || p.format != unsigned {
			return unsupportedTIFF(convertCommand, "a palette and signed or deep indices")
		}
	case photometricRGB, photometricYCbCr:
		p.colours = 3
	case photometricInks:
		const tagInkSet, cmyk = 332, 1
		p.colours = 4
		if p.number(tagInkSet, cmyk) != cmyk || p.bits > 16 || p.format != unsigned {
			return unsupportedTIFF(convertCommand, "inks other than CMYK of up to 16 bits")
		}
	default:
		kind := cmp.Or(otherColours[p.photometric], fmt.Sprint("Photometric ", p.photometric))
		return unsupportedTIFF(convertCommand, "%s", kind)
	}
	p.premultiplied = p.samples > p.colours && p.number(tagExtraSamples, 0) == associatedAlpha
	switch {
	case !p.has(tagPhotometric) && p.bits > 1: // a fax may lack it
		likely := min(blackIsZero+p.samples/3, photometricRGB)
		command := fmt.Sprintf("cp {in} {out}.tif && tiffset -s 262 %d {out}.tif", likely)
		return unsupportedTIFF(command, "no Photometric tag")
	case p.samples < p.colours:
		return errors.New("its pixels have fewer samples than colours")
	case p.premultiplied && (p.photometric > photometricRGB || p.format != unsigned):
		return unsupportedTIFF(convertCommand, "premultiplied alpha on samples other than unsigned grey or RGB")
	case p.photometric == photometricYCbCr:
		return p.checkYCbCr()
	}
	return nil
}

// checkYCbCr accepts only what image.YCbCr means: JPEG's weights and range (Section 21).
func (p *page) checkYCbCr() error {
	differs := func(tag uint16, usual ...float64) bool {
		words := p.list(tag, 2*len(usual))
		for i := range len(words) / 2 {
			if !(math.Abs(float64(words[2*i])/float64(words[2*i+1])-usual[i]) < 1e-3) {
				return true
			}
		}
		return false
	}
	switch subsampled := !slices.Equal(p.list(tagSubsampling, 2), []uint64{1, 1}); {
	case p.bits != 8 || p.format != unsigned || p.samples != 3:
		return unsupportedTIFF(convertCommand, "YCbCr other than three 8-bit samples")
	case subsampled && p.number(tagPlanar, 1) == 2:
		return refusal("TIFF with subsampled YCbCr in separate planes is not supported, nor can libtiff convert it; " +
			"write it again from its source, as with tiffcp -p contig or -c jpeg:r")
	case subsampled && p.number(tagCompression, 0) != jpegCoded:
		return unsupportedTIFF(expandColours, "subsampled YCbCr")
	case differs(tagLumaWeights, 0.299, 0.587, 0.114) || differs(tagRef, 0, 255, 128, 255, 128, 255):
		return unsupportedTIFF(expandColours, "YCbCr of other weights or range than JPEG's")
	}
	return nil
}

func (p *page) readCodingTags() error {
	const uncompressedMode = 2 // of a fax
	p.compression = max(p.number(tagCompression, uncompressed), uncompressed)
	p.predictor = max(p.number(tagPredictor, noPredictor), noPredictor)
	fillOrder := p.number(tagFillOrder, 1)
	p.reversed = fillOrder == 2 && p.compression != jpegCoded // as libtiff has it
	method, known := compressions[p.compression]
	switch {
	case fillOrder > 2 || p.predictor > floatDifferences:
		return errors.New("its FillOrder or Predictor has no meaning")
	case !known:
		name := cmp.Or(otherCompressions[p.compression], fmt.Sprint("type ", p.compression))
		return unsupportedTIFF(recompress, "%s compression", name)
	case p.compression == fax3 && p.number(tagT4Options, 0) != 0:
		return unsupportedTIFF(recompress, "Group 3 fax compression that is two-dimensional or padded")
	case p.compression == fax4 && p.number(tagT6Options, 0)&uncompressedMode != 0:
		return unsupportedTIFF(recompress, "uncompressed runs in Group 4 fax data")
	case (p.compression == fax3 || p.compression == fax4) && p.bits*p.samples != 1:
		return errors.New("it has fax compression but more than one bit a pixel")
	case p.compression == jpegCoded && p.bits != 8:
		return unsupportedTIFF(convertCommand, "%d-bit JPEG compression", p.bits)
	case p.predictor == noPredictor:
	case !method.predicts: // libtiff ignores the tag then, and other readers do not
		return unsupportedTIFF(convertCommand, "a Predictor that its compression does not define")
	case p.bits%8 != 0 || p.predictor == floatDifferences && p.format != floating:
		return unsupportedTIFF(convertCommand, "Predictor %d on %d-bit whole numbers", p.predictor, p.bits)
	}
	return nil
}

func (p *page) readChunkTags() error {
	p.planes = 1
	if planar := p.number(tagPlanar, 1); planar == 2 {
		p.planes = p.samples
	} else if planar > 2 {
		return errors.New("its PlanarConfiguration has no meaning")
	}
	offsets, lengths := uint16(tagStripOffsets), uint16(tagStripBytes)
	if p.has(tagTileOffsets) {
		offsets, lengths = tagTileOffsets, tagTileBytes
	}
	p.chunkWidth, p.chunkHeight = p.width, min(cmp.Or(p.number(tagRowsPerStrip, 0), p.height), p.height)
	if p.number(tagTileWidth, 0) > 0 {
		p.chunkWidth, p.chunkHeight = p.number(tagTileWidth, 0), p.number(tagTileHeight, 0)
	}
	// A tile may overhang the image, but not so far that padding is most of the work.
	const anyTile = 4096
	if p.chunkHeight < 1 {
		return errors.New("its tiles have no height")
	} else if p.chunkWidth > max(2*p.width, anyTile) || p.chunkHeight > max(2*p.height, anyTile) {
		return unsupportedTIFF(toStrips, "tiles of %d×%d pixels, which are too large for an image of %d×%d,",
			p.chunkWidth, p.chunkHeight, p.width, p.height)
	}
	across, down := p.grid()
	covered := int64(across*p.chunkWidth) * int64(down*p.chunkHeight)
	if p.rowSize()*int64(p.chunkHeight) > maxChunkSize || covered > 4*MaxPixels {
		return unsupportedTIFF(toStrips, "such large strips or tiles")
	}
	need := p.rowSize() * int64(across*p.planes) * int64(p.height) / compressions[p.compression].ratio
	if err := checkClaim(p.width, p.height, need, p.file.Size()); err != nil {
		return err
	}
	count := across * down * p.planes
	p.offsets, p.lengths = p.list(offsets, count), p.list(lengths, count)
	if listed := min(len(p.offsets), len(p.lengths)); listed < count {
		return fmt.Errorf("it lists %d of the %d strips or tiles that its size needs", listed, count)
	}
	return nil
}

func (p *page) grid() (across, down int) {
	return (p.width + p.chunkWidth - 1) / p.chunkWidth, (p.height + p.chunkHeight - 1) / p.chunkHeight
}

// interleaved is the number of samples that a pixel has in one chunk.
func (p *page) interleaved() int { return p.samples / p.planes }

// rowSize is the number of bytes in a chunk's row.
func (p *page) rowSize() int64 {
	return (int64(p.chunkWidth)*int64(p.interleaved()*p.bits) + 7) / 8
}
