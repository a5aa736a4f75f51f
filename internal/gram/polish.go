package gram

import (
	"slices"

	"gvcsr/internal/kernel"
)

// Polisher improves a support by local moves.
type Polisher struct {
	*Path[float64]
	support                      []int32
	column, u, state, out, zeros []float64
}

// NewPolisher returns one goroutine's scratch space.
func (f *Dictionary) NewPolisher() *Polisher {
	return &Polisher{
		Path:  f.NewPath(),
		u:     f.Vector(),
		out:   f.Vector(),
		zeros: f.Vector(),
		state: kernel.Aligned[float64](2 * f.Stride),
	}
}

// Polish takes up to the given number of moves, each the one that lowers the
// squared error plus price for each atom most: drop an atom, swap one for
// another, or add one. It returns a support that lasts until the next call.
func (p *Polisher) Polish(c0 []float64, support []int32, price float64, moves int) []int32 {
	p.support = append(p.support[:0], support...)
	for ; moves > 0 && len(p.support) > 0; moves-- {
		p.Start(c0)
		for _, j := range p.support {
			p.Add(j)
		}
		drop, add := p.bestMove(price)
		if drop < 0 && add < 0 {
			break
		}
		p.support = append(p.support[:0], p.Index...)
		if drop >= 0 {
			p.support = slices.Delete(p.support, drop, drop+1)
		}
		if add >= 0 {
			p.support = append(p.support, add)
		}
	}
	return p.support
}

// bestMove returns the place in the support to drop and the atom to add, each −1 for none.
func (p *Polisher) bestMove(price float64) (drop int, add int32) {
	drop, add = -1, -1
	saving := 1e-6 * price // less may be rounding error
	j, gain := p.Best()
	if gain-price > saving {
		add, saving = j, gain-price
	}
	for i, a := range p.Coefficients() {
		// Column i of the inverse Gram matrix gives the part of atom i that the others
		// do not span. Dropping the atom is a step of orthogonal least squares in reverse.
		p.column = append(p.column[:0], p.zeros[:p.Len()]...)
		p.column[i] = 1
		p.Solve(p.column)
		kernel.Combine(p.u, p.zeros, p.dict.Gram, p.dict.Stride, p.Index, p.column)
		loss := a * a / p.column[i]
		gain := kernel.Deflate(p.out, p.state, p.deflation.State(), p.u, p.zeros,
			a/p.column[i], -1/p.column[i], Dependent)
		if max(gain, price)-loss > saving {
			drop, add, saving = i, -1, max(gain, price)-loss
			if gain > price {
				add = kernel.Find(p.out, gain)
			}
		}
	}
	return drop, add
}
