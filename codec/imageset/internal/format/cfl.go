package format

import "gvcsr/codec/imageset/internal/dsp"

// Chroma from luma (section 7) predicts a chroma block from the finished planes, its guides. The block's own
// intra mode or reference then predicts only what they leave unexplained.

const (
	cflSlopeBits = 8
	maxCflSlope  = 4 << cflSlopeBits
	cflLines     = 3 // of neighbours that a model is fitted to
)

// A cflModel is a linear map from the guides to a chroma plane. For an inter block it relates what the
// references miss of each.
type cflModel struct {
	fitted, inter bool
	slopes        [2]int64
	means         [2]int64 // of the guides
	mean          int64    // of this plane
}

// CanUseLuma reports whether the site is in chroma, and has neighbours to fit a model to.
func (p *Picture) CanUseLuma() bool { return p.Plane > 0 && (p.Site.X > 0 || p.Site.Y > 0) }

func usesLuma(b *Block) bool { return b.FromLuma }

func (p *Picture) codeFromLumaFlag(c *Coder, b *Block, inter bool) bool {
	return c.Bit(b.FromLuma,
		cflByArea.At(dsp.Int(inter), p.Site.Area(), 0),
		cflByNear.At(dsp.Int(inter), p.Site.Count(usesLuma), 0))
}

func (p *Picture) predictFromLuma(dst dsp.Block, b *Block) {
	s := &p.Site
	kind := dsp.Int(b.Inter())
	model, explained := &s.cfl[kind], p.scratch.fromLuma[kind].Block(s.W)
	if !model.fitted {
		*model = p.fitCfl(b.Inter())
		for y := range s.H {
			row := explained.Row(y, s.W)
			for x := range row {
				row[x] = p.explain(model, s.X+x, s.Y+y)
			}
		}
		if !b.Inter() {
			p.loadUnexplainedEdges(model)
		}
	}
	sum := dsp.Mix{A: 1, B: 1, Max: dsp.White}
	if b.Inter() {
		p.compensate(dst, s.Rect, b.Motion, illumination{})
		sum.Add = int32(model.mean)
	} else {
		p.cflIntra.predict(dst, b.Mode)
	}
	dsp.Blend(dst, dst, explained, s.Size, sum)
}

// fitCfl fits a model to the samples above the site and to its left, by ridge regression.
func (p *Picture) fitCfl(inter bool) cflModel {
	s := &p.Site
	own := guide{plane: p.Samples}
	if inter {
		own.moved = p.References[0].Plane
	}
	// Variables 0 and 1 are the guides, and 2 is this plane.
	var n int64
	var sums [3]int64
	var products [2][3]int64
	above := NewRect(s.X, s.Y-cflLines, s.W, cflLines)
	left := NewRect(s.X-cflLines, s.Y, cflLines, s.H)
	for _, r := range [...]Rect{above, left} {
		if r.X < 0 || r.Y < 0 {
			continue
		}
		for y := r.Y; y < r.Y+r.H; y++ {
			for x := r.X; x < r.X+r.W; x++ {
				v := [3]int64{2: own.sample(x, y, inter)}
				for i, g := range p.guides {
					v[i] = g.sample(x, y, inter)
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

	// The normal equations have the matrix [a b; b d]. The ridge is about the quantiser's noise.
	covariance := func(i, j int) int64 { return 16 * (n*products[i][j] - sums[i]*sums[j]) / (n * n) }
	ridge := int64(s.Step)*int64(s.Step)>>13 + 16
	a, b, d := covariance(0, 0)+ridge, covariance(0, 1), covariance(1, 1)+ridge
	first, second := covariance(0, 2), covariance(1, 2)
	determinant := max(a*d-b*b, 1)
	slope := func(v int64) int64 { return dsp.Clamp(v<<cflSlopeBits/determinant, -maxCflSlope, maxCflSlope) }
	return cflModel{
		fitted: true,
		inter:  inter,
		slopes: [2]int64{slope(d*first - b*second), slope(a*second - b*first)},
		means:  [2]int64{sums[0] / n, sums[1] / n},
		mean:   sums[2] / n,
	}
}

// explain returns what the guides add to a sample.
func (p *Picture) explain(m *cflModel, x, y int) int16 {
	sum := int64(1) << (cflSlopeBits - 1)
	for i, g := range p.guides {
		sum += m.slopes[i] * (g.sample(x, y, m.inter) - m.means[i])
	}
	return int16(dsp.Clamp(sum>>cflSlopeBits, -dsp.White, dsp.White))
}

// loadUnexplainedEdges gives the second intra predictor the site's neighbours, less what the guides explain.
func (p *Picture) loadUnexplainedEdges(m *cflModel) {
	s := &p.Site
	above, beside := p.available()
	set := func(x, y int) {
		rest := p.Samples.At(s.X+x, s.Y+y).Pix[0] - p.explain(m, s.X+x, s.Y+y)
		p.scratch.edges.At(x, y).Pix[0] = min(max(rest, 0), dsp.White)
	}
	if above > 0 && beside > 0 {
		set(-1, -1)
	}
	for x := range above {
		set(x, -1)
	}
	for y := range beside {
		set(-1, y)
	}
	p.cflIntra.load(p.scratch.edges, Rect{Size: s.Size}, above, beside)
}
