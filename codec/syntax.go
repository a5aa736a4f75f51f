package codec

import (
	"gvcsr/internal/entropy"
	"gvcsr/sparse"
)

// A patch is what the bitstream holds of one: levels. Its atoms ascend, and none has the level zero.
type patch struct {
	mean         int32
	index, level []int32
}

// A syntax codes patch k of one image, in either direction, and leaves in p what is decoded.
// A decoder passes a mean of zero and empty slices.
type syntax func(k int, p *patch)

func (h header) syntax(c entropy.Coder, d *sparse.Dictionary) syntax {
	columns, rows := h.patches().grid()
	counts := make([]int32, columns*rows)
	coefficients := func(model *entropy.RunModel, k int, p *patch) {
		activity := entropy.Activity(func(k int) int { return int(counts[k]) }, k, columns)
		p.index, p.level = model.Patch(c, activity, p.index, p.level)
		counts[k] = int32(len(p.index))
	}
	if h.version == 1 {
		means, model := newMedianMeans(columns, rows), entropy.NewRunModel(d.M())
		return func(k int, p *patch) {
			p.mean = means.code(c, k, p.mean)
			coefficients(model, k, p)
		}
	}
	means, model := newLinearMeans(columns, rows), entropy.NewPrimedRunModel(d.M())
	return func(k int, p *patch) {
		coefficients(model, k, p)
		p.mean = means.code(c, k, len(p.index), p.mean)
	}
}
