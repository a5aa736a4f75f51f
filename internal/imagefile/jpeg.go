package imagefile

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	stdjpeg "image/jpeg"
	"io"
)

// The files jpeg*.go read the Huffman-coded 8-bit files of ITU-T T.81, whose sections their comments cite.
//
// image/jpeg refuses most sampling factors and files without Huffman tables or an end marker, and it
// miscounts restart intervals in scans of one component. So we read the coefficients ourselves
// (jpeg_segments.go, jpeg_scan.go), and hand each component back to image/jpeg as a plain grey file
// (jpeg_plane.go). Equal coefficients thus give equal pixels, however they were stored.

func decodeJPEG(file *io.SectionReader, r request) (raster, error) {
	data, err := readAll(file)
	if err != nil {
		return raster{}, err
	}
	var p raster
	p.image, err = jpegPixels(data, r.Colour)
	if err != nil {
		return raster{}, err
	}
	p.readJPEGTags(data)
	return p, nil
}

// jpegPixels returns an *image.Gray, YCbCr, RGBA or CMYK. If it enlarges a component
// of half the resolution, smooth makes it interpolate.
func jpegPixels(data []byte, smooth bool) (image.Image, error) {
	d := newJPEGDecoder(data)
	if err := d.readToScan(); err != nil {
		return nil, err
	}
	// The usual file is one scan of all components, which image/jpeg reads right or not at all.
	if !d.progressive && len(d.scan.components) == len(d.components) {
		if m, err := stdjpeg.Decode(bytes.NewReader(data)); err == nil {
			return m, nil
		}
	}
	planes, err := d.planes(smooth)
	if err != nil {
		return nil, err
	}
	return d.combine(planes)
}

// jpegPlanes returns each component at the image's full size, with no colour transform.
// tables, unless empty, is a stream of tables only (B.5). An image of more than maxPixels
// is refused.
func jpegPlanes(tables, data []byte, maxPixels int, smooth bool) ([]*image.Gray, error) {
	d := newJPEGDecoder(tables)
	if len(tables) > 0 {
		if err := d.readToScan(); !errors.Is(err, errNoScan) || d.components != nil {
			return nil, errors.New("its JPEG tables are not valid")
		}
	}
	d.rest, d.size = data, len(data)
	if err := d.readToScan(); err != nil {
		return nil, err
	}
	if d.width*d.height > maxPixels {
		return nil, errors.New("a JPEG stream is larger than the part that it should fill")
	}
	return d.planes(smooth)
}

// combine tells the colour space as libjpeg and image/jpeg do.
func (d *jpegDecoder) combine(planes []*image.Gray) (image.Image, error) {
	bounds, c := planes[0].Rect, d.components
	namedRGB := len(c) == 3 && c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B'
	switch {
	case len(planes) == 1:
		return planes[0], nil
	case len(planes) == 3 && !d.jfif && (d.adobe == untransformed || namedRGB):
		rgb := image.NewRGBA(bounds)
		for i := range planes[0].Pix {
			copy(rgb.Pix[4*i:], []uint8{planes[0].Pix[i], planes[1].Pix[i], planes[2].Pix[i], 0xFF})
		}
		return rgb, nil
	case len(planes) == 3:
		return &image.YCbCr{
			Y: planes[0].Pix, Cb: planes[1].Pix, Cr: planes[2].Pix, YStride: d.width, CStride: d.width, Rect: bounds,
		}, nil
	case len(planes) == 4 && d.adobe != unmarked:
		inks := image.NewCMYK(bounds)
		for i := range planes[0].Pix {
			// Adobe stores 255 for no ink.
			c, m, y := ^planes[0].Pix[i], ^planes[1].Pix[i], ^planes[2].Pix[i]
			if d.adobe != untransformed {
				c, m, y = color.YCbCrToRGB(^c, ^m, ^y)
			}
			copy(inks.Pix[4*i:], []uint8{c, m, y, ^planes[3].Pix[i]})
		}
		return inks, nil
	}
	return nil, unsupportedJPEG("%d components in an unnamed colour space", len(planes))
}
