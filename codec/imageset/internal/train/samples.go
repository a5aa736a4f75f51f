package main

import (
	"context"
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/pipeline"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/par"
	"gvcsr/sparse"
)

const (
	// Steps are spread evenly over the octaves between these.
	finestStep, coarsestStep = 9, 110
	// These bound what one still or set gives, so that busy ones do not drown the rest.
	maxBits, maxLevels = 150_000, 100_000
)

// samples holds the training samples for every model. Pairs are for luma and for chroma.
type samples struct {
	bits     [2][]bitSample
	ended    [2][]format.ContextModel // the weights that each plane ended with
	networks [format.Networks]oddsSamples
	splits   oddsSamples // for the pruner

	// These do not depend on the syntax, and so pile up from round to round.
	intra  [format.IntraKinds][]intraSample
	filter [2][]filterSample
}

// A bitSample is a bit that the context model coded.
type bitSample struct {
	contexts [format.MaxContexts]format.Context
	count    uint8
	value    bool
}

// An intraSample holds the inputs of an intra network, the ideal outputs, and the step in their units.
type intraSample struct {
	inputs, outputs []int16
	step            int16
}

// A filterSample holds a filter's inputs and ideal outputs for each quad of a plane.
type filterSample struct {
	plane           int
	quads           dsp.Size
	inputs, outputs []int16
	weight          float32
}

// oddsSamples are those for a network whose outputs are log-odds.
type oddsSamples struct {
	inputs   []int16 // of one sample after another
	outcomes []outcomes
}

// outcomes has a bit for each output: whether the truth became known, and whether it was a one.
type outcomes struct{ known, ones uint32 }

// start begins a sample.
func (s *oddsSamples) start(inputs []int16) {
	s.inputs = append(s.inputs, inputs...)
	s.outcomes = append(s.outcomes, outcomes{})
}

// record sets an outcome of the latest sample. Only the first for each output counts.
func (s *oddsSamples) record(output int, one bool) {
	o := &s.outcomes[len(s.outcomes)-1]
	if o.known>>output&1 == 0 {
		o.known |= 1 << output
		o.ones |= uint32(dsp.Int(one)) << output
	}
}

func (s *oddsSamples) input(i int) []int16 {
	width := len(s.inputs) / len(s.outcomes)
	return s.inputs[i*width:][:width]
}

func (s *oddsSamples) add(inputs []int16, outcomes ...outcomes) {
	s.inputs = append(s.inputs, inputs...)
	s.outcomes = append(s.outcomes, outcomes...)
}

// gather codes a still and a set for each photo, half of them in colour.
func (s *samples) gather(ctx context.Context, m *modelSet, photos []*image.RGBA, r round, random *rand.Rand) error {
	parts := make([]samples, 2*len(photos))
	seed := random.Uint64()
	turn := random.Float64()
	err := par.For(ctx, len(parts), func(_, i int) error {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		_, place := math.Modf(turn + float64(i)*math.Phi) // which spreads evenly
		step := finestStep * math.Pow(float64(coarsestStep)/finestStep, place)
		shots := []*image.RGBA{still(photos[i/2], r.side, random)}
		if i%2 == 1 {
			shots = views(photos[i/2], r.side/2, random)
			step *= 1.4 // since roots get finer steps
		}
		grey := random.IntN(2) == 0
		training := m.training()
		training.Explore = r.pruner > 0
		training.Observer = &recorder{samples: &parts[i], round: r}
		err := encode(ctx, shots, grey, step, training)
		parts[i].thin(random)
		return err
	})
	*s = samples{intra: s.intra, filter: s.filter}
	for i := range parts {
		s.add(&parts[i])
		parts[i] = samples{} // frees it at once, since memory bounds the training
	}
	return err
}

// encode codes the shots as a set, with one job, for the observer's sake.
func encode(ctx context.Context, shots []*image.RGBA, grey bool, step float64, training *search.Training) error {
	load := func(_ context.Context, k int) (pipeline.Photo, error) {
		pixels := format.Pixels{RGB: shots[k]}
		if grey {
			pixels = format.Pixels{Gray: luma(shots[k])}
		}
		return pipeline.Photo{Name: fmt.Sprint(k), Pixels: pixels}, nil
	}
	settings := pipeline.Settings{Step: int(step * container.StepUnit), Effort: search.Fast, Training: training}
	_, err := pipeline.Encode(sparse.WithJobs(ctx, 1), len(shots), load, settings)
	return err
}

// thin keeps a random part of what passes the bounds.
func (s *samples) thin(random *rand.Rand) {
	for kind, all := range s.bits {
		s.bits[kind] = nil
		for _, b := range all {
			if random.IntN(len(all)) < maxBits {
				s.bits[kind] = append(s.bits[kind], b)
			}
		}
	}
	all := s.networks[format.LevelNetwork]
	var kept oddsSamples
	for i, o := range all.outcomes {
		if random.IntN(len(all.outcomes)) < maxLevels {
			kept.add(all.input(i), o)
		}
	}
	s.networks[format.LevelNetwork] = kept
}

func (s *samples) add(o *samples) {
	for kind := range s.bits {
		s.bits[kind] = append(s.bits[kind], o.bits[kind]...)
		s.ended[kind] = append(s.ended[kind], o.ended[kind]...)
		s.filter[kind] = append(s.filter[kind], o.filter[kind]...)
	}
	for n, from := range o.networks {
		s.networks[n].add(from.inputs, from.outcomes...)
	}
	s.splits.add(o.splits.inputs, o.splits.outcomes...)
	for kind := range s.intra {
		s.intra[kind] = append(s.intra[kind], o.intra[kind]...)
	}
}
