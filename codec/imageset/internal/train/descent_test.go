package main

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/sparse"
)

var shapes = []dsp.LayerShape{{Side: 3, In: 4, Out: 16}, {Side: 3, In: 16, Out: 16}, {Side: 1, In: 16, Out: 16}}

const side = 8

// drawEdges asks for the magnitude of the difference between a place and the one above it.
func drawEdges(random *rand.Rand, in grid) lossFunc {
	for i := range side * side {
		in.At(i%side, i/side)[0] = float32(random.NormFloat64())
	}
	return func(out, slopes grid) (loss float64) {
		for i := side; i < side*side; i++ {
			x, y := i%side, i/side
			miss := out.At(x, y)[0] - float32(math.Abs(float64(in.At(x, y)[0]-in.At(x, y-1)[0])))
			slopes.At(x, y)[0], loss = miss, loss+float64(miss*miss)/2
		}
		return loss
	}
}

func TestGradientsAreTheSlopesOfTheLoss(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	s := newFloatNet(nil, shapes, random).newShard(side, side)
	for k := range s.weights[2] {
		s.weights[2][k] *= 32
	}
	loss := drawEdges(random, s.activations[0])
	measure := func() float64 { s.forward(); return loss(s.activations[3], s.slopes[3]) }
	measure()
	s.backward()
	for layer, weights := range s.weights {
		// Along the gradient itself, so that every term counts and rounding does not.
		gradient, norm := s.gradients[layer], 0.0
		for _, g := range gradient {
			norm += float64(g * g)
		}
		const h = 1e-3
		move := func(by float64) float64 {
			for k, g := range gradient {
				weights[k] += g * float32(by/math.Sqrt(norm))
			}
			return measure()
		}
		slope := (move(h) - move(-2*h)) / (2 * h)
		if math.Abs(slope/math.Sqrt(norm)-1) > 0.01 {
			t.Errorf("layer %d: the loss has the slope %.3f, not %.3f", layer, slope, math.Sqrt(norm))
		}
		move(h)
	}
}

func TestFitLearnsWithAnyJobs(t *testing.T) {
	var nets []*dsp.Net
	for _, jobs := range []int{1, 3} {
		random := rand.New(rand.NewPCG(2, 2))
		net := newFloatNet(nil, shapes, random)
		edges := task{Patches: 3, Width: side, Height: side, Steps: 200, Rate: 0.03, Draw: drawEdges}
		loss, err := net.Fit(sparse.WithJobs(t.Context(), jobs), edges, random)
		if untrained := float64(side * (side - 1)); err != nil || loss > untrained/50 {
			t.Errorf("the loss fell from about %.0f to %.2f: %v", untrained, loss, err)
		}
		nets = append(nets, net.rounded())
	}
	if !reflect.DeepEqual(nets[0], nets[1]) {
		t.Error("the net depends on the jobs")
	}
}

func TestAccumulateEqualsItsLoop(t *testing.T) {
	const rows, inner, columns = 8, 101, 32
	random := rand.New(rand.NewPCG(3, 3))
	values := make([]float32, inner*columns)
	for i := range values {
		values[i] = float32(random.IntN(99) - 49) // whole, so that no rounding arises
	}
	for _, a := range []strided{{values, inner, 1}, {values, 1, 20}} {
		got, want := make([]float32, rows*columns+1), make([]float32, rows*columns+1)
		accumulate(got, a, values, rows, inner, columns)
		accumulateGo(want, a, values, rows, inner, columns)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("strides %d and %d give another product", a.down, a.across)
		}
	}
}
