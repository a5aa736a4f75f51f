// Package container reads and writes the outer layer of a .gvs file: names, sizes, the
// tree, the warps and the checksum (docs/formats/image-set.md, sections 1 and 2).
//
// Start at [File]; [Parse] and [File.Marshal] mirror each other.
package container

import (
	"errors"
	"fmt"
	"image"
	"strings"
	"unicode"
	"unicode/utf8"

	"gvcsr/internal/features"
)

const (
	magic = "GVS"
	// Version is the latest version of the format. This package reads and writes them all.
	Version = 2

	// From version 2 on, the number that counts an entry's links also holds these.
	colourFlag  = 16
	profileUnit = 32

	checksumBytes = 4
)

// The limits of the format.
const (
	MaxImages    = 4096
	MaxSide      = 1 << 14
	MaxPixels    = 1 << 26 // of one image
	MaxSetPixels = 1 << 31
	MaxName      = 240 // bytes; leaves room for an extension within common file systems' 255
	MaxLinks     = 8
	MaxProfile   = 4 << 20 // bytes, once inflated

	// StepUnit is the stored value of a quantiser step of one grey level.
	StepUnit = 64
	MinStep  = StepUnit / 4
	MaxStep  = StepUnit * 1024
)

// ErrCorrupt and ErrUnsupported are the causes of Parse's errors.
var (
	ErrCorrupt     = errors.New("damaged image set")
	ErrUnsupported = errors.New("unsupported image set")
)

// A File is a set of coded images.
type File struct {
	Version byte
	Mode    byte
	Entries []Entry // in coding order
}

// An Entry is one coded image.
type Entry struct {
	Place   int // in the order in which the images were given
	Name    string
	Size    image.Point
	Step    int
	Colour  bool
	Profile Profile
	Links   []Link
	Payload []byte
}

// A Link makes a reference picture by warping an earlier entry.
type Link struct {
	Source int // index in File.Entries
	Warp   features.Warp
}

// CheckName reports why name cannot be stored. A stored name is one element of a
// path on every system, so that it cannot lead out of a folder.
func CheckName(name string) error {
	switch {
	case name == "" || len(name) > MaxName:
		return fmt.Errorf("a name must have 1 to %d bytes, not %d", MaxName, len(name))
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return fmt.Errorf("name %q is not printable UTF-8", name)
	case strings.ContainsAny(name, `/\`) || name == "." || name == "..":
		return fmt.Errorf("name %q is a path, not a file's name", name)
	}
	return nil
}

// A Census checks the images of a set, one by one, against the limits.
type Census struct {
	names  map[string]bool
	pixels int64
}

// Admit reports why the image cannot join those admitted so far.
func (c *Census) Admit(name string, size image.Point) error {
	if err := CheckName(name); err != nil {
		return err
	}
	if c.names[name] {
		return fmt.Errorf("two images are named %q", name)
	}
	if min(size.X, size.Y) < 1 || max(size.X, size.Y) > MaxSide || size.X*size.Y > MaxPixels {
		return fmt.Errorf("%q is %d×%d; the limits are 1 to %d pixels a side and %d in all", name, size.X, size.Y, MaxSide, MaxPixels)
	}
	if c.pixels += int64(size.X * size.Y); c.pixels > MaxSetPixels {
		return fmt.Errorf("with %q the set passes the limit of %d pixels", name, int64(MaxSetPixels))
	}
	if c.names == nil {
		c.names = map[string]bool{}
	}
	c.names[name] = true
	return nil
}
