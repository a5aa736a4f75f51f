package residual

import (
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/neural"
	"gvcsr/codec/imageset/internal/transform"
)

// The outputs of the level adviser. Signs are relative to the one that the borders favour.
const (
	askNonzero  = 0
	askOpposite = 1
	askLarger   = 2 // than 1, 2 and so on for a level of that sign, and then for one of the other
	advisedBins = 7

	// LevelInputs and LevelOutputs give the level adviser's size.
	LevelInputs  = 64
	LevelOutputs = askLarger + 2*advisedBins
)

const (
	rim         = 3
	valueStride = transform.MaxKept + 2*rim
)

// A likeness is the running regression of the coefficients on those of another spectrum.
type likeness struct{ cross, squares int64 }

func (l *likeness) add(value, other int64) {
	l.cross += value*other - l.cross>>5
	l.squares += other*other - l.squares>>5
}

func (l *likeness) expect(other int64) int64 { return other * l.cross / (l.squares + 4096) }

// levelAdvice is what the levels of a block have shown so far. Values are in 1/16 of the levels' spacing.
type levelAdvice struct {
	values        [valueStride * valueStride]int16
	columns, rows [transform.MaxKept]int32 // running means of the magnitudes
	heat          int32
	like, also    likeness

	fixed    int // the number of inputs that hold for the whole block
	inputs   []int16
	negative bool // the sign that the borders favour
}

// begin readies the level adviser for a block with the given last place.
func (a *Advice) begin(r *Coder, last place) {
	if a == nil {
		return
	}
	l := &a.levels
	clear(l.values[:(transform.Kept(r.Size).H+2*rim)*valueStride])
	l.columns, l.rows, l.heat, l.like, l.also = [transform.MaxKept]int32{}, [transform.MaxKept]int32{}, 0, likeness{}, likeness{}
	if r.basis != transform.Cosine {
		a.analyseAlso(r, r.basis)
		a.borders[0].load(r, 0, r.basis)
		a.borders[1].load(r, 1, r.basis)
	}
	sine := r.basis != transform.Cosine
	l.inputs = append(r.siteInputs(l.inputs[:0]), neural.Flag(r.X == 0 || r.Y == 0), neural.Flag(sine),
		neural.Flag(sine && r.basis%2 == 0), neural.Flag(sine && r.basis > 2), neural.Log(16*int(last.x)), neural.Log(16*int(last.y)))
	l.fixed = len(l.inputs)
}

// before consults on the level at place i of the scan, of which the given one is the last.
func (a *Advice) before(r *Coder, scan []place, i, last int, t *trail) {
	if a == nil {
		return
	}
	l, p := &a.levels, scan[i]
	above, aboveBend := a.borders[0].hints(p.x, p.y)
	beside, besideBend := a.borders[1].hints(p.y, p.x)
	l.negative = above+beside < 0
	sign := int64(1 - 2*entropy.Int(l.negative))

	centre := (int(p.y)+rim)*valueStride + int(p.x) + rim
	value := func(dx, dy int) int64 { return int64(l.values[centre+dy*valueStride+dx]) }
	size := func(dx, dy int) int64 { return dsp.Abs(value(dx, dy)) }
	signed := func(v int64) int16 { return neural.SignedLog(sign * v) }
	scaled := r.sixteenths
	like, likeAround := r.spectra[r.basis].at(p)
	also, alsoAround := a.also.at(p)
	up, upAround := a.above.at(p)
	back, backAround := a.left.at(p)
	l.inputs = append(l.inputs[:l.fixed],
		neural.Flag(t.state&1 == 1), neural.Flag(t.state == 0), neural.Flag(i == last), neural.Flag(p.x+p.y == scan[last].x+scan[last].y), neural.Flag(p.x == 0), neural.Flag(p.y == 0),
		neural.Log(16*int(p.x)), neural.Log(16*int(p.y)), neural.Log(4*(last-i)), neural.Log(16*int(t.nonzeros)),
		neural.Log(t.heat>>5), neural.Log(l.heat), neural.Log(l.columns[p.x]), neural.Log(l.rows[p.y]),

		neural.Log(size(1, 0)), neural.Log(size(0, 1)), neural.Log(size(1, 1)), neural.Log(size(2, 0)), neural.Log(size(0, 2)),
		neural.Log(size(-1, 1)), neural.Log(size(-2, 2)+size(-1, 2)), neural.Log(size(3, 0)+size(2, 1)), neural.Log(size(0, 3)+size(1, 2)),
		neural.Log(size(2, 2)+size(3, 1)+size(1, 3)+size(3, 2)+size(2, 3)),
		signed(value(1, 0)), signed(value(0, 1)), signed(value(2, 0)), signed(value(0, 2)), signed(value(1, 1)),
		signed(value(1, 0)*value(0, 1)*value(1, 1)/(value(1, 1)*value(1, 1)+256)),

		signed(scaled(like)), neural.Log(scaled(dsp.Abs(like))), neural.Log(scaled(likeAround)), signed(4*l.like.expect(scaled(like))),
		signed(scaled(also)), neural.Log(scaled(dsp.Abs(also))), neural.Log(scaled(alsoAround)), signed(4*l.also.expect(scaled(also))),
		neural.Log(scaled(dsp.Abs(up)+upAround)), neural.Log(scaled(dsp.Abs(back)+backAround)),

		signed(scaled(above)), signed(scaled(beside)), signed(scaled(above+beside)), neural.Log(scaled(dsp.Abs(above-beside))),
		signed(scaled(aboveBend)), signed(scaled(besideBend)))
	a.level.Consult(l.inputs)
}

// ofZero, ofSign and ofSize return the questions about the level last consulted on.
func (a *Advice) ofZero() entropy.Question {
	if a == nil {
		return entropy.Question{}
	}
	return entropy.Question{Adviser: a.level, Output: askNonzero}
}

// ofSign asks whether the sign is not the given one.
func (a *Advice) ofSign(negative bool) entropy.Question {
	q := a.ofZero()
	q.Output, q.Mirrored = askOpposite, a != nil && negative != a.levels.negative
	return q
}

// ofSize asks whether a level of the given sign is larger than n.
func (a *Advice) ofSize(n int, negative bool) entropy.Question {
	q := a.ofSign(negative)
	q.Output, q.Mirrored = askLarger+advisedBins*entropy.Int(q.Mirrored)+min(n, advisedBins)-1, false
	return q
}

// after takes in the coefficient that the level at p stands for.
func (a *Advice) after(r *Coder, p place, coefficient int32) {
	if a == nil {
		return
	}
	l, value := &a.levels, int64(dsp.Narrow(r.sixteenths(coefficient)))
	l.values[(int(p.y)+rim)*valueStride+int(p.x)+rim] = int16(value)
	size := int32(dsp.Abs(value))
	l.heat += (2*size - l.heat) >> 2
	l.columns[p.x] += size/2 - l.columns[p.x]>>2
	l.rows[p.y] += size/2 - l.rows[p.y]>>2
	like, _ := r.spectra[r.basis].at(p)
	also, _ := a.also.at(p)
	l.like.add(value, r.sixteenths(like))
	l.also.add(value, r.sixteenths(also))
	if coefficient != 0 {
		a.borders[0].add(p.x, p.y, coefficient)
		a.borders[1].add(p.y, p.x, coefficient)
	}
}
