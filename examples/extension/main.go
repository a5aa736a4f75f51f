// Extension is gvcsr with a coder, a learner and a set codec of its own. It uses only
// exported packages, so it also builds in another module; docs/tasks/go.md says how.
//
//	go run ./examples/extension -exp examples/extension/coders.yaml
package main

import (
	"errors"
	"log"

	"gvcsr/baselines/codecs"
	"gvcsr/baselines/coders"
	"gvcsr/command"
	"gvcsr/registry"
	"gvcsr/sparse"
)

func main() {
	err := errors.Join(
		registry.AddCoder(registry.Info{Name: "mp", Version: 1, Title: "Matching pursuit"},
			func(p *registry.Params) sparse.Coder {
				return matchingPursuit{
					steps: p.Count("steps", 32, registry.AtLeast(1), "most steps per patch"),
					limit: p.Number("error", 1500, registry.AtLeast(0), "squared error allowed per patch"),
				}
			}),
		registry.AddLearner(registry.Info{Name: "gradient", Version: 1, Title: "Gradient descent on the atoms"},
			func(p *registry.Params, _ uint64) sparse.Learner {
				return gradientDescent{
					coder:      p.CodingStage(coders.OMPL{Sparsity: 4}),
					rate:       p.Number("rate", 0.5, registry.Above(0), "share of the best step for one atom alone"),
					iterations: p.Count("iterations", 10, registry.Between(1, 1000), "passes over the patches"),
				}
			}),
		registry.AddSetCodec(registry.Info{Name: "rounded-png", Version: 1, Title: "Coarser grey levels, as PNG"},
			codecs.Setting{Name: "step", Min: 1, Max: 128, Whole: true}, []float64{8, 16, 32, 64},
			func(p *registry.Params) registry.SetCodec {
				return roundedPNG{fast: p.Switch("fast", false, "compress less, in less time")}
			}),
	)
	if err != nil {
		log.Fatal(err)
	}
	command.Main()
}
