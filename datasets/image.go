// Package datasets reads images, finds and fetches sets of them, and cuts them
// into training patches.
//
// Start at Open for a named dataset, or at ReadImages for files and folders.
// A File is read on demand. TrainingPatches and Mosaic then cut what learners and tuning need.
package datasets

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"image"
	"strings"

	"gvcsr/internal/imagefile"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// An Image is a picture of a dataset. It is upright and starts at (0, 0), and Gray is always set.
type Image struct {
	sparse.Picture
	Dataset string // the dataset or folder that holds it
	Colour  bool   // the file has pixels that are not grey
	SHA256  string // of the binary PGM or PPM file that would hold the picture, so the file's format does not matter
	Notice  string // how the file was read, where the user may expect otherwise; mostly empty
}

// ReadOptions says how files are read. The zero value reads them in grey.
type ReadOptions struct {
	Colour bool // give every image RGB, a grey one too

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

// Read reads a PNG, JPEG, BMP, TIFF, WebP, GIF, PBM, PGM or PPM file, whatever
// its extension. Gray is its BT.601 luma, and alpha is ignored.
func (o ReadOptions) Read(f File) (Image, error) {
	if err := o.Validate(); err != nil {
		return Image{}, err
	}
	decoded, err := o.decode(f)
	if err != nil {
		return Image{}, err
	}
	decoded.Name = f.Name
	m := Image{Dataset: f.Dataset, Colour: decoded.Colour, Notice: strings.Join(decoded.Notices, "; ")}
	return m.with(decoded.Picture), nil
}

func (o ReadOptions) decode(f File) (imagefile.Decoded, error) {
	options := imagefile.Options{Colour: o.Colour, Depth: o.Depth, Group: f.group}
	if f.Path != "" {
		return options.DecodeFile(f.Path)
	}
	data, err := bundledFile(f.Dataset, f.Name)
	if err != nil {
		return imagefile.Decoded{}, fmt.Errorf("dataset %s: %w", f.Dataset, err)
	}
	return options.DecodeBytes(data)
}

// ReadWhole reads all that a file holds.
func (o ReadOptions) ReadWhole(f File) (imagefile.Whole, error) {
	if err := o.Validate(); err != nil {
		return imagefile.Whole{}, err
	}
	if f.Path == "" { // the bundled photos are grey, and have no tags
		decoded, err := ReadOptions{}.decode(f)
		return imagefile.Whole{Decoded: decoded}, err
	}
	return imagefile.Options{Depth: o.Depth, Group: f.group}.ReadFile(f.Path)
}

// ReadImages reads each path in turn, in grey: a file, or a folder's images in name order.
func ReadImages(ctx context.Context, paths ...string) ([]Image, error) {
	files, err := ListFiles(paths...)
	if err != nil {
		return nil, err
	}
	return ReadEach(ctx, files, ReadOptions{}.Read)
}

// ReadEach calls read for all files, several at once, and keeps only what it returns.
// It reports the first bad file in order, however the work was spread.
func ReadEach[T any](ctx context.Context, files []File, read func(File) (T, error)) ([]T, error) {
	results, failures := make([]T, len(files)), make([]error, len(files))
	err := par.For(ctx, len(files), func(_, i int) error {
		results[i], failures[i] = read(files[i])
		return failures[i]
	})
	if err != nil {
		return nil, cmp.Or(cmp.Or(failures...), err)
	}
	return results, nil
}

// CentreCrop returns the middle of the image, at most width×height pixels and at least one.
func (m Image) CentreCrop(width, height int) Image {
	whole := m.Size()
	size := image.Pt(min(max(width, 1), whole.X), min(max(height, 1), whole.Y))
	corner := whole.Sub(size).Div(2)
	return m.with(m.Crop(image.Rectangle{Min: corner, Max: corner.Add(size)}))
}

// with gives the image another picture, and its hash.
func (m Image) with(p sparse.Picture) Image {
	hash := sha256.New()
	_ = imagefile.WriteNetpbm(hash, p) // a hash takes every byte
	m.Picture, m.SHA256 = p, hex.EncodeToString(hash.Sum(nil))
	return m
}
