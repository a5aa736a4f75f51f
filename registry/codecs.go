package registry

import (
	"fmt"

	"gvcsr/baselines/codecs"
	"gvcsr/codec/imageset"
)

// Codecs returns every codec for sets at its default parameters: this project's, the anchors, and a program's own.
func Codecs() []codecs.Codec {
	var all []codecs.Codec
	for _, mode := range []imageset.Mode{
		imageset.Predictive, imageset.Paper, imageset.PaperConditional, imageset.PaperBeam, imageset.PaperDCT,
	} {
		all = append(all, ownCodec{imageset.Settings{Mode: mode}})
	}
	all = append(all, codecs.All()...)
	for _, m := range SetCodecs() {
		all = append(all, addedCodec{m.Values()})
	}
	return all
}

// Codec returns the codec of that name, or an error that suggests one.
func Codec(name string) (codecs.Codec, error) { return codecs.Find(name, Codecs()) }

// CodecWith returns a codec with one of its parameters set. Only set-predictive and added codecs have any.
// The value becomes part of the codec's name, since a run asks each name for its version only once.
func CodecWith(c codecs.Codec, name, text string) (codecs.Codec, error) {
	switch c := c.(type) {
	case addedCodec:
		values, err := c.values.With(name, text)
		return addedCodec{values}, err
	case ownCodec:
		if c.settings.Mode == imageset.Predictive {
			return c.with(name, text)
		}
	}
	return nil, fmt.Errorf("%s has no parameters; its settings choose the rates", c.Info().Name)
}
