// Package setcodec puts the anchors and this project's image-set codec behind one type.
package setcodec

import (
	"context"
	"fmt"
	"image"
	"strconv"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/tree"
)

// A Codec codes a set of images at one setting.
type Codec struct {
	Name, Label string
	Setting     codecs.Setting
	Defaults    []float64
	StoresNames bool // so that they count towards its rate

	Check   func(setting float64) error
	Version func(context.Context) (string, error)
	Code    func(ctx context.Context, images []datasets.Image, setting float64) (*codecs.Result, error)
}

// Find returns the codec of that name, or an error that suggests one.
func Find(name string) (Codec, error) {
	all := []Codec{own("set-predictive", imageset.Predictive), own("set-paper", imageset.Paper)}
	for _, a := range codecs.All() {
		all = append(all, anchor(a))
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
		Name: a.Name, Label: a.Label, Setting: a.Setting, Defaults: a.Defaults, Check: a.Check, Version: a.Version,
		Code: func(ctx context.Context, images []datasets.Image, setting float64) (*codecs.Result, error) {
			var pictures []*image.Gray
			for _, img := range images {
				pictures = append(pictures, img.Gray)
			}
			return a.Code(ctx, pictures, setting)
		},
	}
}

func own(name string, mode imageset.Mode) Codec {
	return Codec{
		Name: name, Setting: codecs.Setting{Name: "step"}, Defaults: []float64{9, 14, 21, 32, 48, 72}, StoresNames: true,
		Check:   func(step float64) error { return imageset.Options{Mode: mode, Step: step}.Validate() },
		Version: func(context.Context) (string, error) { return strconv.Itoa(imageset.Version), nil },
		Code: func(ctx context.Context, images []datasets.Image, step float64) (*codecs.Result, error) {
			return roundTrip(ctx, images, imageset.Options{Mode: mode, Step: step})
		},
	}
}

func roundTrip(ctx context.Context, images []datasets.Image, options imageset.Options) (*codecs.Result, error) {
	var named []imageset.Image
	for _, img := range images {
		named = append(named, imageset.Image{Name: img.Name, Gray: img.Gray})
	}
	encoded, err := imageset.Encode(ctx, named, options)
	if err != nil {
		return nil, err
	}
	decoded, err := imageset.Decode(ctx, encoded.Data)
	if err != nil {
		return nil, err
	}
	result := new(codecs.Result)
	for i, img := range decoded {
		result.Images, result.Bytes = append(result.Images, img.Gray), append(result.Bytes, encoded.Images[i].Bytes)
	}
	return result, nil
}
