// Package codecs says what a codec for sets of images is, and holds the anchors: the image and video
// codecs that Figure 13 compares with. Each really encodes a set, and decodes it from those bytes.
// Start at Codec, and then at All, the table of anchors, whose rows name the function that codes.
package codecs

import (
	"context"
	"fmt"
	"math"

	"gvcsr/sparse"
)

// A Codec codes a set of pictures, and trades rate for quality by one setting. It does not score itself.
type Codec interface {
	Info() Info
	// Version returns a text that changes whenever the codec's results may, for cache keys and manifests.
	// It gives a *MissingError if a program is not installed.
	Version(ctx context.Context) (string, error)
	// Code encodes and decodes pictures that are all grey or, if Info allows it, all in colour.
	// It returns them in the order given.
	Code(ctx context.Context, pictures []sparse.Picture, setting float64) ([]Coded, error)
}

// Coded is a picture after decoding, with the size of its stream.
// Bytes that serve several pictures are shared out, so that the sum is the set's size.
type Coded struct {
	sparse.Picture
	Bytes int
}

// Info describes a codec.
type Info struct {
	Name     string // as specs give it
	Label    string // for legends
	Title    string // what it is, and whose
	Setting  Setting
	Defaults []float64 // settings that span about 30 to 38 dB on photos

	Colour         bool // it takes pictures in colour too
	Reconstruction bool // it is our reading of a method whose code is not public
	StoresNames    bool // so that they count towards its rate
}

// Setting describes the parameter by which a codec trades rate for quality.
type Setting struct {
	Name     string
	Min, Max float64
	Whole    bool
}

// Check reports why the codec cannot take a setting, if it cannot.
func (info Info) Check(setting float64) error {
	s, kind := info.Setting, "a number"
	if s.Whole {
		kind = "a whole number"
	}
	if !(setting >= s.Min && setting <= s.Max) || s.Whole && setting != math.Trunc(setting) {
		return fmt.Errorf("%s: %s is %v; want %s from %v to %v", info.Name, s.Name, setting, kind, s.Min, s.Max)
	}
	return nil
}
