package registry

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/internal/display"
	"gvcsr/sparse"
)

// Without names the one parameter that holds a list, which CodecWith takes with commas between its items.
const Without = "without"

// ownCodec is this project's codec, under settings that lack only the step.
type ownCodec struct{ settings imageset.Settings }

func (c ownCodec) Info() codecs.Info {
	s := c.settings
	name := "set-" + s.Mode.String()
	if s.Effort != imageset.Normal {
		name += " effort=" + s.Effort.String()
	}
	if s.Even {
		name += " even=true"
	}
	if s.Without != 0 {
		name += " without=" + s.Without.String()
	}
	return codecs.Info{
		Name:     name,
		Title:    ownTitles[s.Mode.String()],
		Setting:  codecs.Setting{Name: "step", Min: imageset.MinStep, Max: imageset.MaxStep},
		Defaults: []float64{9, 14, 21, 32, 48, 72},
		Colour:   s.Mode == imageset.Predictive, StoresNames: true,
	}
}

func (c ownCodec) with(name, text string) (_ ownCodec, err error) {
	switch name {
	case "effort":
		c.settings.Effort, err = imageset.ParseEffort(text)
	case "even":
		c.settings.Even = strings.EqualFold(text, "true")
		if !c.settings.Even && !strings.EqualFold(text, "false") {
			err = fmt.Errorf("even: want true or false, found %q", text)
		}
	case Without:
		if text == "all" {
			text = strings.Join(imageset.ToolNames(), ",")
		}
		c.settings.Without, err = imageset.ParseTools(text)
	default:
		hint := display.Hint(name, []string{"effort", "even", Without})
		err = fmt.Errorf("set-predictive has no parameter %q%s", name, hint)
	}
	return c, err
}

func (c ownCodec) Version(context.Context) (string, error) {
	c.settings.Step = imageset.MinStep
	return strconv.Itoa(imageset.Revision), c.settings.Validate()
}

func (c ownCodec) Code(ctx context.Context, pictures []sparse.Picture, step float64) ([]codecs.Coded, error) {
	photos := make(imageset.Photos, len(pictures))
	for i, p := range pictures {
		photos[i] = imageset.Photo{Name: p.Name, RGB: p.RGB}
		if p.RGB == nil {
			photos[i].Gray = p.Gray
		}
	}
	c.settings.Step = step
	compressed, err := imageset.Compress(ctx, photos, c.settings)
	if err != nil {
		return nil, err
	}
	set, err := imageset.Open(compressed.Data)
	if err != nil {
		return nil, err
	}
	coded := make([]codecs.Coded, len(pictures))
	return coded, set.Extract(ctx, nil, func(i int, p imageset.Photo) error {
		coded[i] = codecs.Coded{Picture: sparse.Picture{Gray: p.Gray, RGB: p.RGB}, Bytes: compressed.Members[i].Bytes}
		return nil
	})
}
