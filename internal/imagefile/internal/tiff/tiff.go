// Package tiff reads TIFF 6.0 and BigTIFF files. A tag that changes the pixels is either
// honoured or refused by name. Start at Decode: directory.go reads tags, layout.go checks
// them, chunks.go unpacks strips and tiles, and colour.go gives the samples their meaning.
//
// golang.org/x/image/tiff passes over several such tags, so only its LZW and fax decoders
// are used.
package tiff

import (
	"fmt"
	"io"

	"gvcsr/internal/imagefile/internal/raster"
)

// Decode reads the first page that is neither a thumbnail nor a mask.
func Decode(file *io.SectionReader, r raster.Request) (raster.Picture, error) {
	d, more, err := mainPage(file)
	if err != nil {
		return raster.Picture{}, err
	}
	p, err := newPage(d)
	if err != nil {
		return raster.Picture{}, err
	}
	if more {
		p.notice("it has several pages, and only the first is read")
	}
	p.request = r
	img, err := p.image()
	var extras raster.Extras
	if r.Colour && err == nil {
		extras, err = p.extras()
	}
	orientation := d.number(tagOrientation, 0)
	if d.err != nil {
		err = d.err
	}
	return raster.Picture{Image: img, Orientation: orientation, Notices: p.notices, Extras: extras}, err
}

// mainPage also reports whether another full page follows.
func mainPage(file *io.SectionReader) (page *directory, more bool, err error) {
	const reducedOrMask, maxDirectories = 1 | 4, 64 // the limit ends a loop of directories
	first, err := firstDirectory(file)
	if err != nil {
		return nil, false, err
	}
	for d, n := first, 0; err == nil && n < maxDirectories; n++ {
		if d.number(tagSubfileType, 0)&reducedOrMask == 0 {
			if page != nil {
				return page, true, nil
			}
			page = d
		}
		if d.next == 0 {
			break
		}
		d, err = d.following()
	}
	switch {
	case page != nil: // damage after it does no harm
		return page, false, nil
	case first.has(tagSubIFDs):
		return nil, false, unsupported("dcraw -c {in} > {out}.ppm", "only a preview as its page, as in a camera's raw file,")
	}
	return first, false, err
}

func unsupported(command, format string, args ...any) error {
	return &raster.Unsupported{Kind: "TIFF with " + fmt.Sprintf(format, args...), Command: command}
}
