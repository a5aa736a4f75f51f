package main

import (
	"gvcsr/codec/imageset/internal/dsp"
	"math"
	"math/rand/v2"
)

const (
	weightScale = 1 << dsp.WeightBits
	maxWeight   = float32(math.MaxInt16) / weightScale
)

// A floatNet is a dsp.Net in float32, for training.
type floatNet struct {
	shapes  []dsp.LayerShape
	weights [][]float32 // laid out as a dsp.Layer's
}

// newFloatNet returns start in floats or, if that is nil, a random net of the given shapes (He et al., ICCV 2015).
func newFloatNet(start *dsp.Net, shapes []dsp.LayerShape, random *rand.Rand) *floatNet {
	n := new(floatNet)
	if start != nil {
		for _, l := range start.Layers {
			weights := make([]float32, len(l.Weights))
			for i, w := range l.Weights {
				weights[i] = float32(w) / weightScale
			}
			n.shapes = append(n.shapes, l.LayerShape)
			n.weights = append(n.weights, weights)
		}
		return n
	}
	n.shapes = shapes
	for i, s := range shapes {
		weights, reach := make([]float32, (s.Inputs()+1)*s.Out), math.Sqrt(6/float64(s.Inputs()))
		if i == len(shapes)-1 {
			reach /= 32 // so that the net starts by saying little
		}
		for k := range s.Inputs() * s.Out {
			weights[k] = float32((2*random.Float64() - 1) * reach)
		}
		n.weights = append(n.weights, weights)
	}
	return n
}

// rounded returns the net in integers.
func (n *floatNet) rounded() *dsp.Net {
	layers := make([]dsp.Layer, len(n.shapes))
	for i, weights := range n.weights {
		layers[i].LayerShape = n.shapes[i]
		for _, w := range weights {
			layers[i].Weights = append(layers[i].Weights, int16(math.Round(float64(w)*weightScale)))
		}
	}
	return dsp.NewNet(layers)
}

// A grid holds some values at each place of a patch. If the net looks at neighbouring places,
// a rim of zeros surrounds the patch, and one column of it serves both sides.
type grid struct {
	values              []float32
	depth, pitch, first int
}

// At returns the values of one place.
func (g grid) At(x, y int) []float32 { return g.values[(g.first+y*g.pitch+x)*g.depth:][:g.depth] }

// Set sets the values of one place from integer activations.
func (g grid) Set(x, y int, activations []int16) {
	to := g.At(x, y)
	for i := range to {
		to[i] = float32(activations[i]) / dsp.One
	}
}

// window returns the matrix whose rows are one row of the neighbourhood of each place.
func (g grid) window(side, row int) strided {
	return strided{g.values[(g.first+(row-side/2)*g.pitch-side/2)*g.depth:], g.depth, 1}
}

// A shard works out the gradient on one patch.
type shard struct {
	*floatNet
	width, height, places int
	activations, slopes   []grid // before each layer, and after the last
	gradients             [][]float32
	mirrored              []float32
}

func (n *floatNet) newShard(width, height int) *shard {
	rim := n.shapes[0].Side / 2
	s := &shard{floatNet: n, width: width, height: height, places: (width + rim) * height}
	newGrid := func(depth int) grid {
		first := rim * (width + rim + 1)
		return grid{make([]float32, (s.places+2*first)*depth), depth, width + rim, first}
	}
	s.activations, s.slopes = []grid{newGrid(n.shapes[0].In)}, []grid{{}}
	for i, shape := range n.shapes {
		s.activations = append(s.activations, newGrid(shape.Out))
		s.slopes = append(s.slopes, newGrid(shape.Out))
		s.gradients = append(s.gradients, make([]float32, len(n.weights[i])))
	}
	return s
}

// body returns the values of all places, with the rim's column among them.
func (s *shard) body(g grid) []float32 { return g.values[g.first*g.depth:][:s.places*g.depth] }

func (s *shard) forward() {
	for i, l := range s.shapes {
		to, run := s.activations[i+1], l.Side*l.In
		out := s.body(to)
		for filled := copy(out, s.weights[i][l.Inputs()*l.Out:]); filled < len(out); {
			filled += copy(out[filled:], out[:filled])
		}
		for row := range l.Side {
			accumulate(out, s.activations[i].window(l.Side, row), s.weights[i][row*run*l.Out:], s.places, run, l.Out)
		}
		if i < len(s.shapes)-1 {
			for k, v := range out { // the rectifier, without a branch
				out[k] = math.Float32frombits(math.Float32bits(v) &^ uint32(int32(math.Float32bits(v))>>31))
			}
		}
		for y := 0; y < s.height && to.pitch > s.width; y++ {
			clear(to.At(s.width, y))
		}
	}
}

// backward sets the gradients from the slopes of the loss at the outputs.
func (s *shard) backward() {
	for i := len(s.shapes) - 1; i >= 0; i-- {
		l, slopes, gradient := s.shapes[i], s.body(s.slopes[i+1]), s.gradients[i]
		clear(gradient)
		run := l.Side * l.In
		for row := range l.Side {
			in := s.activations[i].window(l.Side, row)
			accumulate(gradient[row*run*l.Out:], strided{in.values, 1, in.down}, slopes, run, s.places, l.Out)
		}
		bias := gradient[l.Inputs()*l.Out:]
		for at := 0; at < len(slopes); at += len(bias) {
			for k, v := range slopes[at:][:len(bias)] {
				bias[k] += v
			}
		}
		if i > 0 {
			s.passBack(i)
		}
	}
}

// passBack sets the slopes before layer i, by the layer's mirror image.
func (s *shard) passBack(i int) {
	l, taps := s.shapes[i], s.shapes[i].Side*s.shapes[i].Side
	s.mirrored = s.mirrored[:0]
	for tap := taps - 1; tap >= 0; tap-- {
		for out := range l.Out {
			for in := range l.In {
				s.mirrored = append(s.mirrored, s.weights[i][(tap*l.In+in)*l.Out+out])
			}
		}
	}
	before, run := s.body(s.slopes[i]), l.Side*l.Out
	clear(before)
	for row := range l.Side {
		accumulate(before, s.slopes[i+1].window(l.Side, row), s.mirrored[row*run*l.In:], s.places, run, l.In)
	}
	for k, v := range s.body(s.activations[i])[:len(before)] { // none passes where the rectifier gave 0
		before[k] = math.Float32frombits(math.Float32bits(before[k]) & uint32(-int32(math.Float32bits(v))>>31))
	}
}
