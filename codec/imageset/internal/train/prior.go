package main

import (
	"math"
	"math/rand/v2"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/predictive"
)

// fitPrior fits the adaptive model's weights by logistic regression (AdaGrad, shuffled).
// Few epochs and damped first steps keep rarely seen weights near their start.
// The mixers start from the mean of where they ended.
func fitPrior(start []int16, bits []bit, ended []entropy.Model, random *rand.Rand) []int16 {
	const damping = 4
	model := make(entropy.Model, predictive.Features())
	for f, w := range start {
		model[f] = int32(w) << predictive.PriorShift
	}
	squares := make([]float64, len(model))
	random.Shuffle(len(bits), func(i, j int) { bits[i], bits[j] = bits[j], bits[i] })
	for _, rate := range [...]float64{0.35, 0.15} {
		for i := range bits {
			features := bits[i].features[:bits[i].count]
			surprise := float64(entropy.Surprise(model.Logit(features), bits[i].value)) / (1 << 16)
			for _, f := range features {
				squares[f] += surprise * surprise
				model[f] += int32(math.Round(entropy.Unit * rate * surprise / math.Sqrt(squares[f]+damping)))
			}
		}
	}
	for _, run := range predictive.Mixers() {
		for f := run[0]; f < run[1] && len(ended) > 0; f++ {
			sum := 0
			for _, m := range ended {
				sum += int(m[f])
			}
			model[f] = int32(sum / len(ended))
		}
	}
	prior := make([]int16, len(model))
	for f, w := range model {
		prior[f] = dsp.Narrow(w >> predictive.PriorShift)
	}
	return prior
}
