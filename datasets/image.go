// Package datasets reads images, finds and fetches sets of them, and cuts them
// into training patches.
package datasets

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"

	"gvcsr/internal/fileio/imagefile"
	"gvcsr/internal/num/par"
)

// MaxPixels bounds an image. A larger one is refused from its header.
const MaxPixels = imagefile.MaxPixels

// Image is a picture as the experiments see it: upright, grey and 8 bits deep.
type Image struct {
	Name    string      // the file's name, with its extension
	Dataset string      // the dataset or folder that holds it
	Gray    *image.Gray // starts at (0, 0), and its stride is its width
	Colour  bool        // the file has pixels that are not grey
	SHA256  string      // of the size and the grey pixels, so the file's format does not matter
}

// ReadImage reads a PNG, JPEG, BMP, TIFF, WebP, GIF, PGM or PPM file, whatever
// its extension. Colour becomes BT.601 luma, and alpha is ignored.
func ReadImage(path string) (Image, error) {
	// Opening a named pipe would block.
	info, err := os.Stat(path)
	if err != nil {
		return Image{}, err
	}
	if !info.Mode().IsRegular() {
		return Image{}, fmt.Errorf("%s: this is not an image file", path)
	}
	f, err := os.Open(path)
	if err != nil {
		return Image{}, err
	}
	defer func() { _ = f.Close() }()
	gray, colour, err := imagefile.Decode(io.NewSectionReader(f, 0, info.Size()))
	if err != nil {
		return Image{}, fmt.Errorf("%s: %w", path, err)
	}
	return newImage(folderName(filepath.Dir(path)), filepath.Base(path), gray, colour), nil
}

// ReadImages reads each path in turn: a file, or a folder's images in name order.
func ReadImages(ctx context.Context, paths ...string) ([]Image, error) {
	var files []string
	for _, path := range paths {
		if !isFolder(path) {
			files = append(files, path)
			continue
		}
		d, err := openFolder(path)
		if err != nil {
			return nil, err
		}
		for _, name := range d.Files {
			files = append(files, filepath.Join(path, name))
		}
	}
	return readAll(ctx, files, ReadImage)
}

// readAll reports the first bad file in order, however the work was spread.
func readAll(ctx context.Context, files []string, read func(string) (Image, error)) ([]Image, error) {
	images, failures := make([]Image, len(files)), make([]error, len(files))
	err := par.For(ctx, len(files), func(_, i int) error {
		images[i], failures[i] = read(files[i])
		return failures[i]
	})
	for _, failure := range failures {
		if failure != nil {
			return nil, failure
		}
	}
	if err != nil {
		return nil, err
	}
	return images, nil
}

// CentreCrop returns the middle of the image, at most width×height pixels and at least one.
func (m Image) CentreCrop(width, height int) Image {
	bounds := m.Gray.Rect
	width, height = min(max(width, 1), bounds.Dx()), min(max(height, 1), bounds.Dy())
	crop := image.NewGray(image.Rect(0, 0, width, height))
	paste(crop, crop.Rect, m.Gray, image.Pt((bounds.Dx()-width)/2, (bounds.Dy()-height)/2))
	return newImage(m.Dataset, m.Name, crop, m.Colour)
}

// paste fills the area of dst from src, starting at an offset from src's corner.
func paste(dst *image.Gray, area image.Rectangle, src *image.Gray, from image.Point) {
	for y := range area.Dy() {
		copy(dst.Pix[dst.PixOffset(area.Min.X, area.Min.Y+y):][:area.Dx()], src.Pix[(from.Y+y)*src.Stride+from.X:])
	}
}

// newImage hashes the image as the binary PGM file that would hold it.
func newImage(dataset, name string, gray *image.Gray, colour bool) Image {
	hash := sha256.New()
	hash.Write(fmt.Appendf(nil, "P5\n%d %d\n255\n", gray.Rect.Dx(), gray.Rect.Dy()))
	hash.Write(gray.Pix)
	return Image{Name: name, Dataset: dataset, Gray: gray, Colour: colour, SHA256: hex.EncodeToString(hash.Sum(nil))}
}
