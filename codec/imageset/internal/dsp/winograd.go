package dsp

import "math"

// Winograd's F(2×2, 3×3) gives a tile of 2×2 places of a 3×3 layer by 16 products for each input, in place of 36:
//
//	4y = Aᵀ[(GgGᵀ) ∘ (BᵀdB)]A
//
// for the weights g and the 4×4 places d around the tile (Lavin and Gray, "Fast algorithms for convolutional neural
// networks", 2016, with their G doubled). All of it is in integers, so it gives the very sums of Panel.Apply unless
// something overflows. Each run of tiles is checked against a bound that rules that out.

const (
	tileTerms = 4 * 4
	// The assembly knows the room for a term's inputs, and takes tileGroup tiles at a time.
	termInputs = 32
	tileGroup  = 4
	// runTiles is as many as stay in the first cache beside a panel's weights.
	runTiles = 2 * tileGroup
)

var doubledG = [4][3]int{{2, 0, 0}, {1, 1, 1}, {1, -1, 1}, {0, 0, 2}}

// A tiledLayer is a 3×3 layer with its weights transformed.
type tiledLayer struct {
	panels []Panel // over the inputs of each term in turn
	// maxSpread bounds the difference of two inputs, zero among them, at which nothing overflows.
	maxSpread int
}

// newTiledLayer returns nil for a layer that must be computed directly.
func newTiledLayer(l *Layer) *tiledLayer {
	if l.Side != 3 || l.In > termInputs || l.In%4 != 0 {
		return nil
	}
	terms := Block{make([]int16, tileTerms*l.In*l.Out), l.Out}
	each := l.In * l.Out // the weights of one tap, and of one term
	sums := make([]int, each)
	for term := range tileTerms {
		clear(sums)
		for tap := range 9 {
			factor := doubledG[term/4][tap/3] * doubledG[term%4][tap%3]
			for i, w := range l.Weights[tap*each:][:each] {
				sums[i] += factor * int(w)
			}
		}
		for i, sum := range sums {
			if Abs(sum) > math.MaxInt16 {
				return nil
			}
			terms.Pix[term*each+i] = int16(sum)
		}
	}
	t := &tiledLayer{maxSpread: l.maxSpread()}
	for first := 0; first < l.Out; first += PanelWidth {
		bias := l.bias(first)
		for k := range bias {
			bias[k] *= 4
		}
		t.panels = append(t.panels, NewPanel(terms.At(first, 0), tileTerms*l.In, bias))
	}
	return t
}

// maxSpread returns the spread of inputs at which a term fits 16 bits, and four times any output's sum fits 32.
// Inputs from −a to b give a sum of at most a + b times the positive weights, or the negative ones.
func (l *Layer) maxSpread() int {
	const room = 1<<29 - math.MaxInt16*One - 1<<WeightBits // beside the bias
	most := math.MaxInt16 / 4
	for k := range l.Out {
		positive, negative := 1, 1
		for i := range l.Inputs() {
			w := int(l.Weights[i*l.Out+k])
			positive, negative = positive+max(w, 0), negative-min(w, 0)
		}
		most = min(most, room/max(positive, negative))
	}
	return most
}

// A tiler owns the scratch space of a run of tiles.
type tiler struct {
	terms    [runTiles * tileTerms * termInputs]int16
	sums     [tileGroup * tileTerms * PanelWidth]int32
	extremes [2 * PanelWidth]int16
}

// apply computes two rows of a rectified or plain layer from four of src, for up to runTiles tiles. It reports false,
// having written nothing, if they must be computed directly. Src must have PanelWidth values to spare at its end.
func (s *tiler) apply(t *tiledLayer, shape LayerShape, dst, src Block, tiles int, floor int16) bool {
	if !vector || t == nil || tiles%tileGroup != 0 {
		return false
	}
	terms := s.terms[:tiles*tileTerms*termInputs]
	spreadSIMD(&terms[0], src.start((2*tiles+2)*shape.In+PanelWidth, 4), &s.extremes[0], tiles, shape.In, src.Stride)
	var least, greatest int16
	for i := range PanelWidth {
		least, greatest = min(least, s.extremes[i]), max(greatest, s.extremes[PanelWidth+i])
	}
	if int(greatest)-int(least) > t.maxSpread {
		return false
	}
	for k := range t.panels {
		p, first := &t.panels[k], dst.At(k*PanelWidth, 0).start((2*tiles-1)*shape.Out+PanelWidth, 2)
		gatherSIMD(first, &terms[0], &p.weights[0], &p.bias[0], &s.sums[0],
			tiles, shape.In, shape.Out, dst.Stride, WeightBits+2, int(floor))
	}
	return true
}
