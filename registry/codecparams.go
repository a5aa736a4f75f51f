package registry

import (
	"fmt"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/internal/param"
)

// CodecParams describes the parameters that [CodecWith] takes for a codec.
func CodecParams(c codecs.Codec) []Param {
	switch c := c.(type) {
	case addedCodec:
		return c.values.Method().Params()
	case ownCodec:
		if c.settings.Mode == imageset.Predictive {
			return predictiveParams()
		}
	}
	return nil
}

func predictiveParams() []Param {
	return []Param{
		{
			Name: "effort", Kind: param.Word, Default: imageset.Normal.String(),
			Choices: fmt.Sprint(imageset.Normal, imageset.Fast, imageset.Fastest),
			Help:    "How hard the encoder searches. A lower effort gives a larger file in less time.",
		},
		{
			Name: "even", Kind: param.Switch, Default: "false",
			Help: "Every image gets the same PSNR. Otherwise an image that others are predicted from is coded finer.",
		},
		{
			Name: Without, Kind: param.Words, Choices: strings.Join(imageset.ToolNames(), " ") + " all",
			Help: "The coding tools to switch off, in order to measure what each of them gains.",
		},
	}
}
