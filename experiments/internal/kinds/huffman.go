package kinds

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tree"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/entropy"
	"gvcsr/internal/num"
	"gvcsr/plots"
)

// huffman sets the bits that Laplacian noise really takes beside the bounds (4) and (5), as in Figure 1.
type huffman struct {
	Variances spec.Numbers `key:"variances"`
	Samples   int          `key:"samples" range:"2..100000000"`
}

const (
	noisePanel = "Laplacian noise"

	huffmanSeries  = "huffman"
	gaussianSeries = "gaussian-bound"
	laplaceSeries  = "laplacian-entropy"
)

func (h *huffman) Form() spec.Form {
	return spec.Form{
		Name:   "huffman",
		Needs:  "variances",
		May:    "samples",
		Own:    "variances samples",
		Read:   func(own *tree.Node) error { return tree.Decode(own, "the spec", h) },
		Series: []string{huffmanSeries, gaussianSeries, laplaceSeries},
		Tables: report.EndsName,
	}
}

func (h *huffman) Plan(_ context.Context, p *plan.Plan, _ spec.Panel) error {
	var tasks []*work.Task[noise]
	for _, variance := range h.Variances {
		cell := p.NewCell(work.Code, spec.Panel{}, fmt.Sprint("variance ", variance))
		cell.Key = work.Fixed(plan.NewKey("huffman", fmt.Sprint(variance, h.Samples, p.Spec.Seed)))
		task := work.New(cell, func(ctx context.Context) (noise, error) {
			return drawNoise(ctx, variance, h.Samples, p.Spec.Seed)
		})
		tasks = append(tasks, task)
		p.Add(task.Cell)
	}
	series := func(name string, bits func(noise) float64) {
		p.Collect(func(o *plan.Outcome) {
			for i, task := range tasks {
				if task.Result.Variance > 0 { // the bounds have no value at 0
					r := p.Record(spec.Panel{Label: noisePanel}, name, fmt.Sprintf("variance=%g", h.Variances[i]), "")
					r.X, r.Y = task.Result.Variance, bits(*task.Result)
					o.Records = append(o.Records, r)
				}
			}
		})
	}
	series(huffmanSeries, func(n noise) float64 { return n.Bits })
	series(gaussianSeries, func(n noise) float64 { return gaussianBound(n.Variance) })
	series(laplaceSeries, func(n noise) float64 { return laplaceEntropy(n.Variance) })
	return nil
}

func (*huffman) Show(r *report.Run) report.Parts {
	bits := report.Series(r.Records, noisePanel, huffmanSeries, "Huffman code")
	gaussian := report.Series(r.Records, noisePanel, gaussianSeries, "Bound (4)")
	laplace := report.Series(r.Records, noisePanel, laplaceSeries, "Laplacian entropy (5)")
	gaussian.Shape, laplace.Shape = plots.Bound, plots.Bound
	panel := plots.Panel{
		X:      plots.Axis{Label: "Variance of the data", Log: true},
		Y:      plots.Axis{Label: "Bits per value"},
		Series: []plots.Series{bits, gaussian, laplace},
	}
	return report.Parts{Figures: r.Figure([]plots.Panel{panel}), Tables: r.Ends()}
}

// A noise describes Laplacian noise that was rounded to whole numbers.
type noise struct {
	Variance float64
	Bits     float64 // per value, under the sample's own Huffman code
}

// drawNoise makes n values with the given variance before rounding, and codes them.
func drawNoise(ctx context.Context, variance float64, n int, seed uint64) (noise, error) {
	random := rand.New(rand.NewPCG(seed, math.Float64bits(variance)))
	scale := math.Sqrt(variance / 2)
	counts := map[float64]int{}
	var sum, squares float64
	for i := range n {
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return noise{}, ctx.Err()
		}
		x := math.Round(-scale * num.Log(1-random.Float64()))
		if random.IntN(2) == 0 {
			x = -x
		}
		counts[x]++
		sum, squares = sum+x, squares+float64(x*x) // the conversions forbid fusing
	}
	mean := sum / float64(n)
	bits := huffmanBits(slices.Collect(maps.Values(counts)))
	return noise{squares/float64(n) - float64(mean*mean), float64(bits) / float64(n)}, nil
}

// huffmanBits returns the length of a message with these symbol counts, whatever their order.
func huffmanBits(counts []int) (bits int) {
	for symbol, length := range entropy.HuffmanLengths(counts) {
		bits += counts[symbol] * length
	}
	return bits
}

// gaussianBound returns the bound (4) on the entropy of data with this variance, in bits.
func gaussianBound(variance float64) float64 {
	return num.Log2(2*math.Pi*math.E*variance) / 2
}

// laplaceEntropy returns the entropy (5) of a Laplacian distribution with this variance, in bits.
func laplaceEntropy(variance float64) float64 {
	return gaussianBound(variance) - num.Log2(math.Pi/math.E)/2
}
