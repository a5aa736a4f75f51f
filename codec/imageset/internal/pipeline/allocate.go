package pipeline

import (
	"image"
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/num"
)

const (
	// An error that counts w times is best quantised w^refinement times more finely. Theory says ½.
	refinement = 0.6
	// maxWeight keeps many copies from taking an image far from the step asked for.
	maxWeight = 8
)

// A quantiser is an image's step, and the quarter octaves by which each unit's lies below it.
type quantiser struct {
	step    int
	deltaQP []int // nil if all are 0
}

// at returns the step of a unit.
func (q quantiser) at(unit int) int {
	if q.deltaQP == nil {
		return q.step
	}
	return clampStep(float64(q.step) / num.Exp2(float64(q.deltaQP[unit])/format.DeltaQPPerOctave))
}

func clampStep(step float64) int {
	return int(math.Round(min(max(step, container.MinStep), container.MaxStep)))
}

func (m *member) totalDetail(step int) (sum float64) {
	for i := range m.detail {
		sum += m.detail[i].At(step)
	}
	return sum
}

// allocate lowers the step of each unit by how often its error counts in the pooled PSNR: once
// in itself, and by the measured shares in its descendants.
func (p *plan) allocate(step int) []quantiser {
	quantisers := make([]quantiser, len(p.members))
	weights := make([][]float64, len(p.members))
	for k, m := range p.members {
		weights[k] = slices.Repeat([]float64{1}, len(m.detail))
	}
	for k, m := range slices.Backward(p.members) {
		octaves := make([]float64, len(m.detail))
		for u, w := range weights[k] {
			octaves[u] = float64(refinement * num.Log2(min(w, maxWeight)))
		}
		quantisers[k] = p.quantiser(&m, step, octaves)
		for _, flow := range m.propagation {
			own := clampStep(float64(step) / num.Exp2(octaves[flow.To]))
			source := m.Links[flow.Link].Source
			passedOn := float64(flow.At(own) * weights[k][flow.To])
			weights[source][flow.From] += passedOn / (p.members[source].detail[flow.From].At(own) + 1)
		}
	}
	return quantisers
}

// quantiser lowers a step by about so many octaves in each unit.
func (p *plan) quantiser(m *member, step int, octaves []float64) quantiser {
	if len(octaves) == 0 {
		return quantiser{step: step}
	}
	smooth := smoothed(octaves, format.Units(m.Size))
	least := slices.Min(smooth)
	if p.Without&search.LocalSteps != 0 || slices.Max(smooth)-least < 1.0/format.DeltaQPPerOctave {
		sum, total := 0.0, 1e-9
		for u := range octaves {
			detail := m.detail[u].At(step)
			sum += float64(detail * octaves[u])
			total += detail
		}
		return quantiser{step: clampStep(float64(step) / num.Exp2(sum/total))}
	}
	q := quantiser{step: clampStep(float64(step) / num.Exp2(least))}
	for _, v := range smooth {
		q.deltaQP = append(q.deltaQP, int(math.Round((v-least)*format.DeltaQPPerOctave)))
	}
	return q
}

// smoothed leans each unit towards those around it, since the measure is noisy and a change costs bits.
func smoothed(values []float64, units image.Point) []float64 {
	smooth := make([]float64, len(values))
	for u := range values {
		column, row := u%units.X, u/units.X
		var sum, count float64
		for y := max(row-1, 0); y < min(row+2, units.Y); y++ {
			for x := max(column-1, 0); x < min(column+2, units.X); x++ {
				sum += values[y*units.X+x]
				count++
			}
		}
		smooth[u] = (values[u] + sum/count) / 2
	}
	return smooth
}
