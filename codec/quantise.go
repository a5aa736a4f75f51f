package codec

import (
	"fmt"
	"math"

	"gvcsr/internal/entropy"
	"gvcsr/sparse"
)

// quantise hands each patch's levels to emit, in raster order and without the zeros. The slices are reused.
func (p *Patches) quantise(
	d *sparse.Dictionary, codes *sparse.Codes, step float64, emit func(k int, mean int32, index, level []int32),
) error {
	if columns, rows := p.grid(); len(p.Means) != columns*rows {
		return fmt.Errorf("%d means for %d patches", len(p.Means), columns*rows)
	}
	if err := codes.Check(d.M(), len(p.Means)); err != nil {
		return err
	}
	var index, level []int32
	for k, mean := range p.Means {
		dc, ok := nearestLevel(mean, p.meanStep(step))
		atoms, values := codes.At(k)
		index, level = index[:0], level[:0]
		for i, v := range values {
			q, fits := nearestLevel(v, step)
			ok = ok && fits
			if q != 0 {
				index, level = append(index, atoms[i]), append(level, q)
			}
		}
		if !ok {
			return fmt.Errorf("patch %d: a value is too large for the quantiser step %g", k, step)
		}
		emit(k, dc, index, level)
	}
	return nil
}

// nearestLevel keeps levels within half the coder's range, so that differences fit too.
func nearestLevel(v, step float64) (level int32, ok bool) {
	q := math.Round(v / step)
	if !(math.Abs(q) <= entropy.MaxMagnitude/2) {
		return 0, false
	}
	return int32(q), true
}
