package imagefile

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math/bits"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff/lzw"
)

// Values of Compression.
const uncompressed, fax3, fax4, lzwCoded, jpegCoded, deflated, packBits, oldDeflated = 1, 3, 4, 5, 7, 8, 32773, 32946

var compressions = map[int]struct {
	ratio    int64 // the most bytes that one can become
	predicts bool  // the Predictor tag applies
}{
	uncompressed: {1, false},
	packBits:     {64, false},
	lzwCoded:     {lzwRatio, true},
	deflated:     {deflateRatio, true},
	oldDeflated:  {deflateRatio, true},
	jpegCoded:    {8 * 64 * 4, false}, // a bit a block, and subsampled colour
	fax3:         {1 << 16, false},    // a bit a row, of up to 65,536 pixels
	fax4:         {1 << 16, false},
}

var otherCompressions = map[int]string{
	2: "CCITT run-length", 6: "old-style JPEG", 32766: "NeXT", 32771: "CCITT run-length",
	32809: "ThunderScan", 32909: "PixarLog", 34661: "JBIG", 34676: "SGILog", 34677: "SGILog",
	34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
}

// unpack fills out, which is whole rows, from the start of a chunk.
func (p *page) unpack(out []byte, chunk int) error {
	size := uint64(p.file.Size())
	// Some writers overstate a length, so only a lack of pixels is an error. No method doubles its data.
	length := min(p.lengths[chunk], size-min(p.offsets[chunk], size), uint64(p.excess()))
	data, err := p.read(p.offsets[chunk], length)
	if err != nil {
		return err
	}
	if p.reversed {
		for i, b := range data {
			data[i] = bits.Reverse8(b)
		}
	}
	var r io.Reader = bytes.NewReader(data)
	switch p.compression {
	case jpegCoded:
		return p.unpackJPEG(out, data)
	case packBits:
		return unpackBits(out, data)
	case fax3, fax4:
		format := ccitt.Group3
		if p.compression == fax4 {
			format = ccitt.Group4
		}
		// A fax's "white" runs are zeros, whatever Photometric makes of those.
		r = ccitt.NewReader(r, ccitt.MSB, format, p.chunkWidth, len(out)/int(p.rowSize()), &ccitt.Options{Invert: true})
		_, err = io.ReadFull(r, out)
		return err
	case lzwCoded:
		if len(data) > 1 && data[0] == 0 && data[1]&1 == 1 { // the clear code, low bit first
			return unsupportedTIFF(recompress, "the LZW compression of TIFF 5")
		}
		r = lzw.NewReader(r, lzw.MSB, 8)
	case deflated, oldDeflated:
		r, err = zlib.NewReader(r)
		if err != nil {
			return err
		}
	}
	if _, err := io.ReadFull(r, out); err != nil || p.compression == uncompressed {
		return err
	}
	// Padding may follow, and then the checksum.
	_, err = io.CopyN(io.Discard, r, p.excess())
	switch {
	case err == nil:
		return errors.New("a strip or tile expands far beyond its pixels")
	case errors.Is(err, zlib.ErrChecksum):
		return err
	}
	return nil
}

// excess is more bytes than a chunk can have use for, packed or not.
func (p *page) excess() int64 { return 8*p.rowSize()*int64(p.chunkHeight) + 1<<16 }

// unpackBits follows Section 9.
func unpackBits(out, data []byte) error {
	for len(out) > 0 {
		if len(data) < 2 {
			return io.ErrUnexpectedEOF
		}
		n := int(int8(data[0]))
		data = data[1:]
		switch {
		case n >= len(data):
			return io.ErrUnexpectedEOF
		case n >= 0:
			out, data = out[copy(out, data[:n+1]):], data[n+1:]
		case n > -128:
			run := out[:min(1-n, len(out))]
			for i := range run {
				run[i] = data[0]
			}
			out, data = out[len(run):], data[1:]
		}
	}
	return nil
}

// unpackJPEG leaves the colour space to the Photometric tag (Technical Note 2).
func (p *page) unpackJPEG(out, data []byte) error {
	tables, _ := p.words(tagJPEGTables, 1<<16)
	maxPixels := (p.chunkWidth + 32) * (p.chunkHeight + 32) // an MCU's side is at most 32
	planes, err := jpegPlanes(tables, data, maxPixels, p.request.Colour)
	if err != nil {
		return err
	}
	n, rows := p.interleaved(), len(out)/int(p.rowSize())
	if len(planes) != n || planes[0].Rect.Dx() < p.chunkWidth || planes[0].Rect.Dy() < rows {
		return errors.New("a JPEG stream does not fill its strip or tile")
	}
	for c, plane := range planes {
		for y := range rows {
			for x, v := range plane.Pix[y*plane.Stride:][:p.chunkWidth] {
				out[(y*p.chunkWidth+x)*n+c] = v
			}
		}
	}
	return nil
}
