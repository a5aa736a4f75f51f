package dsp

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"
)

const (
	// One is the activation that stands for 1.
	One = 1 << 8
	// WeightBits is the number of fractional bits in a weight and in a bias.
	WeightBits = 12
)

// A LayerShape is that of a layer. It looks at Side×Side places, 1 or 3 a side, with In values
// each. In is a multiple of 4, and Out of PanelWidth.
type LayerShape struct{ Side, In, Out int }

// Inputs returns the number of values that an output weighs.
func (s LayerShape) Inputs() int { return s.Side * s.Side * s.In }

// A Layer has a row of Out weights for each input, and then a row of biases.
type Layer struct {
	LayerShape
	Weights []int16
}

// A Net is a stack of layers with a rectifier between each two. A [Runner] applies it to one vector, and
// [Net.Convolve] to a picture. The nil Net stands for one that is not in use.
type Net struct {
	Layers []Layer
	panels [][]Panel
	tiled  []*tiledLayer // nil where a layer has no such form
}

// NewNet returns the net of the given layers.
func NewNet(layers []Layer) *Net {
	n := &Net{layers, make([][]Panel, len(layers)), make([]*tiledLayer, len(layers))}
	for i, l := range layers {
		all := Block{Pix: l.Weights, Stride: l.Out}
		for first := 0; first < l.Out; first += PanelWidth {
			n.panels[i] = append(n.panels[i], NewPanel(all.At(first, 0), l.Inputs(), l.bias(first)))
		}
		n.tiled[i] = newTiledLayer(&l)
	}
	return n
}

// bias returns what the sums of a panel's outputs start from, which also rounds them.
func (l *Layer) bias(first int) (bias [PanelWidth]int32) {
	for k, b := range l.Weights[l.Inputs()*l.Out+first:][:len(bias)] {
		bias[k] = int32(b)*One + 1<<(WeightBits-1)
	}
	return bias
}

// Bytes returns the file of n: each layer's shape, and then its weights.
func (n *Net) Bytes() []byte {
	var words []int16
	for _, l := range n.Layers {
		words = append(words, int16(l.Side), int16(l.In), int16(l.Out))
		words = append(words, l.Weights...)
	}
	return Bytes(words)
}

// ParseNet undoes Net.Bytes.
func ParseNet(data []byte) (*Net, error) {
	words := Words(data)
	var layers []Layer
	for len(words) > 3 {
		s := LayerShape{int(words[0]), int(words[1]), int(words[2])}
		end := 3 + (s.Inputs()+1)*s.Out
		if min(s.Side, s.In, s.Out) < 1 || s.Out%PanelWidth != 0 || end > len(words) {
			break
		}
		layers = append(layers, Layer{s, words[3:end]})
		words = words[end:]
	}
	if len(words) > 0 || len(layers) == 0 {
		return nil, errors.New("the network's layers do not fill its file")
	}
	return NewNet(layers), nil
}

// ReadNet parses a file of a folder. It returns nil if there is no such file.
func ReadNet(folder fs.FS, name string) (*Net, error) {
	data, err := fs.ReadFile(folder, name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	net, err := ParseNet(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return net, nil
}

// Words returns the little-endian 16-bit integers of a file.
func Words(data []byte) []int16 {
	words := make([]int16, len(data)/2)
	for i := range words {
		words[i] = int16(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return words
}

// Bytes undoes Words.
func Bytes(words []int16) (data []byte) {
	for _, w := range words {
		data = binary.LittleEndian.AppendUint16(data, uint16(w))
	}
	return data
}

// floor returns the least output of layer i. All layers but the last are rectified.
func (n *Net) floor(i int) int16 {
	if i == len(n.Layers)-1 {
		return math.MinInt16
	}
	return 0
}

// apply computes layer i for count places.
func (n *Net) apply(i int, dst, src []int16, count, rowStride int) {
	l, floor := &n.Layers[i], n.floor(i)
	window := Window{Rows: l.Side, RowStride: rowStride, Length: l.Side * l.In}
	for k := range n.panels[i] {
		n.panels[i][k].Apply(Block{dst[k*PanelWidth:], l.Out}, Block{src, l.In}, count, window, WeightBits, floor)
	}
}

// A Runner holds the activations of a net whose layers look at one place.
type Runner struct {
	net *Net
	out [][]int16
}

// NewRunner returns nil for the nil Net.
func (n *Net) NewRunner() *Runner {
	if n == nil {
		return nil
	}
	r := &Runner{net: n}
	for _, l := range n.Layers {
		r.out = append(r.out, make([]int16, l.Out))
	}
	return r
}

// Run returns the outputs for the given inputs. They hold until the next call.
func (r *Runner) Run(in []int16) []int16 {
	for i, out := range r.out {
		r.net.apply(i, out, in, 1, 0)
		in = out
	}
	return in
}

// Log compresses a count of sixteenths into an input: about ½·log₂(1 + v/16), for v ≥ 0.
// It is exact at powers of two, and straight between them.
func Log[T int | int32 | int64](v T) int16 {
	shifted := int64(v) + 16
	octave := int64(Log2(shifted) & 63)
	return int16((octave-5)*One/2 + shifted*(One/2)>>octave)
}

// SignedLog is Log of the magnitude, with the sign of v.
func SignedLog[T int | int32 | int64](v T) int16 { return Log(Abs(v)) * int16(int64(v)>>63|1) }

// Flag returns the input for a fact that holds or not.
func Flag(holds bool) int16 {
	if holds {
		return One
	}
	return 0
}
