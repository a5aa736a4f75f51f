package spec

import (
	"math"
	"slices"

	"gvcsr/experiments/internal/tree"
	"gvcsr/results"
)

// respell turns the key color into colour wherever that may stand, so that either spelling overrides the other.
func respell(n *tree.Node) (*tree.Node, error) {
	out := *n
	out.Items, out.Fields = slices.Clone(n.Items), slices.Clone(n.Fields)
	var err error
	for i, item := range n.Items {
		out.Items[i], err = respell(item)
		if err != nil {
			return nil, err
		}
	}
	for i, f := range n.Fields {
		switch {
		case f.Key == "color" && n.Get("colour") != nil:
			return nil, f.Errorf("color and colour are one key; give only one")
		case f.Key == "color":
			out.Fields[i].Key = "colour"
		case slices.Contains([]string{"quick", "fallback", "panels", "variants", "overlays"}, f.Key):
			out.Fields[i].Value, err = respell(f.Value)
			if err != nil {
				return nil, err
			}
		}
	}
	return &out, nil
}

// checkColour refuses, in a colour panel, a codec that knows only grey.
func (b *builder) checkColour(p Panel) error {
	const fault = "%s: the codec %s codes grey images only, and this panel is in colour; leave out the method or colour"
	for _, m := range p.Methods {
		if p.Colour && !m.Codec.Info().Colour {
			return m.At.Errorf(fault, m.Name, m.Codec.Info().Name)
		}
	}
	return nil
}

// Channels returns those that the panel's qualities are measured over.
func (c Conditions) Channels() results.Channels {
	if c.Colour {
		return results.RGB
	}
	return results.Luma
}

// StateChannels gives each record that has a PSNR the channels of its panel.
func (s *Spec) StateChannels(records []results.Record) {
	channels := map[string]results.Channels{}
	for _, p := range s.Panels {
		channels[p.Label] = p.Channels()
	}
	for i, r := range records {
		if !math.IsNaN(r.PSNR) || !math.IsNaN(r.UnquantisedPSNR) {
			records[i].Channels = channels[r.Panel]
		}
	}
}
