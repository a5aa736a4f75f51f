package dsp

// A convolutionWindow holds the rows that a layer looks at for two rows of outputs, inside a rim of zeros.
type convolutionWindow struct {
	Block
	side, values, width int // of the layer, at a place, and of the picture
}

func newConvolutionWindow(side, values, width int) convolutionWindow {
	stride := (width + side - 1) * values
	return convolutionWindow{Block{make([]int16, (side+1)*stride+PanelWidth), stride}, side, values, width}
}

// advance drops the two oldest rows, and returns the room for two new ones.
func (w convolutionWindow) advance() Block {
	copy(w.Pix, w.Pix[2*w.Stride:(w.side+1)*w.Stride])
	return w.At(w.side/2*w.values, w.side-1)
}

// Reach returns how far from a place lie the inputs that its outputs depend on.
func (n *Net) Reach() (reach int) {
	for _, l := range n.Layers {
		reach += l.Side / 2
	}
	return reach
}

// Convolve runs the net over rows lo to hi of a picture of width×height places, with zeros
// beyond its edges in every layer. The width is a multiple of 4. It gets each row's inputs from
// fill, and hands each row's outputs to use. The outputs do not depend on lo and hi.
func (n *Net) Convolve(width, height, lo, hi int, fill, use func(y int, row []int16)) {
	var windows []convolutionWindow
	for _, l := range n.Layers {
		windows = append(windows, newConvolutionWindow(l.Side, l.In, width))
	}
	outputs := n.Layers[len(n.Layers)-1].Out
	windows = append(windows, newConvolutionWindow(1, outputs, width))
	scratch, reach := new(tiler), n.Reach()
	for newest := lo - reach; newest < hi+reach; newest += 2 {
		y, margin := newest, reach
		wanted := func(y int) bool { return y >= max(lo-margin, 0) && y < min(hi+margin, height) }
		rows := windows[0].advance()
		for k := range 2 {
			row := rows.Row(k, width*n.Layers[0].In)
			clear(row)
			if wanted(y + k) {
				fill(y+k, row)
			}
		}
		for i, l := range n.Layers {
			y -= l.Side / 2 // each layer lags behind the one before it
			margin -= l.Side / 2
			rows = windows[i+1].advance()
			if wanted(y) || wanted(y+1) {
				n.applyToRows(i, rows, windows[i].Block, width, scratch)
			}
			for k := range 2 {
				if !wanted(y + k) {
					clear(rows.Row(k, width*l.Out))
				}
			}
		}
		for k := range 2 {
			if wanted(y + k) {
				use(y+k, rows.Row(k, width*outputs))
			}
		}
	}
}

// applyToRows computes two rows of layer i.
func (n *Net) applyToRows(i int, dst, src Block, width int, scratch *tiler) {
	shape, tiled := n.Layers[i].LayerShape, n.tiled[i]
	for x := 0; x < width; x += 2 * runTiles {
		places, to, from := min(2*runTiles, width-x), dst.At(x*shape.Out, 0), src.At(x*shape.In, 0)
		done := scratch.apply(tiled, shape, to, from, places/2, n.floor(i))
		if !done {
			n.apply(i, to.Pix, from.Pix, places, src.Stride)
			n.apply(i, to.At(0, 1).Pix, from.At(0, 1).Pix, places, src.Stride)
		}
	}
}
