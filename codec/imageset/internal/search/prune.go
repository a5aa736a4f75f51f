package search

import (
	"cmp"
	_ "embed"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
)

// The pruner is a network that gives each split's odds of winning. It is no part of the format.
var (
	//go:embed pruner.bin
	prunerFile []byte

	builtinPruner = sync.OnceValue(func() *dsp.Net {
		net, err := dsp.ParseNet(prunerFile)
		if err != nil {
			panic("the built-in pruner is damaged: " + err.Error())
		}
		return net
	})
)

const (
	// PrunerInputs is the number of the pruner's inputs.
	PrunerInputs = 64
	// exploringOdds stands in for an effort's splitOdds while the trainer gathers samples.
	exploringOdds = -11 * dsp.One / 2
)

// unsplit is a node that has just been reconstructed as one block.
type unsplit struct {
	format.Node
	block        *format.Block
	cost, budget int64
}

// promisingSplits appends the splits of a node that are worth a search, the likeliest first. It leaves the
// pruner's inputs in inputs.
func (s *searcher) promisingSplits(splits []format.Split, inputs []int16, n unsplit) []format.Split {
	for split := format.QuadSplit; split < format.SplitKinds; split++ {
		if n.Allows(split) {
			splits = append(splits, split)
		}
	}
	if len(splits) == 0 {
		return nil
	}
	if s.pruner == nil && !s.exploring {
		return slices.DeleteFunc(splits, func(split format.Split) bool { return s.ruledOut(split, n) })
	}
	s.appendStrips(s.appendFacts(inputs[:0], n), n.Rect)
	if s.pruner == nil {
		return splits
	}
	odds := s.pruner.Run(inputs)
	splits = slices.DeleteFunc(splits, func(split format.Split) bool { return odds[split] < s.splitOdds })
	slices.SortStableFunc(splits, func(a, b format.Split) int { return cmp.Compare(odds[b], odds[a]) })
	return splits[:min(len(splits), s.splits)]
}

// ruledOut holds the rules of thumb that serve without the pruner.
func (s *searcher) ruledOut(split format.Split, n unsplit) bool {
	// A block that needs no residual is split only while it is square and far from perfect.
	nearPerfect := n.cost < s.lambda*int64(n.W*n.H)*format.OneBit/8
	settled := !n.block.Residual.Coded() && (n.Depth > 0 || nearPerfect)
	return settled || exceeds(n.cost, 105, n.budget) || split > format.VerticalSplit || n.Depth == format.MaxDepth-1
}

// appendFacts appends the pruner's inputs that describe the node, its block and their costs.
func (s *searcher) appendFacts(in []int16, n unsplit) []int16 {
	const one = dsp.One
	b, bit := n.block, s.lambda*format.OneBit
	distortion := dsp.SSE(s.source.At(n.X, n.Y), s.Samples.At(n.X, n.Y), n.Size) << errorShift
	around := s.Surroundings(n.Node)
	return append(in,
		format.SideInput(n.W),
		format.SideInput(n.H),
		int16(n.Depth)*one/2,
		dsp.Flag(n.Depth == 0),
		dsp.Flag(s.Plane > 0),
		dsp.Flag(b.Inter()),
		dsp.Flag(b.Merge > 0 || b.FromLuma),
		dsp.Flag(b.Residual.Coded()),
		dsp.Log(n.cost/bit),
		dsp.Log(16*distortion/bit),
		dsp.Log(16*max(n.cost-distortion, 0)/bit),
		int16(b.Density)*one/4,
		dsp.SignedLog(dsp.Clamp((n.budget-n.cost)/bit, -1024, 1024)*4),
		int16(dsp.Clamp(n.budget, 0, 2*n.cost)*one*4/n.cost-4*one),
		int16(around.Across)*one/2,
		int16(around.Down)*one/2,
		int16(around.Busy)*one/4,
		int16(around.LumaAcross)*one/2,
		int16(around.LumaDown)*one/2,
		dsp.Flag(b.Direction.Directional()),
		dsp.Flag(b.Class() == format.ClassHorizontal)-dsp.Flag(b.Class() == format.ClassVertical),
		dsp.Flag(b.Residual.Basis != dsp.DCT),
		dsp.Flag(n.Barred == format.HorizontalSplit)-dsp.Flag(n.Barred == format.VerticalSplit),
		dsp.Flag(len(s.References) > 0))
}

// What is measured in each strip of a block. The first two are squared errors.
const (
	predictionError = iota
	codingError
	changeAcross
	changeDown
	predictionBias
	stripMeasures
)

// appendStrips appends each measure in the four quarters of the rows and the four of the columns. A block whose
// strips differ gains from a split.
func (s *searcher) appendStrips(in []int16, r format.Rect) []int16 {
	bit := s.lambda * format.OneBit
	for measure, strips := range s.measureStrips(r) {
		var total int64
		for i, sum := range strips {
			if measure <= codingError {
				strips[i] = sum << (errorShift + 4) / bit
			} else {
				strips[i] = dsp.Abs(sum) << 12 / int64(s.Site.Step)
			}
			total += strips[i]
		}
		// The first input carries the level, and the others their strips' contrast with it.
		level := dsp.Log(total / 8)
		in = append(in, level/2)
		for _, v := range strips[1:] {
			in = append(in, 2*(dsp.Log(v)-level))
		}
	}
	return in
}

func (s *searcher) measureStrips(r format.Rect) (sums [stripMeasures][8]int64) {
	source, coded, predicted := s.source.At(r.X, r.Y), s.Samples.At(r.X, r.Y), s.Prediction.Block(r.W)
	if r.W >= 4*format.CellSide {
		return measureWideStrips(source, coded, predicted, r.Size)
	}
	shiftX, shiftY := dsp.Log2(r.W)-2, dsp.Log2(r.H)-2
	for y := range r.H {
		own, above := source.Row(y, r.W), source.Row(max(y-1, 0), r.W)
		codedRow, predictedRow := coded.Row(y, r.W), predicted.Row(y, r.W)
		for quarter := range 4 {
			var part [stripMeasures]int32
			for x := quarter << shiftX; x < (quarter+1)<<shiftX; x++ {
				miss, left := int32(own[x]-predictedRow[x]), int32(own[x]-codedRow[x])
				part[predictionError] += miss * miss
				part[codingError] += left * left
				part[changeAcross] += int32(dsp.Abs(own[x] - own[max(x-1, 0)]))
				part[changeDown] += int32(dsp.Abs(own[x] - above[x]))
				part[predictionBias] += miss
			}
			for measure, v := range part {
				sums[measure][y>>shiftY] += int64(v)
				sums[measure][4+quarter] += int64(v)
			}
		}
	}
	return sums
}

// measureWideStrips is measureStrips for a block whose quarters are wide enough for the kernels.
func measureWideStrips(source, coded, predicted dsp.Block, size dsp.Size) (sums [stripMeasures][8]int64) {
	for i := range 8 {
		strip := format.NewRect(0, i*size.H/4, size.W, size.H/4)
		if i >= 4 {
			strip = format.NewRect((i-4)*size.W/4, 0, size.W/4, size.H)
		}
		own, guess := source.At(strip.X, strip.Y), predicted.At(strip.X, strip.Y)
		sums[predictionError][i] = dsp.SSE(own, guess, strip.Size)
		sums[codingError][i] = dsp.SSE(own, coded.At(strip.X, strip.Y), strip.Size)
		sums[predictionBias][i] = dsp.SumAbs(own, strip.Size) - dsp.SumAbs(guess, strip.Size)

		// The block's first column and row have no change.
		x, y := max(strip.X, 1), max(strip.Y, 1)
		across := dsp.Size{W: strip.X + strip.W - x, H: strip.H}
		sums[changeAcross][i] = dsp.AnySAD(source.At(x, strip.Y), source.At(x-1, strip.Y), across)
		down := dsp.Size{W: strip.W, H: strip.Y + strip.H - y}
		sums[changeDown][i] = dsp.AnySAD(source.At(strip.X, y), source.At(strip.X, y-1), down)
	}
	return sums
}
