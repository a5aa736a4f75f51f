// Package codecs holds the image and video codecs that Figure 13 compares with.
// Each really encodes a set of images, and decodes it from those bytes. The standard ones also code RGB.
// Start at All, the table of anchors, whose rows name the function that codes.
package codecs

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"strings"

	"gvcsr/internal/display"
)

// Anchor is a codec with one setting that trades rate for quality.
type Anchor struct {
	Name     string // as specs give it
	Label    string // for legends
	Title    string // what it is, and whose
	Setting  Setting
	Defaults []float64 // settings that span about 30 to 38 dB on photos

	// Reconstruction marks our reading of a method whose code is not public.
	Reconstruction bool

	revision int // raised when a change here, in baselines/codecs/internal/spiht or in internal/features alters results
	programs []program
	code     setFunc[*image.Gray]
	colour   setFunc[*image.RGBA] // nil if it codes grey only
}

// Setting describes an anchor's one parameter.
type Setting struct {
	Name     string
	Min, Max float64
	Whole    bool
}

// Result holds, for each image in the order given, its bytes and what was decoded.
// Bytes that serve several images are shared out, so that the sum is the set's size.
type Result struct {
	Bytes  []int
	Images []*image.Gray
}

// ColourResult is Result for RGB images.
type ColourResult struct {
	Bytes  []int
	Images []*image.RGBA
}

// All returns the anchors, in the order of Figure 13's legend, and then the stronger ones of today.
func All() []Anchor {
	quality := Setting{Name: "quality", Min: 1, Max: 100, Whole: true}
	bpp, rates := Setting{Name: "bpp", Min: 0.001, Max: 8}, []float64{0.125, 0.25, 0.5, 1}
	video := func(a Anchor) Anchor {
		a.Setting, a.Defaults = Setting{Name: "qp", Max: 51, Whole: true}, []float64{42, 37, 32, 27}
		a.programs = []program{x265, ffmpeg}
		return a
	}
	av1 := func(a Anchor) Anchor {
		a.Setting, a.programs = Setting{Name: "cq-level", Max: 63, Whole: true}, []program{aomenc, aomdec}
		return a
	}
	const limits = ", with 16×16 and 8×8 blocks and no loop filters, as in the paper"
	return []Anchor{
		{
			Name: "jpeg", Label: "JPEG", Title: "JPEG with optimised Huffman tables (libjpeg-turbo)",
			Setting: quality, Defaults: []float64{10, 20, 40, 60, 80}, revision: 1, programs: []program{cjpeg, djpeg},
			code: eachImage(greyStill.codeJPEG), colour: eachImage(colourStill.codeJPEG),
		},
		{
			Name: "jpeg2000", Label: "JPEG 2000", Title: "JPEG 2000 with the 9/7 wavelet (OpenJPEG)",
			Setting: bpp, Defaults: rates, revision: 1, programs: []program{opjCompress, opjDecompress},
			code: eachImage(greyStill.codeJPEG2000), colour: eachImage(colourStill.codeJPEG2000),
		},
		video(Anchor{
			Name: "hevc-intra-restricted", Label: "HEVC intra (restricted)", Title: "HEVC intra (x265)" + limits,
			revision: 1, code: greyVideo.hevc(hevc{intra: true, restricted: true}), colour: colourVideo.hevc(hevc{intra: true, restricted: true}),
		}),
		video(Anchor{
			Name: "hevc-intra", Label: "HEVC intra", Title: "HEVC intra (x265)",
			revision: 1, code: greyVideo.hevc(hevc{intra: true}), colour: colourVideo.hevc(hevc{intra: true}),
		}),
		{
			Name: "3d-spiht", Label: "3D-SPIHT", Title: "3D-SPIHT with arithmetic coding (after Kim, Xiong and Pearlman, TCSVT 2000)",
			Setting: bpp, Defaults: rates, revision: 1, code: eachSize(codeSPIHT),
		},
		video(Anchor{
			Name: "hevc-inter-restricted", Label: "HEVC inter (restricted)", Title: "HEVC with P pictures (x265)" + limits,
			revision: 1, code: greyVideo.hevc(hevc{restricted: true}), colour: colourVideo.hevc(hevc{restricted: true}),
		}),
		video(Anchor{
			Name: "hevc-inter", Label: "HEVC inter", Title: "HEVC with P pictures (x265)",
			revision: 1, code: greyVideo.hevc(hevc{}), colour: colourVideo.hevc(hevc{}),
		}),
		video(Anchor{
			Name: "sift-like", Label: "SIFT-like (reconstruction)", Reconstruction: true,
			Title:    "x265 predicting from several warps of a parent image (after Shi, Sun and Wu, JETCAS 2014)",
			revision: 1, code: setCoder(planeReferences).code,
		}),
		video(Anchor{
			Name: "dense-like", Label: "Dense-like (reconstruction)", Reconstruction: true,
			Title:    "x265 predicting from a parent image warped unit by unit (after Zhang, Lin and Cai, ICASSP 2015)",
			revision: 1, code: setCoder(denseReference).code,
		}),
		{
			Name: "x265-crf", Label: "HEVC, CRF with B pictures", Title: "HEVC with B pictures and its own allocation of bits (x265)",
			Setting: Setting{Name: "crf", Max: 51}, Defaults: []float64{37, 32, 27, 22, 17}, revision: 1, programs: []program{x265, ffmpeg},
			code: eachSize(greyVideo.codeCRF), colour: eachSize(colourVideo.codeCRF),
		},
		av1(Anchor{
			Name: "av1-intra", Label: "AV1 intra", Title: "AV1 still pictures (libaom)",
			Defaults: []float64{56, 48, 40, 32, 24}, revision: 1, code: eachImage(greyVideo.codeAV1Still), colour: eachImage(colourVideo.codeAV1Still),
		}),
		av1(Anchor{
			Name: "av1", Label: "AV1", Title: "AV1 with the set as a sequence (libaom)",
			Defaults: []float64{58, 50, 42, 34, 26}, revision: 1, code: eachSize(greyVideo.codeAV1), colour: eachSize(colourVideo.codeAV1),
		}),
	}
}

// Find returns the anchor of that name.
func Find(name string) (Anchor, error) {
	var names []string
	for _, a := range All() {
		if a.Name == name {
			return a, nil
		}
		names = append(names, a.Name)
	}
	return Anchor{}, fmt.Errorf("unknown codec %q%s", name, display.Hint(name, names))
}

// Check reports why the anchor cannot take a setting, if it cannot.
func (a Anchor) Check(setting float64) error {
	s, kind := a.Setting, "a number"
	if s.Whole {
		kind = "a whole number"
	}
	if !(setting >= s.Min && setting <= s.Max) || s.Whole && setting != math.Trunc(setting) {
		return fmt.Errorf("%s: %s is %v; want %s from %v to %v", a.Name, s.Name, setting, kind, s.Min, s.Max)
	}
	return nil
}

// Version returns a text that changes whenever the anchor's results may, for cache
// keys and manifests. It gives a *MissingError if a program is not installed.
func (a Anchor) Version(ctx context.Context) (string, error) {
	parts := []string{fmt.Sprintf("%s %d", a.Name, a.revision)}
	for _, p := range a.programs {
		version, err := p.version(ctx)
		if err != nil {
			return "", err
		}
		parts = append(parts, p.name+" "+version)
	}
	return strings.Join(parts, ", "), nil
}

// Code encodes and decodes a set. Every program runs on one thread. It gives a
// *MissingError if one is not installed.
func (a Anchor) Code(ctx context.Context, images []*image.Gray, setting float64) (*Result, error) {
	result, err := run(ctx, a, images, setting, func(ctx context.Context, images []*image.Gray, setting float64) (*greySet, error) {
		packed := make([]*image.Gray, len(images))
		for i, img := range images {
			packed[i] = resized(img, img.Rect.Size())
		}
		return a.code(ctx, packed, setting)
	})
	return (*Result)(result), err
}

// HasColour reports whether the anchor has CodeColour.
func (a Anchor) HasColour() bool { return a.colour != nil }

// CodeColour is like Code for RGB images, whose alpha it ignores. No anchor subsamples their chroma.
func (a Anchor) CodeColour(ctx context.Context, images []*image.RGBA, setting float64) (*ColourResult, error) {
	if a.code != nil && !a.HasColour() {
		return nil, fmt.Errorf("%s codes grey images only", a.Name)
	}
	result, err := run(ctx, a, images, setting, a.colour)
	return (*ColourResult)(result), err
}

func run[P picture](ctx context.Context, a Anchor, images []P, setting float64, code setFunc[P]) (*codedSet[P], error) {
	if a.code == nil {
		return nil, errors.New("an Anchor must come from All or Find")
	}
	if err := a.Check(setting); err != nil {
		return nil, err
	}
	if len(images) == 0 {
		return nil, fmt.Errorf("%s: no images given", a.Name)
	}
	for i, img := range images {
		if img == nil || img.Bounds().Empty() {
			return nil, fmt.Errorf("%s: image %d has no pixels", a.Name, i+1)
		}
	}
	for _, p := range a.programs {
		if _, err := p.path(); err != nil {
			return nil, err
		}
	}
	result, err := code(ctx, images, setting)
	if err != nil {
		return nil, fmt.Errorf("%s at %s %v: %w", a.Name, a.Setting.Name, setting, err)
	}
	return result, nil
}
