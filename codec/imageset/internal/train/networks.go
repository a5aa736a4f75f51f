package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/models"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/train/descent"
	"gvcsr/internal/par"
)

const (
	filterPatch = 32   // quads a side
	batch       = 1024 // examples a step, for a net that looks at one place
)

// A job is the training of one network.
type job struct {
	name     string
	net      **neural.Net
	shapes   []neural.Shape
	examples int
	descent.Course
}

// dense returns the shapes of layers of the given widths, from the inputs to the outputs.
func dense(widths ...int) (shapes []neural.Shape) {
	for i, out := range widths[1:] {
		shapes = append(shapes, neural.Shape{Side: 1, In: widths[i], Out: out})
	}
	return shapes
}

// convolutional returns so many 3×3 layers of one width, and a last that looks at one place.
func convolutional(in, width, layers int) []neural.Shape {
	shapes := dense(slices.Concat([]int{in}, slices.Repeat([]int{width}, layers), []int{16})...)
	for i := range layers {
		shapes[i].Side = 3
	}
	return shapes
}

// fit refits the models that a round names.
func (h *harvest) fit(ctx context.Context, set *models.Set, r round, random *rand.Rand) error {
	for kind := range set.Priors {
		set.Priors[kind] = fitPrior(set.Priors[kind], h.bits[kind], h.ended[kind], random)
	}
	jobs := []job{
		{"luma filter", &set.Filters[0], convolutional(predictive.FilterInputs(0), 32, 6), len(h.filter[0]), filterCourse(h.filter[0], r.lumaFilter)},
		{"chroma filter", &set.Filters[1], convolutional(predictive.FilterInputs(1), 16, 5), len(h.filter[1]), filterCourse(h.filter[1], r.chromaFilter)},
		{"level adviser", &set.Level, dense(residual.LevelInputs, 48, 32, residual.LevelOutputs), len(h.level.Examples), oddsCourse(&h.level, 5*r.advisers)},
		{"block adviser", &set.Block, dense(residual.BlockInputs, 64, 32, residual.BlockOutputs), len(h.block.Examples), oddsCourse(&h.block, r.advisers)},
		{"partition adviser", &set.Partition, dense(predictive.CutAdviceInputs, 48, 32, 16), len(h.partition.Examples), oddsCourse(&h.partition, r.advisers/2)},
		{"cuts", &set.Cuts, dense(predictive.CutInputs, 48, 32, 16), len(h.cuts.Examples), oddsCourse(&h.cuts, r.cuts)},
	}
	for kind, lessons := range h.intra {
		in, out := intra.Shape(kind)
		width := [intra.Kinds]int{64, 80, 96, 96}[kind]
		jobs = append(jobs, job{fmt.Sprint("intra ", kind), &set.Intra[kind], dense(in, width, width, out), len(lessons), intraCourse(lessons, r.intra)})
	}
	jobs = slices.DeleteFunc(jobs, func(j job) bool { return j.Steps == 0 || j.examples == 0 })
	seed := random.Uint64()
	return par.For(ctx, len(jobs), func(_, i int) error {
		j, random := jobs[i], rand.New(rand.NewPCG(seed, uint64(i)))
		net := descent.New(*j.net, j.shapes, random)
		loss, err := net.Fit(ctx, j.Course, random)
		*j.net = net.Rounded()
		log.Printf("%s: %d examples, loss %.4f", j.name, j.examples, loss)
		return err
	})
}

// oddsCourse teaches the log-odds of answers. Its loss is in bits an example.
func oddsCourse(l *entropy.Log, steps int) descent.Course {
	return descent.Course{Patches: 1, Width: batch, Height: 1, Steps: steps, Rate: 0.02, Draw: func(random *rand.Rand, in descent.Grid) descent.Loss {
		var drawn [batch]entropy.Example
		for x := range drawn {
			i := random.IntN(len(l.Examples))
			drawn[x] = l.Examples[i]
			in.Set(x, 0, l.Inputs[i*(len(l.Inputs)/len(l.Examples)):])
		}
		return func(out, slopes descent.Grid) (bits float64) {
			for x, e := range drawn {
				for k, odds := range out.At(x, 0) {
					if one := e.Ones>>k&1 == 1; e.Asked>>k&1 == 1 {
						logit := int32(min(max(odds, -16), 16) * entropy.Unit)
						slopes.At(x, 0)[k] = -float32(entropy.Surprise(logit, one)) / (1 << 16)
						bits += float64(entropy.Price(logit * int32(2*entropy.Int(one)-1)))
					}
				}
			}
			return bits / (entropy.OneBit * batch)
		}
	}}
}

// intraCourse teaches a block's frequencies. Its loss is about the bits that their errors would take, a frequency.
func intraCourse(lessons []predictive.IntraLesson, steps int) descent.Course {
	return descent.Course{Patches: 1, Width: batch, Height: 1, Steps: steps, Rate: 0.015, Draw: func(random *rand.Rand, in descent.Grid) descent.Loss {
		var drawn [batch]*predictive.IntraLesson
		var signs [batch]float32 // a negative is as good a lesson
		for x := range drawn {
			drawn[x], signs[x] = &lessons[random.IntN(len(lessons))], float32(2*random.IntN(2)-1)
			in.Set(x, 0, drawn[x].Inputs)
			for i := range len(drawn[x].Inputs) - intra.Facts {
				in.At(x, 0)[i] *= signs[x]
			}
		}
		return func(out, slopes descent.Grid) (bits float64) {
			for x, lesson := range drawn {
				misses, mean := slopes.At(x, 0), float32(0)
				for k, v := range out.At(x, 0) {
					misses[k] = v - signs[x]*float32(lesson.Outputs[k])/neural.One
					mean += misses[k] * misses[k] / float32(len(misses))
				}
				half := float32(lesson.Step) / (2 * neural.One)
				for k, miss := range misses { // a coder adapts both to the block and to the frequency
					misses[k] = miss / (half*half + mean + miss*miss/4)
				}
				bits += math.Log2(1+float64(mean/(half*half))) / 2
			}
			return bits / batch
		}
	}}
}

func meanSquare(activations []int16) float32 {
	var sum int64
	for _, v := range activations {
		sum += int64(v) * int64(v)
	}
	return float32(sum) / float32(int64(len(activations))*neural.One*neural.One)
}

// filterCourse teaches the coding error. Its loss is the weighted change in the mean squared error.
func filterCourse(pictures []picture, steps int) descent.Course {
	ends := []int{0}
	for _, p := range pictures {
		ends = append(ends, ends[len(ends)-1]+p.Quads.W*p.Quads.H)
	}
	return descent.Course{Patches: 6, Width: filterPatch, Height: filterPatch, Steps: steps, Rate: 0.011, Draw: func(random *rand.Rand, in descent.Grid) descent.Loss {
		i, _ := slices.BinarySearch(ends, 1+random.IntN(ends[len(pictures)]))
		p := &pictures[i-1]
		corner := random.IntN(p.Quads.H-filterPatch+1)*p.Quads.W + random.IntN(p.Quads.W-filterPatch+1)
		for y := range filterPatch {
			for x := range filterPatch {
				in.Set(x, y, p.Inputs[(corner+y*p.Quads.W+x)*predictive.FilterInputs(p.Plane):])
			}
		}
		return func(out, slopes descent.Grid) (change float64) {
			for y := range filterPatch {
				for x := range filterPatch {
					for k, v := range p.Outputs[(corner+y*p.Quads.W+x)*predictive.FilterOutputs:][:predictive.FilterOutputs] {
						ideal := float32(v) / neural.One
						miss := out.At(x, y)[k] - ideal
						slopes.At(x, y)[k] = p.weight * miss
						change += float64(p.weight * (miss*miss - ideal*ideal))
					}
				}
			}
			return change / (filterPatch * filterPatch * predictive.FilterOutputs)
		}
	}}
}
