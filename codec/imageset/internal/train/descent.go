package main

import (
	"context"
	"math"
	"math/rand/v2"

	"gvcsr/internal/par"
)

// A lossFunc returns the loss at the outputs, and sets its slopes, which start as zeros.
type lossFunc func(outputs, slopes grid) float64

// A task is a plan of training. Its result does not depend on the number of jobs.
type task struct {
	// Each step takes so many patches of Width×Height places. A multiple of 4 must be the height or,
	// for a net that looks at one place, the width.
	Patches, Width, Height int
	Steps                  int
	Rate                   float32 // at its peak; it falls to zero in a straight line
	// Draw fills in a patch's inputs, and returns its loss.
	Draw func(random *rand.Rand, inputs grid) lossFunc
}

// Fit trains the net by stochastic gradient descent, and returns the mean loss of a patch over
// the last tenth of the steps.
func (n *floatNet) Fit(ctx context.Context, c task, random *rand.Rand) (float64, error) {
	const warmUp = 40
	shards := make([]*shard, c.Patches)
	losses := make([]float64, c.Patches)
	streams := make([]*rand.Rand, c.Patches)
	for i := range shards {
		shards[i] = n.newShard(c.Width, c.Height)
		streams[i] = rand.New(rand.NewPCG(random.Uint64(), 0))
	}
	optimisers := make([]optimiser, len(n.shapes))
	judged, sum := max(c.Steps/10, 1), 0.0
	for step := range c.Steps {
		err := par.For(ctx, len(shards), func(_, i int) error {
			s := shards[i]
			loss, slopes := c.Draw(streams[i], s.activations[0]), s.slopes[len(n.shapes)]
			s.forward()
			clear(slopes.values)
			losses[i] = loss(s.activations[len(n.shapes)], slopes)
			s.backward()
			return nil
		})
		if err != nil {
			return 0, err
		}
		rate := c.Rate * min(float32(step+1)/warmUp, float32(c.Steps-step)/float32(c.Steps))
		for layer, gradient := range shards[0].gradients {
			for _, s := range shards[1:] {
				for k, v := range s.gradients[layer] {
					gradient[k] += v
				}
			}
			optimisers[layer].update(n, layer, gradient, rate)
		}
		for i := 0; i < len(losses) && step >= c.Steps-judged; i++ {
			sum += losses[i]
		}
	}
	return sum / float64(judged*c.Patches), nil
}

// An optimiser moves a hidden layer's weights along their orthogonalised momentum (Muon; Jordan
// et al., 2024). The rest follows Adam.
type optimiser struct {
	momentum, squares []float32
	seen              float32 // the weight of all steps so far in squares

	direction, next, gram, polynomial []float32
}

func (o *optimiser) update(n *floatNet, layer int, gradient []float32, rate float32) {
	const keep, keepSquares, adamShare, decay = 0.9, 0.99, 0.1, 0.01
	shape, weights := n.shapes[layer], n.weights[layer]
	if o.momentum == nil {
		o.momentum, o.squares = make([]float32, len(weights)), make([]float32, len(weights))
	}
	matrix := shape.Inputs() * shape.Out
	if layer == len(n.shapes)-1 {
		matrix = 0
	}
	o.direction = o.direction[:0]
	o.seen = keepSquares*o.seen + 1 - keepSquares
	for k, g := range gradient {
		// The offset keeps the momentum of a dead unit from decaying into slow subnormal numbers.
		o.momentum[k] = keep*o.momentum[k] + (1-keep)*g + 1e-20
		if k < matrix {
			o.direction = append(o.direction, keep*o.momentum[k]+(1-keep)*g)
			continue
		}
		o.squares[k] = keepSquares*o.squares[k] + (1-keepSquares)*g*g + 1e-12
		weights[k] -= adamShare * rate * o.momentum[k] / float32(math.Sqrt(float64(o.squares[k]/o.seen)))
	}
	if matrix > 0 {
		o.orthogonalise(shape.Inputs(), shape.Out)
		for k, v := range o.direction {
			weights[k] -= rate * (v + decay*weights[k])
		}
	}
	for k, w := range weights {
		if w > maxWeight || w < -maxWeight {
			weights[k] = min(max(w, -maxWeight), maxWeight)
		}
	}
}

// orthogonalise brings the singular values of the direction X near 1, by
// the Newton–Schulz iteration X ← X(a + bG + cG²), where G = XᵀX.
func (o *optimiser) orthogonalise(rows, columns int) {
	const a, b, c = 3.4445, -4.7750, 2.0315
	if o.next == nil {
		o.next = make([]float32, rows*columns)
		o.gram = make([]float32, columns*columns)
		o.polynomial = make([]float32, columns*columns)
	}
	norm := 1e-30
	for _, v := range o.direction {
		norm += float64(v) * float64(v)
	}
	scale := float32(1 / math.Sqrt(norm))
	for k, v := range o.direction {
		o.direction[k] = v * scale
		if v*scale < 1e-9 && v*scale > -1e-9 { // or else its products would be slow subnormal numbers
			o.direction[k] = 0
		}
	}
	for range 5 {
		clear(o.gram)
		accumulate(o.gram, strided{o.direction, 1, columns}, o.direction, columns, rows, columns)
		clear(o.polynomial)
		accumulate(o.polynomial, strided{o.gram, columns, 1}, o.gram, columns, columns, columns)
		for k, g := range o.gram {
			o.polynomial[k] = b*g + c*o.polynomial[k]
		}
		for k := range columns {
			o.polynomial[k*(columns+1)] += a
		}
		clear(o.next)
		accumulate(o.next, strided{o.direction, columns, 1}, o.polynomial, rows, columns, columns)
		o.direction, o.next = o.next, o.direction
	}
}
