package kernel

const (
	tileSignals = 6  // signals that one pass over a panel serves
	panel64     = 32 // atoms in a float64 panel
	panel32     = 64 // atoms in a float32 panel

	// blockSignals keeps a block of signals in the first-level cache beside a panel.
	blockSignals = 8 * tileSignals
)

// pack lays out atoms of length n in panels, each of which holds element 0 of
// width atoms, then element 1, and so on. Zero atoms fill the last panel.
func pack[T float32 | float64](atoms []float64, n, width int) (panels []T, count int) {
	m := len(atoms) / n
	count = (m + width - 1) / width
	panels = Aligned[T](count * width * n)
	for j := range m {
		column := panels[j/width*width*n+j%width:]
		for i, v := range atoms[j*n : (j+1)*n] {
			column[i*width] = T(v)
		}
	}
	return panels, count
}

// Packed is a matrix D laid out for the product DᵀS.
type Packed struct {
	n, stride int
	panels    []float64
}

// Pack copies the columns of D, each of length n, stored one after another.
func Pack(atoms []float64, n int) *Packed {
	panels, count := pack[float64](atoms, n, panel64)
	return &Packed{n: n, stride: count * panel64, panels: panels}
}

// Stride returns the length of a column of the product: M rounded up to a multiple of 32.
func (p *Packed) Stride() int { return p.stride }

// Mul sets dst[k*Stride()+j] to the dot product of atom j and signal k, summed
// from first element to last with FMA, and the padding to zero. The signals lie
// one after another.
func (p *Packed) Mul(dst, signals []float64) {
	n, count := p.n, len(signals)/p.n
	dst = dst[:count*p.stride]
	for lo := 0; lo < count; lo += blockSignals {
		hi := min(count, lo+blockSignals)
		for j := 0; j < p.stride; j += panel64 {
			panel, k := p.panels[j*n:(j+panel64)*n], lo
			for ; k+tileSignals <= hi; k += tileSignals {
				mulTile(dst[k*p.stride+j:], p.stride, signals[k*n:], panel, n)
			}
			for ; k < hi; k++ {
				mulRow(dst[k*p.stride+j:], signals[k*n:], panel, n)
			}
		}
	}
}

func mulTile(dst []float64, stride int, src, panel []float64, n int) {
	if active != plain {
		mulTileSIMD(dst, stride, src, panel, n)
	} else {
		for k := range tileSignals {
			mulRowPlain(dst[k*stride:], src[k*n:], panel, n)
		}
	}
}

func mulRow(dst, src, panel []float64, n int) {
	if active != plain {
		mulRowSIMD(dst, 0, src, panel, n)
	} else {
		mulRowPlain(dst, src, panel, n)
	}
}
