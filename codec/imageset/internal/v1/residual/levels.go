package residual

import (
	"math"
	"math/bits"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/transform"
)

const (
	states = 8

	// bins is the number of a level's unary bits that have weights of their own;
	// the last serves all later ones, up to escape.
	bins       = 4
	escape     = 14
	escapeBits = 14

	bands  = 12
	groups = 10
	heats  = 16
	counts = 7
)

// successor gives the quantiser's next state by the parity of a level. In an even
// state level k stands for 2k units, and in an odd state for 2k − 1.
var successor = [states][2]uint8{{0, 2}, {5, 7}, {1, 3}, {6, 4}, {2, 0}, {4, 6}, {3, 1}, {7, 5}}

// A place is a position in the scan.
type place struct{ x, y, band, edge uint8 }

// scans lists a block's places by rising x + y, and within that by falling x.
// It is indexed by the logarithms of the width and height.
var scans = func() (all [6][6][]place) {
	for logW := 2; logW < len(all); logW++ {
		for logH := 2; logH < len(all); logH++ {
			all[logW][logH] = newScan(1<<logW, 1<<logH)
		}
	}
	return all
}()

func newScan(w, h int) (scan []place) {
	for d := range w + h - 1 {
		for x := min(d, w-1); x >= 0 && d-x < h; x-- {
			y := d - x
			edge := 3*(entropy.Int(x == 0)+2*entropy.Int(y == 0)) + entropy.Int(x > 2*y) + 2*entropy.Int(y > 2*x)
			scan = append(scan, place{uint8(x), uint8(y), uint8(group(d)), uint8(edge)})
		}
	}
	return scan
}

func (r *Coder) scan() []place {
	kept := transform.Kept(r.Size)
	return scans[dsp.Log2(kept.W)][dsp.Log2(kept.H)]
}

// group sorts v into 0, 1, 2, 3, 4–5, 6–7, 8–11, 12–15 and so on.
func group(v int) int {
	if v < 4 {
		return v
	}
	log := dsp.Log2(v)
	return 2*log + v>>(log-1)&1
}

// codeLast codes one coordinate of the last place; axis is 0 for x and 1 for y.
// For y, other is the group of x.
func (r *Coder) codeLast(c *entropy.Coder, v, axis, other int) int {
	sides := [2]int{r.Size.W, r.Size.H}
	side := dsp.Log2(sides[axis]) - 2
	features := [...]entropy.Feature{
		lastBySide.At(2*side+axis, r.area, 0),
		lastByOrigin.At(2*axis+entropy.Int(r.basis == transform.Cosine), int(r.Origin), 0),
		lastByBusy.At(r.Busy, side, 0),
		lastByTexture.At(2*r.texture+r.inter, side, 0),
		lastByOther.At(other, axis*(1+side), 0),
	}
	g := c.Unary(group(v), group(min(sides[axis], transform.MaxKept)-1), features[:]...)
	if g < 4 {
		return g
	}
	low := g/2 - 2
	half := entropy.Int(c.Bit(v>>low&1 == 1, lastOffset.At(g, 0, 0)))
	return ((2+g&1)<<1|half)<<low | c.Raw(v, low)
}

// A trail is what the levels coded so far say about the next.
type trail struct {
	// Two bits for each x: the capped levels of this diagonal and the two before it.
	this, near, far uint64
	heat            int32 // a running mean of the levels
	nonzeros        int16
	state           uint8
}

var (
	// farSum adds up three capped levels.
	farSum = func() (sum [64]uint8) {
		for i := range sum {
			sum[i] = uint8(min(i&3+i>>2&3+i>>4, 7))
		}
		return sum
	}()
	heatGrade = func() (grade [256]uint8) {
		for i := range grade {
			grade[i] = uint8(group(i))
		}
		return grade
	}()
)

func (t *trail) heatGrade() int { return int(heatGrade[uint8(t.heat>>7)]) }

func (t *trail) features(p place) (near, heat entropy.Feature) {
	odd, shift := int(t.state&1), 2*p.x&63
	return levelByNear.At(odd<<4|int(t.near>>shift&15), int(farSum[t.far>>shift&63]), 0),
		levelByHeat.At(2*min(bits.Len16(uint16(t.nonzeros)), counts-1)+odd, t.heatGrade(), 0)
}

// pass records the level of place p, which may end its diagonal.
func (t *trail) pass(p place, level int32, ends bool) {
	t.this |= uint64(min(level, 3)) << (2 * p.x & 63)
	if ends {
		t.this, t.near, t.far = 0, t.this, t.near
	}
	t.heat += (min(level, 15)<<11 - t.heat) >> 4
	t.nonzeros += int16(min(level, 1))
	t.state = successor[t.state&(states-1)][level&1]
}

// endsDiagonal reports whether place i is the last of its diagonal to be coded.
func endsDiagonal(scan []place, i int) bool {
	return i > 0 && scan[i-1].x+scan[i-1].y != scan[i].x+scan[i].y
}

// A setting holds the features of a place that do not depend on other levels.
type setting struct {
	level    [4]entropy.Feature
	sign     [2]entropy.Feature
	negative bool // the sign of the prediction's coefficient
}

func (r *Coder) setting(s *setting, predicted *spectrum, p place) {
	at := (int(p.y)+1)*spectrumStride + int(p.x) + 1
	size := func(i int) int32 { return dsp.Abs(int32(predicted[i])) }
	grade := func(v int32) int { return min(bits.Len64(uint64(v)*uint64(r.gradeScale)>>22), grades-1) }
	own := grade(size(at))
	around := grade((size(at-1) + size(at+1) + size(at-spectrumStride) + size(at+spectrumStride)) >> 1)
	kind := 2*r.inter + entropy.Int(r.basis == transform.Cosine)
	s.level[0] = levelByBand.At(4*r.area+kind, int(p.band), 0)
	s.level[1] = levelByEdge.At(int(r.Origin), int(p.edge), 0)
	s.level[2] = levelByGrades.At(2*own+r.inter, around, 0)
	s.level[3] = levelByBusy.At(r.Busy, 0, 0)
	s.sign[0] = signByGrade.At(int(r.Origin), own, 0)
	s.sign[1] = signByBand.At(kind, r.area, int(p.band))
	s.negative = predicted[at] < 0
}

// codeLevels codes the last place, then the levels from there back to the first.
func (r *Coder) codeLevels(c *entropy.Coder, res *Residual) {
	r.basis = res.Basis
	scan, predicted := r.scan(), r.spectrum(res.Basis)
	last := max(len(res.Levels)-1, 0)
	x := r.codeLast(c, int(scan[last].x), 0, 0)
	y := r.codeLast(c, int(scan[last].y), 1, group(x))
	if c.Reading() {
		for int(scan[last].x) != x || int(scan[last].y) != y {
			last++
		}
		res.Levels = make([]int16, last+1)
	}
	var t trail
	var s setting
	for i := last; i >= 0; i-- {
		r.setting(&s, predicted, scan[i])
		near, heat := t.features(scan[i])
		features := [...]entropy.Feature{s.level[0], s.level[1], s.level[2], s.level[3], near, heat}
		level := codeLevel(c, int(dsp.Abs(res.Levels[i])), entropy.Int(i == last), features)
		if level == escape {
			level += c.Magnitude(int(dsp.Abs(res.Levels[i]))-escape, escapeBits, levelBeyond.At(t.heatGrade(), 0, 0))
		}
		t.pass(scan[i], int32(level), endsDiagonal(scan, i))
		if level != 0 && c.Bit(res.Levels[i] < 0 != s.negative, s.sign[:]...) != s.negative {
			level = -level
		}
		res.Levels[i] = int16(level)
	}
}

// codeLevel codes min(level, escape) in unary, given that it is no less than least.
func codeLevel(c *entropy.Coder, level, least int, features [6]entropy.Feature) int {
	for n := range escape {
		if n >= least && !c.Bit(level > n, features[:]...) {
			return n
		}
		for i := 0; n < bins-1 && i < len(features); i++ {
			features[i]++
		}
	}
	return escape
}

// magnitude returns the coefficient that a level stands for in a state.
func (r *Coder) magnitude(level int32, state uint8) int64 {
	if level == 0 {
		return 0
	}
	return min((int64(2*level-int32(state&1))*r.unit+32)>>6, math.MaxInt16)
}

func (r *Coder) rebuildLevels(out dsp.Block, res *Residual) {
	scan, kept := r.scan(), transform.Kept(r.Size)
	coefficients := r.work.Block(kept.W)
	clear(coefficients.Pix[:kept.W*kept.H])
	var extent dsp.Size
	var state uint8
	for i := len(res.Levels) - 1; i >= 0; i-- {
		level, x, y := int32(res.Levels[i]), int(scan[i].x), int(scan[i].y)
		if level != 0 {
			coefficients.Pix[y*kept.W+x] = int16(r.magnitude(dsp.Abs(level), state) * int64(level>>31|1))
			extent = dsp.Size{W: max(extent.W, x|3+1), H: max(extent.H, y|3+1)}
		}
		state = successor[state][level&1]
	}
	r.transformer.Inverse(out, coefficients, r.Size, extent, res.Basis)
}
