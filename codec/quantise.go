package codec

import (
	"fmt"
	"math"

	"gvcsr/internal/entropy"
	"gvcsr/sparse"
)

// meanStep gives the flat atom of unit norm, whose coefficient is mean × side, the step of the others.
func (p *Patches) meanStep(step float64) float64 { return step / float64(p.Size) }

// quantise hands each patch to write, in raster order. Its slices are reused.
func (p *Patches) quantise(d *sparse.Dictionary, codes *sparse.Codes, step float64, write syntax) error {
	if columns, rows := p.grid(); len(p.Means) != columns*rows {
		return fmt.Errorf("%d means for %d patches", len(p.Means), columns*rows)
	}
	if err := codes.Check(d.M(), len(p.Means)); err != nil {
		return err
	}
	var next patch
	for k, mean := range p.Means {
		dc, ok := nearestLevel(mean, p.meanStep(step))
		atoms, values := codes.At(k)
		next = patch{dc, next.index[:0], next.level[:0]}
		for i, v := range values {
			q, fits := nearestLevel(v, step)
			ok = ok && fits
			if q != 0 {
				next.index, next.level = append(next.index, atoms[i]), append(next.level, q)
			}
		}
		if !ok {
			return fmt.Errorf("patch %d: a value is too large for the quantiser step %g", k, step)
		}
		write(k, &next)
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
