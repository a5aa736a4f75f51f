package main

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	// Steps are spread evenly over the octaves between these.
	finestStep, coarsestStep = 9, 110
	// These bound what one still or set gives, so that busy ones do not drown the rest.
	maxBits, maxExamples = 150_000, 100_000
)

// A bit is one that the adaptive model coded.
type bit struct {
	features [6]entropy.Feature
	count    uint8
	value    bool
}

// A harvest holds what the encoder did.
type harvest struct {
	bits                          [2][]bit // in luma and in chroma
	ended                         [2][]entropy.Model
	partition, block, level, cuts entropy.Log

	// These do not depend on the syntax, and so pile up from round to round.
	intra  [intra.Kinds][]predictive.IntraLesson
	filter [2][]picture
}

// A picture is a lesson for a filter, and its weight.
type picture struct {
	predictive.FilterLesson
	weight float32
}

// gather codes a still and a set for each photo, half of them in colour.
func (h *harvest) gather(ctx context.Context, set *models.Set, photos []*image.RGBA, r round, random *rand.Rand) error {
	parts, seed, turn := make([]harvest, 2*len(photos)), random.Uint64(), random.Float64()
	err := par.For(ctx, len(parts), func(_, i int) error {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		_, place := math.Modf(turn + float64(i)*math.Phi) // which spreads evenly
		step := finestStep * math.Pow(float64(coarsestStep)/finestStep, place)
		shots := []*image.RGBA{still(photos[i/2], r.side, random)}
		if i%2 == 1 {
			shots, step = views(photos[i/2], r.side/2, random), 1.4*step // since roots get finer steps
		}
		grey := random.IntN(2) == 0
		settings := pipeline.Settings{Step: int(step * container.StepUnit), Effort: predictive.Fast, Models: set, Lessons: parts[i].lessons(r)}
		_, err := pipeline.Encode(sparse.WithJobs(ctx, 1), len(shots), func(_ context.Context, k int) (pipeline.Photo, error) {
			photo := pipeline.Photo{Name: fmt.Sprint(k), Pixels: predictive.Pixels{RGB: shots[k]}}
			if grey {
				photo.Pixels = predictive.Pixels{Gray: luma(shots[k])}
			}
			return photo, nil
		}, settings)
		parts[i].thin(random)
		return err
	})
	*h = harvest{intra: h.intra, filter: h.filter}
	for i := range parts {
		h.add(&parts[i])
	}
	return err
}

func (h *harvest) lessons(r round) *predictive.Lessons {
	l := &predictive.Lessons{
		Intra: func(l predictive.IntraLesson) { h.intra[l.Kind] = append(h.intra[l.Kind], l) },
		Ended: func(plane int, m entropy.Model) { h.ended[min(plane, 1)] = append(h.ended[min(plane, 1)], m) },
	}
	for kind := range l.Bits {
		l.Bits[kind] = func(features []entropy.Feature, value bool) {
			b := bit{value: value}
			b.count = uint8(copy(b.features[:], features))
			h.bits[kind] = append(h.bits[kind], b)
		}
	}
	var weight float32
	l.Filter = func(l predictive.FilterLesson) {
		if l.Plane == 0 { // a decibel counts alike in every image
			weight = 1 / (meanSquare(l.Outputs) + 0.05)
		}
		if min(l.Quads.W, l.Quads.H) >= filterPatch {
			h.filter[min(l.Plane, 1)] = append(h.filter[min(l.Plane, 1)], picture{l, weight})
		}
	}
	if r.cuts > 0 { // the wider search meets other blocks than the usual one
		l.Intra = nil
	}
	if r.advisers > 0 {
		l.Partition, l.Block, l.Level = &h.partition, &h.block, &h.level
	}
	if r.cuts > 0 {
		l.Cuts = &h.cuts
	}
	return l
}

// thin keeps a random part of what passes the bounds.
func (h *harvest) thin(random *rand.Rand) {
	for kind, all := range h.bits {
		h.bits[kind] = nil
		for _, b := range all {
			if random.IntN(len(all)) < maxBits {
				h.bits[kind] = append(h.bits[kind], b)
			}
		}
	}
	all := h.level
	h.level = entropy.Log{}
	for i, e := range all.Examples {
		if random.IntN(len(all.Examples)) < maxExamples {
			h.level.Inputs, h.level.Examples = append(h.level.Inputs, all.Inputs[i*residual.LevelInputs:][:residual.LevelInputs]...), append(h.level.Examples, e)
		}
	}
}

// add moves o's contents to h.
func (h *harvest) add(o *harvest) {
	for kind := range h.bits {
		h.bits[kind], h.ended[kind] = append(h.bits[kind], o.bits[kind]...), append(h.ended[kind], o.ended[kind]...)
		h.filter[kind] = append(h.filter[kind], o.filter[kind]...)
	}
	for to, from := range map[*entropy.Log]*entropy.Log{&h.partition: &o.partition, &h.block: &o.block, &h.level: &o.level, &h.cuts: &o.cuts} {
		to.Inputs, to.Examples = append(to.Inputs, from.Inputs...), append(to.Examples, from.Examples...)
	}
	for kind := range h.intra {
		h.intra[kind] = append(h.intra[kind], o.intra[kind]...)
	}
	*o = harvest{}
}
