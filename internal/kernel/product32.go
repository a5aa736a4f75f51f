package kernel

// Packed32 is Packed in float32.
type Packed32 struct {
	n, stride int
	panels    []float32
}

// Pack32 is Pack, and rounds the atoms.
func Pack32(atoms []float64, n int) *Packed32 {
	panels, count := pack[float32](atoms, n, panel32)
	return &Packed32{n: n, stride: count * panel32, panels: panels}
}

// Stride returns the length of a column of the product: M rounded up to a multiple of 64.
func (p *Packed32) Stride() int { return p.stride }

// Mul is that of Packed. The signals should be few enough for the first-level cache.
func (p *Packed32) Mul(dst, signals []float32) {
	n, count := p.n, len(signals)/p.n
	dst = dst[:count*p.stride]
	for j := 0; j < p.stride; j += panel32 {
		panel := p.panels[j*n : (j+panel32)*n]
		for k := 0; k < count; k++ {
			switch out, in := dst[k*p.stride+j:], signals[k*n:]; {
			case active == plain:
				clear(out[:panel32])
				for i, v := range in[:n] {
					axpy32Plain(v, panel[i*panel32:][:panel32], out)
				}
			case k+tileSignals <= count:
				mulTile32SIMD(out, p.stride, in, panel, n)
				k += tileSignals - 1
			default:
				mulRow32SIMD(out, 0, in, panel, n)
			}
		}
	}
}

// Narrow sets dst to scale·x, rounded to float32.
func Narrow(dst []float32, x []float64, scale float64) {
	dst = dst[:len(x)]
	if active != plain {
		narrowSIMD(dst, x, scale)
	}
	for i := vectorPart(len(x)); i < len(x); i++ {
		dst[i] = float32(x[i] * scale)
	}
}
