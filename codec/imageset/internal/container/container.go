// Package container reads and writes the outer layer of a .gvs file: paths, sizes, the tree, the
// warps, tags, alpha and checksums. docs/formats/container.md describes it.
//
// Start at [File]. [Read] and [File.Write] mirror each other.
package container

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"

	"gvcsr/internal/features"
)

const (
	magic = "GVS"
	// Version is the version that this package writes. It reads the earlier ones too.
	Version = 3

	checksumBytes = 4
	// SourceBits is the width of File.Sources.
	SourceBits = 40
)

// The limits of the format.
const (
	MaxImages    = 4096
	MaxSide      = 1 << 14
	MaxPixels    = 1 << 26 // of one image
	MaxSetPixels = 1 << 31
	MaxLinks     = 8

	// StepUnit is the stored value of a quantiser step of one grey level.
	StepUnit = 64
	MinStep  = StepUnit / 4
	MaxStep  = StepUnit * 1024

	// PSNRUnit is the stored value of one decibel.
	PSNRUnit = 100
	MaxPSNR  = PSNRUnit * 200
)

// ErrCorrupt and ErrUnsupported are the causes of errors in what a file holds.
var (
	ErrCorrupt     = errors.New("damaged image set")
	ErrUnsupported = errors.New("unsupported image set")
)

// A Mode names the syntax of the payloads.
type Mode int

// The modes.
const (
	Predictive Mode = 0
	Paper      Mode = 1
)

// Models names the learned tables and networks that the payloads were coded with.
type Models struct {
	ID   int    // 0 for none
	Hash uint16 // from version 3 on
}

// A File is a set of coded images.
type File struct {
	Version int
	Mode    Mode
	Models  Models
	// Sources is the sum of the hashes of the source pictures, or 0 if they are unknown.
	Sources uint64
	// PSNR is the least that was asked of every image, in 1/PSNRUnit dB, or 0.
	PSNR     int
	Sections []Section
	Entries  []Entry // in coding order
}

// An Entry is one coded image.
type Entry struct {
	Place    int // in the order in which the images were given
	Path     string
	Size     image.Point
	Step     int
	Colour   bool
	Sections []int // indices in File.Sections
	Links    []Link
	Checksum uint32 // of the decoded pixels, from version 3 on
	Payload  Blob

	// Share is the entry's part of the file's bytes. Read sets it, and the shares add up.
	Share int64
}

// A Link makes a reference picture by warping an earlier entry.
type Link struct {
	Source int // index in File.Entries
	Warp   features.Warp
}

// A Blob is a run of bytes that stays in its file until it is needed.
type Blob struct {
	from   io.ReaderAt
	offset int64
	length int
}

// NewBlob returns a Blob that refers to data.
func NewBlob(data []byte) Blob { return Blob{from: bytes.NewReader(data), length: len(data)} }

// Len returns the number of bytes.
func (b Blob) Len() int { return b.length }

func (b Blob) reader() io.Reader { return io.NewSectionReader(b.from, b.offset, int64(b.length)) }

// Bytes reads the whole run.
func (b Blob) Bytes() ([]byte, error) {
	data := make([]byte, b.length)
	_, err := io.ReadFull(b.reader(), data)
	return data, err
}

// maxPayload is far above what any step needs. It keeps a small image from claiming much memory.
func maxPayload(size image.Point) int {
	return int(min(1<<16+64*int64(size.X+8)*int64(size.Y+8), 1<<30))
}

// CheckSize reports why no image can have that size.
func CheckSize(path string, size image.Point) error {
	if min(size.X, size.Y) < 1 || max(size.X, size.Y) > MaxSide || size.X*size.Y > MaxPixels {
		return fmt.Errorf("%q is %d×%d; the limits are 1 to %d pixels a side and %d in all",
			path, size.X, size.Y, MaxSide, MaxPixels)
	}
	return nil
}

// A Census checks the images of a set, one by one, against the limits.
type Census struct {
	paths  tree
	pixels int64
}

// Admit reports why the image cannot join those admitted so far.
func (c *Census) Admit(path string, size image.Point) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	if err := CheckSize(path, size); err != nil {
		return err
	}
	c.pixels += int64(size.X * size.Y)
	if c.pixels > MaxSetPixels {
		return fmt.Errorf("with %q the set exceeds the limit of %d pixels", path, int64(MaxSetPixels))
	}
	return c.paths.add(path)
}
