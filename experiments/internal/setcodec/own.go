package setcodec

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/datasets"
	"gvcsr/experiments/internal/tree"
)

// own returns this project's codec under settings that lack only the step.
// As in added, those that are not the default go into its name.
func own(s imageset.Settings) Codec {
	at := func(step float64) imageset.Settings {
		settings := s
		settings.Step = step
		return settings
	}
	c := Codec{
		Name: "set-" + s.Mode.String(), Setting: codecs.Setting{Name: "step"}, Defaults: []float64{9, 14, 21, 32, 48, 72},
		StoresNames: true, OnOneThread: true,
		Check: imageset.CheckStep,
		Code: func(ctx context.Context, images []datasets.Photo, step float64) ([]Coded, error) {
			return roundTrip(ctx, images, at(step))
		},
	}
	version := strconv.Itoa(imageset.Version)
	if s.Mode == imageset.Predictive {
		c.Name += describe(s)
		c.Colour = true
		c.with = func(name, text string) (Codec, error) {
			settings, err := withParameter(s, name, text)
			return own(settings), err
		}
	}
	c.Version = func(context.Context) (string, error) { return version, at(c.Defaults[0]).Validate() }
	return c
}

func describe(s imageset.Settings) (text string) {
	if s.Effort != imageset.Normal {
		text += " effort=" + s.Effort.String()
	}
	if s.Even {
		text += " even=true"
	}
	if s.Without != 0 {
		text += " without=" + s.Without.String()
	}
	return text
}

func withParameter(s imageset.Settings, name, text string) (_ imageset.Settings, err error) {
	switch name {
	case "effort":
		s.Effort, err = imageset.ParseEffort(text)
	case "even":
		if s.Even = strings.EqualFold(text, "true"); !s.Even && !strings.EqualFold(text, "false") {
			err = fmt.Errorf("even: want true or false, found %q", text)
		}
	case Without:
		if text == "all" {
			text = strings.Join(imageset.ToolNames(), ",")
		}
		s.Without, err = imageset.ParseTools(text)
	default:
		err = fmt.Errorf("set-predictive has no parameter %q%s", name, tree.Hint(name, []string{"effort", "even", Without}))
	}
	return s, err
}

// roundTrip leaves profiles out, as the anchors do.
func roundTrip(ctx context.Context, images []datasets.Photo, settings imageset.Settings) ([]Coded, error) {
	photos := make(imageset.Photos, len(images))
	for i, img := range images {
		if photos[i] = (imageset.Photo{Name: img.Name, RGB: img.RGB}); img.RGB == nil {
			photos[i].Gray = img.Gray
		}
	}
	compressed, err := imageset.Compress(ctx, photos, settings)
	if err != nil {
		return nil, err
	}
	set, err := imageset.Open(compressed.Data)
	if err != nil {
		return nil, err
	}
	coded := make([]Coded, len(images))
	return coded, set.Extract(ctx, nil, func(i int, p imageset.Photo) error {
		coded[i] = Coded{compressed.Members[i].Bytes, p.Gray, p.RGB}
		return nil
	})
}
