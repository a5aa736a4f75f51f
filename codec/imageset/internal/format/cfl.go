package format

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
)

// Chroma from luma (section 7) predicts a chroma block from the finished planes, its guides. The block's own
// intra mode or reference then predicts only what they leave unexplained.

const (
	cflSlopeBits = 8
	maxCflSlope  = 4 << cflSlopeBits
	cflLines     = 3 // of neighbours that a model is fitted to
	cflSamples   = 2 * cflLines * UnitSide
)

var cflOnes = slices.Repeat([]int16{1}, cflSamples)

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
		p.explain(explained, model, s.Rect)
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
	variables := &p.scratch.cflVariables
	n := own.neighbours(variables[2][:], s.Rect, inter)
	line := dsp.Size{W: int(n), H: 1}
	variable := func(i int) dsp.Block { return dsp.Block{Pix: variables[i][:]} }
	var sums [3]int64
	var products [2][3]int64
	sums[2] = dsp.Dot(variable(2), dsp.Block{Pix: cflOnes}, line)
	for i, g := range p.guides {
		g.neighbours(variables[i][:], s.Rect, inter)
		sums[i] = dsp.Dot(variable(i), dsp.Block{Pix: cflOnes}, line)
		products[i][2] = dsp.Dot(variable(i), variable(2), line)
		for j := range i + 1 {
			products[j][i] = dsp.Dot(variable(j), variable(i), line)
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

// neighbours fills dst with the lines above r and to its left that lie in the picture, and returns their number of
// samples. For an inter block they are what the references miss of the guide.
func (g guide) neighbours(dst []int16, r Rect, inter bool) int64 {
	n := 0
	if r.Y > 0 {
		above, to := NewRect(r.X, r.Y-cflLines, r.W, cflLines), dsp.Block{Pix: dst, Stride: r.W}
		dsp.Copy(to, g.view(to, above, inter), above.Size)
		n = cflLines * r.W
	}
	if r.X > 0 {
		var store [CellSide * UnitSide]int16
		left := NewRect(r.X-CellSide, r.Y, CellSide, r.H) // one line more, since the kernels take fours
		from := g.view(dsp.Block{Pix: store[:], Stride: CellSide}, left, inter)
		for y := range r.H {
			*(*[cflLines]int16)(dst[n:]) = [cflLines]int16(from.Pix[y*from.Stride+CellSide-cflLines:])
			n += cflLines
		}
	}
	return int64(n)
}

// explain fills dst with what the guides add to the samples of r.
func (p *Picture) explain(dst dsp.Block, m *cflModel, r Rect) {
	first := p.guides[0].view(dst, r, m.inter)
	second := first // which then has no slope
	if len(p.guides) > 1 {
		second = p.guides[1].view(p.scratch.second.Block(r.W), r, m.inter)
	}
	offset := 1<<(cflSlopeBits-1) - m.slopes[0]*m.means[0] - m.slopes[1]*m.means[1]
	dsp.Blend(dst, first, second, r.Size, dsp.Mix{
		A: int16(m.slopes[0]), B: int16(m.slopes[1]), Add: int32(offset), Shift: cflSlopeBits,
		Min: -dsp.White, Max: dsp.White,
	})
}

// loadUnexplainedEdges gives the second intra predictor the site's neighbours, less what the guides explain.
func (p *Picture) loadUnexplainedEdges(m *cflModel) {
	s := &p.Site
	above, beside := p.available()
	set := func(x, y, w, h int) {
		r, rest := NewRect(s.X+x, s.Y+y, w, h), p.scratch.edges.At(x, y)
		p.explain(rest, m, r)
		dsp.Blend(rest, p.Samples.At(r.X, r.Y), rest, r.Size, dsp.Mix{A: 1, B: -1, Max: dsp.White})
	}
	if above > 0 {
		set(0, -1, above, 1)
	}
	if beside > 0 {
		corner := min(above, 1)
		set(-CellSide, -corner, CellSide, corner+beside) // only the last column is used
	}
	p.cflIntra.load(p.scratch.edges, Rect{Size: s.Size}, above, beside)
}
