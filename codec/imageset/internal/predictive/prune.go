package predictive

import (
	"cmp"
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	// CutInputs is the number of inputs of the network that gives each cut's odds of winning.
	CutInputs = 64
	// exploringOdds stands in for an effort's cutOdds while the trainer gathers examples.
	exploringOdds = -11 * neural.One / 2
)

// promising appends the cuts of n that are worth a search, the likeliest first. The
// leaf that covers n whole, at the given cost, has just been rebuilt.
func (e *search) promising(cuts []cut, inputs *[CutInputs]int16, n node, leaf *block, cost, budget int64) []cut {
	exploring := e.lessons != nil && e.lessons.Cuts != nil
	for c := quarters; c < cutKinds; c++ {
		if n.allows(c) {
			cuts = append(cuts, c)
		}
	}
	if len(cuts) == 0 {
		return nil
	}
	if e.pruner == nil && !exploring {
		return slices.DeleteFunc(cuts, func(c cut) bool { return e.ruledOut(c, n, leaf, cost, budget) })
	}
	e.describe(inputs[:0], n, leaf, cost, budget)
	if e.pruner == nil {
		return cuts
	}
	odds, least := e.pruner.Run(inputs[:]), e.cutOdds
	if exploring {
		least = exploringOdds
	}
	cuts = slices.DeleteFunc(cuts, func(c cut) bool { return odds[c] < least })
	slices.SortStableFunc(cuts, func(a, b cut) int { return cmp.Compare(odds[b], odds[a]) })
	return cuts
}

// ruledOut holds the rules of thumb that serve without the network.
func (e *search) ruledOut(c cut, n node, leaf *block, cost, budget int64) bool {
	// A block that needs no residual is divided only while it is square and far from perfect.
	settled := !leaf.residual.Coded() && (n.halvings > 0 || cost < e.lambda*int64(n.W*n.H)*entropy.OneBit/8)
	return settled || exceeds(cost, 105, budget) || c > abreast || n.halvings == maxHalvings-1
}

// describe appends the inputs of the network.
func (e *search) describe(in []int16, n node, leaf *block, cost, budget int64) {
	const one = neural.One
	bit := e.lambda * entropy.OneBit
	source, rebuilt, predicted := e.source.At(n.x, n.y), e.samples.At(n.x, n.y), e.prediction.Block(n.W)
	distortion := dsp.SSE(source, rebuilt, n.Size) << residual.ErrorShift
	around := e.surroundings(n)
	in = append(in, int16(dsp.Log2(n.W)-3)*one/2, int16(dsp.Log2(n.H)-3)*one/2, int16(n.halvings)*one/2, neural.Flag(n.halvings == 0),
		neural.Flag(e.plane > 0), neural.Flag(leaf.inter()), neural.Flag(leaf.merge > 0 || leaf.borrows), neural.Flag(leaf.residual.Coded()),
		neural.Log(cost/bit), neural.Log(16*distortion/bit), neural.Log(16*max(cost-distortion, 0)/bit), int16(leaf.density)*one/4,
		neural.SignedLog(dsp.Clamp((budget-cost)/bit, -1024, 1024)*4), int16(min(max(budget, 0), 2*cost)*one*4/cost-4*one),
		int16(around.across)*one/2, int16(around.down)*one/2, int16(around.busy)*one/4, int16(around.lumaAcross)*one/2, int16(around.lumaDown)*one/2,
		neural.Flag(leaf.heading.Directional()), neural.Flag(leaf.origin() == residual.Sideways)-neural.Flag(leaf.origin() == residual.Downwards),
		neural.Flag(leaf.residual.Basis != transform.Cosine), neural.Flag(n.barred == stacked)-neural.Flag(n.barred == abreast), neural.Flag(len(e.references) > 0))

	// Five measures, in each quarter of the rows and in each quarter of the columns.
	var sums [5][8]int64
	shiftX, shiftY := dsp.Log2(n.W)-2, dsp.Log2(n.H)-2
	for y := range n.H {
		own, above, got, guess := source.Row(y, n.W), source.Row(max(y-1, 0), n.W), rebuilt.Row(y, n.W), predicted.Row(y, n.W)
		for part := range 4 {
			var v [len(sums)]int32
			for x := part << shiftX; x < (part+1)<<shiftX; x++ {
				miss, left := int32(own[x]-guess[x]), int32(own[x]-got[x])
				v[0] += miss * miss
				v[1] += left * left
				v[2] += int32(dsp.Abs(own[x] - own[max(x-1, 0)]))
				v[3] += int32(dsp.Abs(own[x] - above[x]))
				v[4] += miss
			}
			for k := range v {
				sums[k][y>>shiftY] += int64(v[k])
				sums[k][4+part] += int64(v[k])
			}
		}
	}
	for k, strips := range sums {
		var total int64
		for i, sum := range strips {
			if strips[i] = dsp.Abs(sum) << 12 / int64(e.site.step); k < 2 {
				strips[i] = sum << (residual.ErrorShift + 4) / bit
			}
			total += strips[i]
		}
		// The first strip carries the level, and the others their contrast with it.
		level := neural.Log(total / 8)
		in = append(in, level/2)
		for _, v := range strips[1:] {
			in = append(in, 2*(neural.Log(v)-level))
		}
	}
}
