package dsp

// Convolve runs the net over rows lo to hi of a picture of width×height places, with zeros
// beyond its edges in every layer. The width is a multiple of 4. It gets each row's inputs from
// fill, and hands each row's outputs to use. The outputs do not depend on lo and hi.
func (n *Net) Convolve(width, height, lo, hi int, fill, use func(y int, row []int16)) {
	// Each layer keeps the rows that it looks at, the newest last, inside a rim of zeros.
	windows, reach := make([][]int16, len(n.Layers)), 0
	for i, l := range n.Layers {
		windows[i] = make([]int16, l.Side*(width+l.Side-1)*l.In)
		reach += l.Side / 2
	}
	out := make([]int16, width*n.Layers[len(n.Layers)-1].Out)
	newRow := func(i int) []int16 {
		if i == len(windows) {
			return out
		}
		l, window := &n.Layers[i], windows[i]
		kept := copy(window, window[len(window)/l.Side:])
		return window[kept+l.Side/2*l.In:][:width*l.In]
	}
	for newest := lo - reach; newest < hi+reach; newest++ {
		y, margin := newest, reach
		wanted := func() bool { return y >= max(lo-margin, 0) && y < height }
		row := newRow(0)
		clear(row)
		if wanted() {
			fill(y, row)
		}
		for i, l := range n.Layers {
			y -= l.Side / 2 // each layer lags behind the one before it
			margin -= l.Side / 2
			row = newRow(i + 1)
			if wanted() {
				n.apply(i, row, windows[i], width, len(windows[i])/l.Side)
			} else {
				clear(row)
			}
		}
		if wanted() {
			use(y, out)
		}
	}
}
