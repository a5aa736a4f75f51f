package registry

import (
	"fmt"
	"strings"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
	"gvcsr/internal/param"
)

// ownTitles describes this project's codec in each of its modes.
var ownTitles = map[string]string{
	"predictive":        "This project's codec for sets, which predicts each photo from similar ones",
	"paper":             "The codec of the paper's Figure 11, which learns a dictionary from a similar photo",
	"paper-conditional": "The paper's codec, with an encoder that lets μ grow only as the codes settle",
	"paper-beam":        "The paper's codec, with gvcsr-beam in place of Algorithm 1",
	"paper-dct":         "A control for set-paper-beam that learns nothing, and codes each photo alone over the DCT",
}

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
