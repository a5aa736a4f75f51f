// Package setcodec puts the anchors and this project's image-set codec behind one type.
package setcodec

import (
	"context"
	"fmt"
	"image"

	"gvcsr/baselines/codecs"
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
	var all []Codec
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
