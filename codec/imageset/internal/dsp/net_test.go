package dsp

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func randomNet(random *rand.Rand, shapes ...LayerShape) *Net {
	var layers []Layer
	for _, s := range shapes {
		l := Layer{s, make([]int16, (s.Inputs()+1)*s.Out)}
		for i := range l.Weights {
			l.Weights[i] = int16(random.IntN(1601) - 800)
		}
		layers = append(layers, l)
	}
	return NewNet(layers)
}

// literal computes a net in reals, over a picture of the given width.
func literal(n *Net, values []float64, width int) []float64 {
	for i, l := range n.Layers {
		places := len(values) / l.In
		next := make([]float64, places*l.Out)
		for at := range next {
			place, k := at/l.Out, at%l.Out
			sum := float64(l.Weights[l.Inputs()*l.Out+k]) * One
			for j := range l.Inputs() {
				x, y := place%width+j/l.In%l.Side-l.Side/2, place/width+j/l.In/l.Side-l.Side/2
				if x >= 0 && x < width && y >= 0 && y < places/width {
					sum += float64(l.Weights[j*l.Out+k]) * values[(y*width+x)*l.In+j%l.In]
				}
			}
			next[at] = sum / (1 << WeightBits)
			if i < len(n.Layers)-1 {
				next[at] = max(next[at], 0)
			}
		}
		values = next
	}
	return values
}

func inputs(random *rand.Rand, n int) (whole []int16, reals []float64) {
	for range n {
		v := random.IntN(1001) - 500
		whole, reals = append(whole, int16(v)), append(reals, float64(v))
	}
	return whole, reals
}

func checkClose(t *testing.T, got []int16, want []float64) {
	t.Helper()
	for i, v := range got {
		if math.Abs(float64(v)-want[i]) > 3 {
			t.Fatalf("output %d is %d, want %.1f", i, v, want[i])
		}
	}
}

func TestRunIsTheNetInReals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	net := randomNet(random, LayerShape{1, 20, 32}, LayerShape{1, 32, 16})
	whole, reals := inputs(random, 20)
	checkClose(t, net.NewRunner().Run(whole), literal(net, reals, 1))
}

func TestConvolveIsTheNetInRealsInAnyBands(t *testing.T) {
	const width, height = 8, 11
	random := rand.New(rand.NewPCG(2, 2))
	net := randomNet(random, LayerShape{3, 4, 16}, LayerShape{3, 16, 16}, LayerShape{1, 16, 16})
	whole, reals := inputs(random, width*height*4)
	want := literal(net, reals, width)
	for _, band := range []int{1, 4, height} {
		next := 0
		for lo := 0; lo < height; lo += band {
			fill := func(y int, row []int16) { copy(row, whole[y*len(row):]) }
			net.Convolve(width, height, lo, min(lo+band, height), fill, func(y int, row []int16) {
				checkClose(t, row, want[y*len(row):])
				if y == next {
					next++
				}
			})
		}
		if next != height {
			t.Errorf("bands of %d gave %d rows in order", band, next)
		}
	}
}

// Inputs of the weights' signs give the largest sums, so the bound on them is met from both sides.
func TestTilesEqualDirectSumsForAnyInputs(t *testing.T) {
	const width, in, out = 2 * runTiles, 20, 32
	random := rand.New(rand.NewPCG(4, 4))
	layer := randomNet(random, LayerShape{3, in, out}).Layers[0]
	for i := range layer.Weights {
		layer.Weights[i] *= 4
	}
	net := NewNet([]Layer{layer})
	src, scratch := newConvolutionWindow(3, in, width), new(tiler)
	bound := net.tiled[0].maxSpread
	for _, spread := range []int{300, bound, bound + 1, bound * 5 / 4, math.MaxInt16} {
		for _, least := range []int{0, -spread / 2, -spread} {
			for i := range src.Pix {
				src.Pix[i] = int16(least + random.IntN(spread+1))
			}
			for i := range layer.Inputs() {
				src.Pix[i/(3*in)*src.Stride+i%(3*in)] = int16(least + spread*Int(layer.Weights[i*out] > 0))
			}
			got, want := Block{make([]int16, 2*width*out), width * out}, make([]int16, 2*width*out)
			if scratch.apply(net.tiled[0], layer.LayerShape, got, src.Block, runTiles, 0) != (vector && spread <= bound) {
				t.Errorf("a spread of %d took the wrong way, with a bound of %d", spread, bound)
			}
			net.applyToRows(0, got, src.Block, width, scratch)
			for y := range 2 {
				net.apply(0, want[y*got.Stride:], src.At(0, y).Pix, width, src.Stride)
			}
			if !slices.Equal(got.Pix, want) {
				t.Errorf("inputs from %d to %d give other outputs", least, least+spread)
			}
		}
	}
}

func TestTilesAreTheSameWithoutAVX512(t *testing.T) {
	defer func(was int) { active = was }(active)
	active = 0
	TestTilesEqualDirectSumsForAnyInputs(t)
}

func TestParseNetUndoesBytes(t *testing.T) {
	net := randomNet(rand.New(rand.NewPCG(3, 3)), LayerShape{3, 4, 16}, LayerShape{1, 16, 32})
	data := net.Bytes()
	if got, err := ParseNet(data); err != nil || !reflect.DeepEqual(got, net) {
		t.Errorf("got another net: %v", err)
	}
	if _, err := ParseNet(data[:len(data)-2]); err == nil {
		t.Error("a cut file was accepted")
	}
}

func TestLog(t *testing.T) {
	for v := int64(0); v < 1<<50; v += 1 + v/3 {
		got, want := float64(Log(v))/One, math.Log2(1+float64(v)/16)/2
		if math.Abs(got-want) > 0.05 || SignedLog(-v) != -Log(v) {
			t.Errorf("Log(%d) is %.3f, want %.3f", v, got, want)
		}
	}
}
