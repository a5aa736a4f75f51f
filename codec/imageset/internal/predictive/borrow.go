package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
)

const (
	slopeBits     = 8
	templateDepth = 3
)

// A loan is a line from the guides to a chroma plane, fitted to the samples that border a
// block (section 7). For an inter block it relates what the references miss of each.
type loan struct {
	made, inter bool
	slopes      [2]int64
	means       [2]int64
	mean        int64 // of this plane
}

// guiding returns a guide's sample, or what the references miss of it.
func (g guide) guiding(x, y int, inter bool) int64 {
	v := g.plane.At(x, y).Pix[0]
	if inter {
		v -= g.moved.At(x, y).Pix[0]
	}
	return int64(v)
}

func (s *site) canBorrow() bool { return s.x > 0 || s.y > 0 }

// loanFor fits the site's loan by ridge regression.
func (p *picture) loanFor(s *site, inter bool) *loan {
	l := &s.loans[entropy.Int(inter)]
	if l.made {
		return l
	}
	own := guide{plane: p.samples}
	if inter {
		own.moved = p.references[0].plane
	}
	var n int64
	var sums [3]int64
	var products [2][3]int64
	add := func(left, top, right, bottom int) {
		for y := top; y < bottom && min(left, top) >= 0; y++ {
			for x := left; x < right; x++ {
				v := [3]int64{2: own.guiding(x, y, inter)}
				for i, g := range p.guides {
					v[i] = g.guiding(x, y, inter)
				}
				for i := range v {
					sums[i] += v[i]
					products[0][i] += v[0] * v[i]
					products[1][i] += v[1] * v[i]
				}
				n++
			}
		}
	}
	add(s.x, s.y-templateDepth, s.x+s.W, s.y)
	add(s.x-templateDepth, s.y, s.x, s.y+s.H)
	covariance := func(i, j int) int64 { return 16 * (n*products[i][j] - sums[i]*sums[j]) / (n * n) }
	ridge := int64(s.step)*int64(s.step)>>13 + 16
	a, b, d := covariance(0, 0)+ridge, covariance(0, 1), covariance(1, 1)+ridge
	solve := func(v int64) int64 { return dsp.Clamp(v<<slopeBits/max(a*d-b*b, 1), -4<<slopeBits, 4<<slopeBits) }
	*l = loan{
		made: true, inter: inter, mean: sums[2] / n, means: [2]int64{sums[0] / n, sums[1] / n},
		slopes: [2]int64{solve(d*covariance(0, 2) - b*covariance(1, 2)), solve(a*covariance(1, 2) - b*covariance(0, 2))},
	}
	lent := p.scratch.lent[entropy.Int(inter)].Block(s.W)
	for y := range s.H {
		for x := range lent.Row(y, s.W) {
			lent.Pix[y*s.W+x] = p.lend(l, s.x+x, s.y+y)
		}
	}
	if !inter {
		p.loadBorrowingEdges(s, l)
	}
	return l
}

// lend returns what the guides add to a sample.
func (p *picture) lend(l *loan, x, y int) int16 {
	sum := int64(1) << (slopeBits - 1)
	for i, g := range p.guides {
		sum += l.slopes[i] * (g.guiding(x, y, l.inter) - l.means[i])
	}
	return int16(dsp.Clamp(sum>>slopeBits, -dsp.White, dsp.White))
}

// loadBorrowingEdges gives the second intra predictor the site's neighbours less what the guides explain.
func (p *picture) loadBorrowingEdges(s *site, l *loan) {
	above, beside := p.reach(s)
	set := func(x, y int) {
		p.scratch.edges.At(x, y).Pix[0] = int16(dsp.Clamp(int(p.samples.At(s.x+x, s.y+y).Pix[0]-p.lend(l, s.x+x, s.y+y)), 0, dsp.White))
	}
	for x := -min(beside, 1); x < above && above > 0; x++ {
		set(x, -1)
	}
	for y := range beside {
		set(-1, y)
	}
	p.borrowing.Load(p.scratch.edges, 0, 0, s.Size, above, beside)
}

// borrow fills dst with b's prediction of what the guides do not explain, plus what they do.
func (p *picture) borrow(dst dsp.Block, s *site, b *block) {
	l, mix := p.loanFor(s, b.inter()), dsp.Mix{A: 1, B: 1, Max: dsp.White}
	if b.inter() {
		p.compensate(dst, s.rect, b.motion, light{})
		mix.Add = int32(l.mean)
	} else {
		p.borrowing.Predict(dst, b.mode)
	}
	dsp.Blend(dst, dst, p.scratch.lent[entropy.Int(b.inter())].Block(s.W), s.Size, mix)
}
