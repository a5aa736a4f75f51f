package imagefile

import (
	"cmp"
	"fmt"
	"io"
	"slices"
)

// The files tiff*.go read TIFF 6.0 and BigTIFF. A tag that changes the pixels is either honoured or
// refused by name. tiff_directory.go reads tags, tiff_layout.go checks them, tiff_chunks.go unpacks
// strips and tiles, and tiff_colour.go gives the samples their meaning.
//
// golang.org/x/image/tiff passes over several such tags, so only its LZW and fax decoders are used.

// decodeTIFF reads the first page that is neither a thumbnail nor a mask.
func decodeTIFF(file *io.SectionReader, r request) (raster, error) {
	first, err := firstDirectory(file)
	if err != nil {
		return raster{}, err
	}
	all := slices.AppendSeq([]*directory{first}, first.successors())
	pages := slices.DeleteFunc(slices.Clone(all), (*directory).isPreview)
	if isRaw(all, r.Path) || len(pages) == 0 && first.has(tagSubIFDs) {
		return raster{}, errRaw
	}
	if len(pages) == 0 {
		pages = all[:1]
	}
	p, err := newPage(pages[0])
	if err != nil {
		return raster{}, err
	}
	p.request = r
	picture := raster{frames: len(pages) - 1, split: "convert {in} -auto-orient +adjoin {out}.png"}
	picture.previews = len(all) - len(pages)
	err = p.readPixels(&picture)
	if err == nil && r.whole {
		p.readTags(&picture.extras)
		picture.alpha, err = p.readAlpha(&picture.extras)
	}
	picture.orientation = p.number(tagOrientation, 0)
	return picture, cmp.Or(p.err, err)
}

func (d *directory) isPreview() bool {
	const reduced, mask = 1, 4
	return d.number(tagSubfileType, 0)&(reduced|mask) != 0
}

// isRaw reports whether a camera's sensor data lies in any directory. The pages of such a file are only previews.
func isRaw(directories []*directory, path string) bool {
	const (
		tagCFAPattern, tagDNGVersion, tagCanonSlices = 33422, 50706, 50752
		filterArray, linearRaw                       = 32803, 34892
		sony, packed, samsung, nikon, kodak, pentax  = 32767, 32769, 32770, 34713, 65000, 65535
	)
	first := directories[0]
	if string(peek(first.file, 8, 3)) == "CR\x02" || hasExtension(path, rawExtensions) {
		return true
	}
	directories = slices.Concat(directories, first.children(tagSubIFDs))
	return slices.ContainsFunc(directories, func(original *directory) bool {
		d := *original // a fault in a preview's tags must not fail the picture
		return d.has(tagCFAPattern) || d.has(tagDNGVersion) || d.has(tagCanonSlices) ||
			slices.Contains([]int{filterArray, linearRaw}, d.number(tagPhotometric, 0)) ||
			slices.Contains([]int{sony, packed, samsung, nikon, kodak, pentax}, d.number(tagCompression, 0))
	})
}

func unsupportedTIFF(command, format string, args ...any) error {
	return &unsupported{Kind: "TIFF with " + fmt.Sprintf(format, args...), Command: command}
}
