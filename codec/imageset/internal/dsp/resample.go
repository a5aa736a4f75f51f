package dsp

const (
	// ResampleTaps is the length of the filters of Resample. Their taps sum to 256.
	ResampleTaps = 8
	// TileSide bounds the sides of a block that Resample fills.
	TileSide = 8
	// PhaseBits is the number of fractional bits in a position that choose its filter.
	PhaseBits = 5
	// PositionBits is the number of fractional bits in the terms of an Axis.
	PositionBits = PhaseBits + 7
)

// An Axis gives one coordinate in the source for sample (x, y) of a tile: Start + x·Across + y·Down + x·y·Twist,
// rounded down to a phase. The assembly knows the order of its fields.
type Axis struct {
	Start, Across, Down, Twist int32

	Last   int32 // the greatest coordinate, in phases; the least is 0
	Filter int32 // the index of the filter for phase 0
	Stride int32 // from one sample of the source to the next
}

// locate returns the offset in the source of the first sample under the filter, and the index of its first tap.
func (a *Axis) locate(x, y int32) (sample, tap int) {
	position := a.Start + x*a.Across + y*a.Down + x*y*a.Twist
	at := Clamp(position>>(PositionBits-PhaseBits), 0, a.Last)
	return int(at >> PhaseBits * a.Stride), int(a.Filter+at&(1<<PhaseBits-1)) * ResampleTaps
}

// A Resampler owns the scratch space that Resample needs.
type Resampler [3 * TileSide * TileSide]int32

var ramp = [TileSide]int32{0, 1, 2, 3, 4, 5, 6, 7}

// Resample fills a tile with src, filtered at the positions that the axes give, across and down. It keeps the
// results between black and white. No Last, Filter or Stride may be negative.
func (r *Resampler) Resample(dst, src Block, size Size, taps []int16, axes *[2]Axis) {
	if !vector {
		resampleGo(dst, src, size, taps, axes)
		return
	}
	last := 0
	for i := range axes {
		a := &axes[i]
		last += int(a.Last >> PhaseBits * a.Stride)
		_ = taps[(a.Filter+1<<PhaseBits)*ResampleTaps-1]
	}
	_, _ = ramp[size.W-1], ramp[size.H-1]
	resampleSIMD(dst.start(size.W, size.H), src.start(last+ResampleTaps, ResampleTaps), &taps[0],
		&axes[0].Start, &ramp[0], &r[0], dst.Stride, src.Stride, size.W, size.H)
}

func resampleGo(dst, src Block, size Size, taps []int16, axes *[2]Axis) {
	for y := range size.H {
		for x := range size.W {
			left, across := axes[0].locate(int32(x), int32(y))
			top, down := axes[1].locate(int32(x), int32(y))
			sum := int32(1 << 11)
			for i, outer := range taps[across:][:ResampleTaps] {
				column := int32(1 << 3)
				for j, inner := range taps[down:][:ResampleTaps] {
					column += int32(inner) * int32(src.Pix[top+left+j*src.Stride+i])
				}
				sum += int32(outer) * int32(Narrow(column>>4))
			}
			dst.Pix[y*dst.Stride+x] = int16(Clamp(sum>>12, 0, White))
		}
	}
}
