package pipeline

import (
	"math"
	"slices"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/internal/num"
)

const (
	// An error that counts w times is best quantised w^refinement times more finely. Theory says ½.
	refinement = 0.6
	// maxWeight keeps many copies from taking an image far from the step asked for.
	maxWeight = 8
)

// A quantiser is an image's step, and the notches by which each unit's lies below it.
type quantiser struct {
	step    int
	notches []int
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
	quantisers, weights := make([]quantiser, len(p.members)), make([][]float64, len(p.members))
	for k, m := range p.members {
		weights[k] = slices.Repeat([]float64{1}, len(m.detail))
	}
	for k, m := range slices.Backward(p.members) {
		octaves := make([]float64, len(m.detail))
		for u, w := range weights[k] {
			octaves[u] = float64(refinement * num.Log2(min(w, maxWeight)))
		}
		quantisers[k] = p.quantiser(&m, step, octaves)
		for _, b := range m.bequests {
			own, source := clampStep(float64(step)/num.Exp2(octaves[b.To])), m.Links[b.Link].Source
			weights[source][b.From] += float64(b.At(own)*weights[k][b.To]) / (p.members[source].detail[b.From].At(own) + 1)
		}
	}
	return quantisers
}

// quantiser lowers a step by about so many octaves in each unit.
func (p *plan) quantiser(m *member, step int, octaves []float64) quantiser {
	if len(octaves) == 0 {
		return quantiser{step: step}
	}
	// Each unit leans towards those around it, since the measure is noisy and a change costs bits.
	units, smooth, mean, total := predictive.Units(m.Size), make([]float64, len(octaves)), 0.0, 1e-9
	for u := range octaves {
		sum, count := 0.0, 0.0
		for y := max(u/units.X-1, 0); y < min(u/units.X+2, units.Y); y++ {
			for x := max(u%units.X-1, 0); x < min(u%units.X+2, units.X); x++ {
				sum, count = sum+octaves[y*units.X+x], count+1
			}
		}
		detail := m.detail[u].At(step)
		smooth[u], mean, total = (octaves[u]+sum/count)/2, mean+float64(detail*octaves[u]), total+detail
	}
	least := slices.Min(smooth)
	if p.Without&predictive.LocalSteps != 0 || slices.Max(smooth)-least < 1.0/predictive.NotchesPerOctave {
		return quantiser{step: clampStep(float64(step) / num.Exp2(mean/total))}
	}
	q := quantiser{step: clampStep(float64(step) / num.Exp2(least))}
	for _, v := range smooth {
		q.notches = append(q.notches, int(math.Round((v-least)*predictive.NotchesPerOctave)))
	}
	return q
}
