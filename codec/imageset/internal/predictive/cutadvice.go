package predictive

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/residual"
)

// CutAdviceInputs is the number of inputs of the adviser on how a node is cut. Its outputs are codeCut's questions.
const CutAdviceInputs = 64

const cutQuestions = 5

// Mixers returns the first feature of each run of mixers' weights, and the feature after it.
func Mixers() [][2]entropy.Feature {
	first, end := residual.Mixers()
	return [][2]entropy.Feature{{first, end}, {cutMixers.At(0, 0, 0), cutMixers.At(cutQuestions, 0, 0)}}
}

// adviseOnCut consults on a node. An edge that enters it from a neighbour, or that
// the reference or the luma has inside it, tends to be cut along.
func (p *picture) adviseOnCut(n node, s surroundings) {
	const one = neural.One
	var store [CutAdviceInputs]int16
	step := int64(p.stepAt(n.x, n.y))
	in := append(store[:0], int16(dsp.Log2(n.W)-3)*one/2, int16(dsp.Log2(n.H)-3)*one/2, int16(n.halvings)*one/2, neural.Flag(n.halvings == 0),
		neural.Flag(n.barred == stacked)-neural.Flag(n.barred == abreast), neural.Flag(p.plane > 0), neural.Flag(len(p.references) > 0), neural.Log(step)-3*one,
		int16(s.lumaAcross)*one/2, int16(s.lumaDown)*one/2, int16(s.topEdges&1)*one, int16(s.topEdges/2)*one, int16(s.leftEdges&1)*one, int16(s.leftEdges/2)*one,
		neural.Flag(n.x&(2*n.W-1) == 0), neural.Flag(n.y&(2*n.H-1) == 0))
	for _, at := range [...][2]int{{n.W / 4, -1}, {3 * n.W / 4, -1}, {-1, n.H / 4}, {-1, 3 * n.H / 4}} {
		if b := p.at(n.x+at[0], n.y+at[1]); b != nil {
			in = append(in, int16(dsp.Log2(b.W)-dsp.Log2(n.W))*one/2, int16(dsp.Log2(b.H)-dsp.Log2(n.H))*one/2, int16(b.density)*one/4, one+neural.Flag(b.inter()))
		} else {
			in = append(in, 0, 0, 0, 0)
		}
	}
	// activity appends the mean changes across and down in a part of a plane.
	activity := func(plane *dsp.Plane, x, y, w, h int) {
		var across, down int64
		for row := 0; row < h && plane != nil && min(x, y) >= 0; row++ {
			line, above := plane.At(x, y).Row(row, w), plane.At(x, y).Row(max(row-1, 0), w)
			for i, v := range line {
				across, down = across+int64(dsp.Abs(v-line[max(i-1, 0)])), down+int64(dsp.Abs(v-above[i]))
			}
		}
		in = append(in, neural.Log(across<<11/(step*int64(w*h))), neural.Log(down<<11/(step*int64(w*h))))
	}
	var inside *dsp.Plane
	if p.plane > 0 {
		inside = p.guides[0].plane
	} else if len(p.references) > 0 {
		inside = p.references[0].plane
	}
	for i := range 4 {
		back := min(i, 1) // so that a change between two quarters counts
		activity(p.samples, n.x+i*n.W/4-back, n.y-3, n.W/4+back, 3)
		activity(p.samples, n.x-3, n.y+i*n.H/4-back, 3, n.H/4+back)
		activity(inside, n.x+i*n.W/4-back, n.y, n.W/4+back, n.H)
		activity(inside, n.x, n.y+i*n.H/4-back, n.W, n.H/4+back)
	}
	p.cutAdviser.Consult(in)
}
