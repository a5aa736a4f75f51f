package dsp

import "math"

// PanelWidth is the number of a layer's outputs that are computed together.
const PanelWidth = 16

// lanes gives the output that each 32-bit lane sums. Packing them restores the order.
var lanes = [PanelWidth]int{0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15}

// A Panel holds the weights of PanelWidth outputs, two inputs at a time.
type Panel struct {
	weights []int16
	bias    [PanelWidth]int32
}

// NewPanel takes the first PanelWidth columns of weights, a row for each of an even number of inputs.
func NewPanel(weights Block, inputs int, bias [PanelWidth]int32) Panel {
	p := Panel{weights: make([]int16, inputs*PanelWidth)}
	for lane, output := range lanes {
		p.bias[lane] = bias[output]
		for i := range inputs {
			p.weights[i&^1*PanelWidth+2*lane+i&1] = weights.Pix[i*weights.Stride+output]
		}
	}
	return p
}

// A Window says where the inputs of a place lie: in Rows runs of an even Length, RowStride apart.
type Window struct{ Rows, RowStride, Length int }

// Apply sets row i of dst, for each i below count, to the bias plus the weighted sum of the window
// at row i of src, shifted right, saturated and no less than floor. Count is 1 or a multiple of 4.
func (p *Panel) Apply(dst, src Block, count int, w Window, shift int, floor int16) {
	if !vector {
		p.applyGo(dst, src, count, w, shift, floor)
		return
	}
	_ = p.weights[w.Rows*w.Length*PanelWidth-1]
	span := (w.Rows-1)*w.RowStride + w.Length
	if count == 1 {
		denseOneSIMD(dst.start(PanelWidth, 1), src.start(span, 1), &p.weights[0], &p.bias[0],
			1, 0, 0, w.Rows, w.RowStride, w.Length, shift, int(floor))
		return
	}
	count = (count + 3) &^ 3
	denseFourSIMD(dst.start(PanelWidth, count), src.start(span, count), &p.weights[0], &p.bias[0],
		count, dst.Stride, src.Stride, w.Rows, w.RowStride, w.Length, shift, int(floor))
}

func (p *Panel) applyGo(dst, src Block, count int, w Window, shift int, floor int16) {
	for place := range count {
		sums, weights := p.bias, p.weights
		for row := range w.Rows {
			in := src.Pix[place*src.Stride+row*w.RowStride:][:w.Length]
			for ; len(in) > 1; in, weights = in[2:], weights[2*PanelWidth:] {
				a, b, pairs := int32(in[0]), int32(in[1]), (*[2 * PanelWidth]int16)(weights)
				for lane := 0; lane < PanelWidth && a|b != 0; lane++ {
					sums[lane] += a*int32(pairs[2*lane]) + b*int32(pairs[2*lane+1])
				}
			}
		}
		for lane, output := range lanes {
			dst.Pix[place*dst.Stride+output] = int16(Clamp(sums[lane]>>shift, int32(floor), math.MaxInt16))
		}
	}
}
