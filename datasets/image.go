// Package datasets reads images, finds and fetches sets of them, and cuts them
// into training patches.
//
// Start at Open for a named dataset, or at ReadImages for files and folders.
// A File is read on demand, as a grey Image or as a Photo with its colours.
// TrainingPatches and Mosaic then cut what learners and tuning need.
package datasets

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"image"
	"path/filepath"

	"gvcsr/internal/imagefile"
	"gvcsr/internal/par"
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
	Notice  string      // a choice that the file left open, for the user to check; mostly empty
}

// A DepthError refuses a 16-bit file whose samples seem to have fewer bits.
// ReadOptions.Depth settles it.
type DepthError = imagefile.DepthError

// ReadOptions states what image files do not say of themselves. The zero value states nothing.
type ReadOptions struct {
	// Depth is the number of bits in use in 16-bit samples, from 8 to 16, or 0. It does not
	// apply to other files, nor to one that settles its own depth.
	Depth int
}

// Validate checks the range of each option.
func (o ReadOptions) Validate() error {
	if o.Depth != 0 && (o.Depth < 8 || o.Depth > 16) {
		return fmt.Errorf("the depth is %d; want 8 to 16", o.Depth)
	}
	return nil
}

// ReadImage reads a PNG, JPEG, BMP, TIFF, WebP, GIF, PBM, PGM or PPM file, whatever
// its extension. Colour becomes BT.601 luma, and alpha is ignored.
func ReadImage(path string) (Image, error) { return ReadOptions{}.ReadImage(path) }

// ReadImage is the function ReadImage, with options.
func (o ReadOptions) ReadImage(path string) (Image, error) {
	return o.Read(File{Name: filepath.Base(path), Dataset: folderName(filepath.Dir(path)), Path: path})
}

// ReadImages reads each path in turn: a file, or a folder's images in name order.
func ReadImages(ctx context.Context, paths ...string) ([]Image, error) {
	return ReadOptions{}.ReadImages(ctx, paths...)
}

// ReadImages is the function ReadImages, with options.
func (o ReadOptions) ReadImages(ctx context.Context, paths ...string) ([]Image, error) {
	files, err := ListFiles(paths...)
	if err != nil {
		return nil, err
	}
	return ReadEach(ctx, files, o.Read)
}

// ReadEach calls read for all files, several at once, and keeps only what it returns.
// It reports the first bad file in order, however the work was spread. But of files
// whose depth is in doubt it reports the brightest, since a dark one understates the set's.
func ReadEach[T any](ctx context.Context, files []File, read func(File) (T, error)) ([]T, error) {
	images, failures := make([]T, len(files)), make([]error, len(files))
	err := par.For(ctx, len(files), func(_, i int) error {
		images[i], failures[i] = read(files[i])
		if errors.As(failures[i], new(*DepthError)) {
			return nil
		}
		return failures[i]
	})
	largest := -1
	for _, failure := range failures {
		var doubt *DepthError
		if failure != nil && !errors.As(failure, &doubt) {
			return nil, failure
		} else if failure != nil && doubt.Peak > largest {
			largest, err = doubt.Peak, failure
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
	cropped := newImage(m.Dataset, m.Name, crop, m.Colour)
	cropped.Notice = m.Notice
	return cropped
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
