package format

import "gvcsr/codec/imageset/internal/dsp"

// The outputs of the level network, and its size. Signs are relative to the one that the borders favour.
const (
	outputNonzero  = 0
	outputOpposite = 1
	outputLarger   = 2 // than 1, 2 and so on for a level of that sign, and then for one of the other
	sizeOutputs    = 7

	LevelInputs  = 64
	LevelOutputs = outputLarger + 2*sizeOutputs
)

const (
	valueRim    = 3
	valueStride = dsp.MaxKept + 2*valueRim
)

// A regression is a running fit of the coefficients to those of another spectrum.
type regression struct{ cross, squares int64 }

func (g *regression) add(value, other int64) {
	g.cross += value*other - g.cross>>5
	g.squares += other*other - g.squares>>5
}

func (g *regression) expect(other int64) int64 { return other * g.cross / (g.squares + 4096) }

// levelInputs is what the levels of a block have shown so far. Values are in 1/16 of the levels' spacing.
type levelInputs struct {
	values [valueStride * valueStride]int16
	// These are running means of the magnitudes.
	columns, rows [dsp.MaxKept]int32
	activity      int32

	similar, second regression

	inputs   []int16
	fixed    int  // the number of inputs that hold for the whole block
	negative bool // the sign that the borders favour
}

func valueIndex(p Position) int { return (int(p.Y)+valueRim)*valueStride + int(p.X) + valueRim }

// beginLevels readies the level network for a block with the given last position.
func (n *residualNetworks) beginLevels(r *ResidualCoder, last Position) {
	l := &n.levels
	clear(l.values[:(dsp.Kept(r.Size).H+2*valueRim)*valueStride])
	clear(l.columns[:])
	clear(l.rows[:])
	l.activity = 0
	l.similar, l.second = regression{}, regression{}

	sine := r.Basis != dsp.DCT
	if sine {
		n.analyseIn(r, r.Basis)
	}
	l.inputs = append(r.appendSiteInputs(l.inputs[:0]),
		dsp.Flag(r.X == 0 || r.Y == 0),
		dsp.Flag(sine),
		dsp.Flag(sine && r.Basis%2 == 0), // mirrored across
		dsp.Flag(r.Basis > 2),            // mirrored down
		dsp.Log(16*int(last.X)),
		dsp.Log(16*int(last.Y)))
	l.fixed = len(l.inputs)
}

// beforeLevel runs the level network for position i of the scan, of which the given one is the last.
func (n *residualNetworks) beforeLevel(r *ResidualCoder, scan []Position, i, last int, history *LevelHistory) {
	l, p := &n.levels, scan[i]
	topGap, topBend := n.top.hints(p.X, p.Y)
	sideGap, sideBend := n.side.hints(p.Y, p.X)
	l.negative = topGap+sideGap < 0
	sign := int64(1 - 2*dsp.Int(l.negative))

	centre := valueIndex(p)
	value := func(dx, dy int) int64 { return int64(l.values[centre+dy*valueStride+dx]) }
	size := func(dx, dy int) int64 { return dsp.Abs(value(dx, dy)) }
	signed := func(v int64) int16 { return dsp.SignedLog(sign * v) }
	similar, similarAround := r.spectra[r.Basis].at(p)
	second, secondAround := n.second.at(p)
	above, aboveAround := n.above.at(p)
	left, leftAround := n.left.at(p)

	l.inputs = append(l.inputs[:l.fixed],
		// The quantiser's state, and the position.
		dsp.Flag(history.State&1 == 1),
		dsp.Flag(history.State == 0),
		dsp.Flag(i == last),
		dsp.Flag(p.X+p.Y == scan[last].X+scan[last].Y),
		dsp.Flag(p.X == 0),
		dsp.Flag(p.Y == 0),
		dsp.Log(16*int(p.X)),
		dsp.Log(16*int(p.Y)),
		dsp.Log(4*(last-i)),

		// The levels so far.
		dsp.Log(16*int(history.nonzeros)),
		dsp.Log(history.activity>>5),
		dsp.Log(l.activity),
		dsp.Log(l.columns[p.X]),
		dsp.Log(l.rows[p.Y]),

		// The sizes and signs of those nearby.
		dsp.Log(size(1, 0)),
		dsp.Log(size(0, 1)),
		dsp.Log(size(1, 1)),
		dsp.Log(size(2, 0)),
		dsp.Log(size(0, 2)),
		dsp.Log(size(-1, 1)),
		dsp.Log(size(-2, 2)+size(-1, 2)),
		dsp.Log(size(3, 0)+size(2, 1)),
		dsp.Log(size(0, 3)+size(1, 2)),
		dsp.Log(size(2, 2)+size(3, 1)+size(1, 3)+size(3, 2)+size(2, 3)),
		signed(value(1, 0)),
		signed(value(0, 1)),
		signed(value(2, 0)),
		signed(value(0, 2)),
		signed(value(1, 1)),
		signed(value(1, 0)*value(0, 1)*value(1, 1)/(value(1, 1)*value(1, 1)+256)), // if the block were separable

		// The spectra of the similar blocks, and of the neighbours.
		signed(r.sixteenths(similar)),
		dsp.Log(r.sixteenths(dsp.Abs(similar))),
		dsp.Log(r.sixteenths(similarAround)),
		signed(4*l.similar.expect(r.sixteenths(similar))),
		signed(r.sixteenths(second)),
		dsp.Log(r.sixteenths(dsp.Abs(second))),
		dsp.Log(r.sixteenths(secondAround)),
		signed(4*l.second.expect(r.sixteenths(second))),
		dsp.Log(r.sixteenths(dsp.Abs(above)+aboveAround)),
		dsp.Log(r.sixteenths(dsp.Abs(left)+leftAround)),

		// The borders.
		signed(r.sixteenths(topGap)),
		signed(r.sixteenths(sideGap)),
		signed(r.sixteenths(topGap+sideGap)),
		dsp.Log(r.sixteenths(dsp.Abs(topGap-sideGap))),
		signed(r.sixteenths(topBend)),
		signed(r.sixteenths(sideBend)))
	n.level.run(l.inputs)
}

// afterLevel takes in the coefficient that the level at p stands for.
func (n *residualNetworks) afterLevel(r *ResidualCoder, p Position, coefficient int32) {
	l := &n.levels
	value := dsp.Narrow(r.sixteenths(coefficient))
	l.values[valueIndex(p)] = value
	size := dsp.Abs(int32(value))
	l.activity += (2*size - l.activity) >> 2
	l.columns[p.X] += size/2 - l.columns[p.X]>>2
	l.rows[p.Y] += size/2 - l.rows[p.Y]>>2

	similar, _ := r.spectra[r.Basis].at(p)
	second, _ := n.second.at(p)
	l.similar.add(int64(value), r.sixteenths(similar))
	l.second.add(int64(value), r.sixteenths(second))
	if coefficient != 0 {
		n.top.add(p.X, p.Y, coefficient)
		n.side.add(p.Y, p.X, coefficient)
	}
}

func (n *residualNetworks) nonzeroOutput() networkOutput {
	if n == nil {
		return networkOutput{}
	}
	return n.level.output(outputNonzero)
}

// signOutput gives the odds that the sign is not the given one.
func (n *residualNetworks) signOutput(negative bool) networkOutput {
	if n == nil {
		return networkOutput{}
	}
	return networkOutput{n.level, outputOpposite, negative != n.levels.negative}
}

// sizeOutput gives the odds that a level of the given sign is larger than size.
func (n *residualNetworks) sizeOutput(size int, negative bool) networkOutput {
	if n == nil {
		return networkOutput{}
	}
	opposite := dsp.Int(negative != n.levels.negative)
	return n.level.output(outputLarger + sizeOutputs*opposite + min(size, sizeOutputs) - 1)
}
