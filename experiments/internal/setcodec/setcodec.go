// Package setcodec puts the anchors, this project's image-set codec and those that
// a program has registered behind one type.
package setcodec

import (
	"context"
	"fmt"
	"image"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/tree"
	"gvcsr/registry"
)

// A Codec codes a set of images at one setting.
type Codec struct {
	Name, Label string
	Setting     codecs.Setting
	Defaults    []float64
	StoresNames bool // so that they count towards its rate
	Colour      bool // it takes RGB images too
	OnOneThread bool // with one job it works on the caller's goroutine alone, whose processor time is then its own

	Check   func(setting float64) error
	Version func(context.Context) (string, error)
	Code    func(ctx context.Context, images []datasets.Photo, setting float64) ([]Coded, error) // all images have RGB, or none

	with func(name, text string) (Codec, error) // nil if it has no parameters
}

// Coded is one image of a set after decoding, in grey or else in RGB.
type Coded struct {
	Bytes int
	Gray  *image.Gray
	RGB   *image.RGBA
}

// Find returns the codec of that name, or an error that suggests one.
func Find(name string) (Codec, error) {
	var all []Codec
	for _, mode := range []imageset.Mode{imageset.Predictive, imageset.Paper, imageset.PaperBeam, imageset.PaperDCT} {
		all = append(all, own(imageset.Settings{Mode: mode}))
	}
	for _, a := range codecs.All() {
		all = append(all, anchor(a))
	}
	for _, m := range registry.SetCodecs() {
		all = append(all, added(m.Values()))
	}
	var names []string
	for _, c := range all {
		if c.Name == name {
			return c, nil
		}
		names = append(names, c.Name)
	}
	return Codec{}, fmt.Errorf("unknown codec %q%s", name, tree.Hint(name, names))
}

func anchor(a codecs.Anchor) Codec {
	return Codec{
		Name: a.Name, Label: a.Label, Setting: a.Setting, Defaults: a.Defaults, Check: a.Check, Version: a.Version, Colour: a.HasColour(),
		Code: func(ctx context.Context, images []datasets.Photo, setting float64) ([]Coded, error) {
			if images[0].RGB != nil {
				return inColour(ctx, a, images, setting)
			}
			return inGrey(a.Code(ctx, pictures(images), setting))
		},
	}
}

func inColour(ctx context.Context, a codecs.Anchor, images []datasets.Photo, setting float64) ([]Coded, error) {
	originals, coded := make([]*image.RGBA, len(images)), make([]Coded, len(images))
	for i, img := range images {
		originals[i] = img.RGB
	}
	result, err := a.CodeColour(ctx, originals, setting)
	if err != nil {
		return nil, err
	}
	for i, img := range result.Images {
		coded[i] = Coded{Bytes: result.Bytes[i], RGB: img}
	}
	return coded, nil
}

func inGrey(result *codecs.Result, err error) ([]Coded, error) {
	if err != nil {
		return nil, err
	}
	coded := make([]Coded, len(result.Images))
	for i, img := range result.Images {
		coded[i] = Coded{Bytes: result.Bytes[i], Gray: img}
	}
	return coded, nil
}

func pictures(images []datasets.Photo) []*image.Gray {
	var list []*image.Gray
	for _, img := range images {
		list = append(list, img.Gray)
	}
	return list
}

// Without names the one parameter that holds a list, which With takes with commas between its items.
const Without = "without"

// With returns the codec with one of its parameters set. Only set-predictive and registered codecs have any.
func (c Codec) With(name, text string) (Codec, error) {
	if c.with == nil {
		return c, fmt.Errorf("%s has no parameters; its settings choose the rates", c.Name)
	}
	return c.with(name, text)
}

// added puts the given values into the name, since a run asks each name for its version only once.
func added(v registry.Values) Codec {
	m := v.Method()
	return Codec{
		Name: strings.TrimSpace(m.Name + " " + v.String()), Setting: m.Setting, Defaults: m.Defaults,
		with: func(name, text string) (Codec, error) {
			changed, err := v.With(name, text)
			if err != nil {
				return Codec{}, err
			}
			return added(changed), nil
		},
		Check: codecs.Anchor{Name: m.Name, Setting: m.Setting}.Check,
		Version: func(context.Context) (string, error) {
			_, err := v.SetCodec() // so that values that contradict each other are refused before any work
			return v.Key(), err
		},
		Code: func(ctx context.Context, images []datasets.Photo, setting float64) ([]Coded, error) {
			codec, err := v.SetCodec()
			if err != nil {
				return nil, err
			}
			return inGrey(codec.Code(ctx, pictures(images), setting))
		},
	}
}
