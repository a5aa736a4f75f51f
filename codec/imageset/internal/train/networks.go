package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/par"
)

const (
	filterPatch = 32   // quads a side
	batch       = 1024 // samples a step, for a net that looks at one place
)

// A job is the training of one network.
type job struct {
	name    string
	net     **dsp.Net
	shapes  []dsp.LayerShape
	samples int
	task
}

// dense returns the shapes of layers of the given widths, from the inputs to the outputs.
func dense(widths ...int) (shapes []dsp.LayerShape) {
	for i, out := range widths[1:] {
		shapes = append(shapes, dsp.LayerShape{Side: 1, In: widths[i], Out: out})
	}
	return shapes
}

// convolutional returns so many 3×3 layers of one width, and a last that looks at one place.
func convolutional(in, width, layers int) []dsp.LayerShape {
	shapes := dense(slices.Concat([]int{in}, slices.Repeat([]int{width}, layers), []int{16})...)
	for i := range layers {
		shapes[i].Side = 3
	}
	return shapes
}

// jobs lists the networks, with the steps that a round gives each.
func (s *samples) jobs(m *modelSet, r round) []job {
	filter := func(name string, kind, width, layers, steps int) job {
		shapes := convolutional(format.FilterInputs(kind), width, layers)
		return job{name, &m.Filters[kind], shapes, len(s.filter[kind]), filterTask(s.filter[kind], steps)}
	}
	odds := func(name string, net **dsp.Net, samples *oddsSamples, steps int, widths ...int) job {
		return job{name, net, dense(widths...), len(samples.outcomes), oddsTask(samples, steps)}
	}
	split := &s.networks[format.SplitNetwork]
	level := &s.networks[format.LevelNetwork]
	block := &s.networks[format.BlockNetwork]
	jobs := []job{
		filter("luma filter", 0, 32, 6, r.lumaFilter),
		filter("chroma filter", 1, 16, 5, r.chromaFilter),
		odds("level network", &m.Level, level, 5*r.contexts, format.LevelInputs, 48, 32, format.LevelOutputs),
		odds("block network", &m.Block, block, r.contexts, format.BlockInputs, 64, 32, format.BlockOutputs),
		odds("split network", &m.Split, split, r.contexts/2, format.SplitInputs, 48, 32, 16),
		odds("pruner", &m.pruner, &s.splits, r.pruner, search.PrunerInputs, 48, 32, 16),
	}
	for kind, blocks := range s.intra {
		in, out := format.IntraShape(kind)
		width := [format.IntraKinds]int{64, 80, 96, 96}[kind]
		shapes := dense(in, width, width, out)
		name := fmt.Sprint("intra ", kind)
		jobs = append(jobs, job{name, &m.Intra[kind], shapes, len(blocks), intraTask(blocks, r.intra)})
	}
	return jobs
}

// fit refits the priors, and the networks that a round names.
func (s *samples) fit(ctx context.Context, m *modelSet, r round, random *rand.Rand) error {
	for kind := range m.Priors {
		m.Priors[kind] = fitPrior(m.Priors[kind], s.bits[kind], s.ended[kind], random)
	}
	jobs := slices.DeleteFunc(s.jobs(m, r), func(j job) bool { return j.Steps == 0 || j.samples == 0 })
	seed := random.Uint64()
	return par.For(ctx, len(jobs), func(_, i int) error {
		j, random := jobs[i], rand.New(rand.NewPCG(seed, uint64(i)))
		net := newFloatNet(*j.net, j.shapes, random)
		loss, err := net.Fit(ctx, j.task, random)
		*j.net = net.rounded()
		log.Printf("%s: %d samples, loss %.4f", j.name, j.samples, loss)
		return err
	})
}

// oddsTask fits the log-odds of answers. Its loss is in bits a sample.
func oddsTask(s *oddsSamples, steps int) task {
	draw := func(random *rand.Rand, in grid) lossFunc {
		var drawn [batch]outcomes
		for x := range drawn {
			i := random.IntN(len(s.outcomes))
			drawn[x] = s.outcomes[i]
			in.Set(x, 0, s.input(i))
		}
		return func(out, slopes grid) (bits float64) {
			for x, e := range drawn {
				for k, odds := range out.At(x, 0) {
					if e.known>>k&1 == 1 {
						one := e.ones>>k&1 == 1
						logit := int32(min(max(odds, -16), 16) * format.LogitUnit)
						slopes.At(x, 0)[k] = -float32(format.Surprise(logit, one)) / (1 << 16)
						bits += float64(format.Price(logit * int32(2*dsp.Int(one)-1)))
					}
				}
			}
			return bits / (format.OneBit * batch)
		}
	}
	return task{Patches: 1, Width: batch, Height: 1, Steps: steps, Rate: 0.02, Draw: draw}
}

// intraTask fits a block's frequencies. Its loss is about the bits that their errors would take, a frequency.
func intraTask(samples []intraSample, steps int) task {
	draw := func(random *rand.Rand, in grid) lossFunc {
		var drawn [batch]*intraSample
		var signs [batch]float32 // a negative is as good a sample
		for x := range drawn {
			drawn[x] = &samples[random.IntN(len(samples))]
			signs[x] = float32(2*random.IntN(2) - 1)
			in.Set(x, 0, drawn[x].inputs)
			for i := range len(drawn[x].inputs) - format.IntraFacts {
				in.At(x, 0)[i] *= signs[x]
			}
		}
		return func(out, slopes grid) (bits float64) {
			for x, sample := range drawn {
				misses, mean := slopes.At(x, 0), float32(0)
				for k, v := range out.At(x, 0) {
					misses[k] = v - signs[x]*float32(sample.outputs[k])/dsp.One
					mean += misses[k] * misses[k] / float32(len(misses))
				}
				half := float32(sample.step) / (2 * dsp.One)
				for k, miss := range misses { // a coder adapts both to the block and to the frequency
					misses[k] = miss / (half*half + mean + miss*miss/4)
				}
				bits += math.Log2(1+float64(mean/(half*half))) / 2
			}
			return bits / batch
		}
	}
	return task{Patches: 1, Width: batch, Height: 1, Steps: steps, Rate: 0.015, Draw: draw}
}

func meanSquare(activations []int16) float32 {
	var sum int64
	for _, v := range activations {
		sum += int64(v) * int64(v)
	}
	return float32(sum) / float32(int64(len(activations))*dsp.One*dsp.One)
}

// filterTask fits the coding error. Its loss is the weighted change in the mean squared error.
func filterTask(pictures []filterSample, steps int) task {
	ends := []int{0}
	for _, p := range pictures {
		ends = append(ends, ends[len(ends)-1]+p.quads.W*p.quads.H)
	}
	draw := func(random *rand.Rand, in grid) lossFunc {
		i, _ := slices.BinarySearch(ends, 1+random.IntN(ends[len(pictures)]))
		p := &pictures[i-1]
		corner := random.IntN(p.quads.H-filterPatch+1)*p.quads.W + random.IntN(p.quads.W-filterPatch+1)
		for y := range filterPatch {
			for x := range filterPatch {
				in.Set(x, y, p.inputs[(corner+y*p.quads.W+x)*format.FilterInputs(p.plane):])
			}
		}
		return func(out, slopes grid) (change float64) {
			for y := range filterPatch {
				for x := range filterPatch {
					quad := corner + y*p.quads.W + x
					for k, v := range p.outputs[quad*format.FilterOutputs:][:format.FilterOutputs] {
						ideal := float32(v) / dsp.One
						miss := out.At(x, y)[k] - ideal
						slopes.At(x, y)[k] = p.weight * miss
						change += float64(p.weight * (miss*miss - ideal*ideal))
					}
				}
			}
			return change / (filterPatch * filterPatch * format.FilterOutputs)
		}
	}
	return task{Patches: 6, Width: filterPatch, Height: filterPatch, Steps: steps, Rate: 0.011, Draw: draw}
}
