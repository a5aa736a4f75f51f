package main

import (
	"math"
	"math/rand/v2"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// fitPrior fits the adaptive model's weights by logistic regression (AdaGrad, shuffled).
// Few epochs and damped first steps keep rarely seen weights near their start.
// The mixers start from the mean of where they ended.
func fitPrior(start []int16, bits []bitSample, ended []format.ContextModel, random *rand.Rand) []int16 {
	const damping = 4
	model := format.NewContextModel(start, format.ContextCount)
	squares := make([]float64, len(model))
	random.Shuffle(len(bits), func(i, j int) { bits[i], bits[j] = bits[j], bits[i] })
	for _, rate := range [...]float64{0.35, 0.15} {
		for i := range bits {
			contexts := bits[i].contexts[:bits[i].count]
			surprise := float64(format.Surprise(model.Logit(contexts), bits[i].value)) / (1 << 16)
			for _, f := range contexts {
				squares[f] += surprise * surprise
				model[f] += int32(math.Round(format.LogitUnit * rate * surprise / math.Sqrt(squares[f]+damping)))
			}
		}
	}
	for network := range format.Networks {
		first, end := network.Mixers().Span()
		for f := first; f < end && len(ended) > 0; f++ {
			var sum int64
			for _, m := range ended {
				sum += int64(m[f])
			}
			model[f] = int32(sum / int64(len(ended)))
		}
	}
	prior := make([]int16, len(model))
	for f, w := range model {
		prior[f] = dsp.Narrow(w >> format.PriorShift)
	}
	return prior
}
