package dsp

// ResampleTaps is the length of the filters of Resample. Their taps sum to 256.
const ResampleTaps = 8

// A Spot gives the index of the first sample under a filter, and those of its first
// taps across and down. The assembly knows the order of its fields.
type Spot struct{ Sample, Across, Down int32 }

// Resample sets dst[i] to src filtered at spots[i], kept between black and white.
func Resample(dst []int16, src Block, taps []int16, spots []Spot) {
	dst = dst[:len(spots)]
	if !vector || len(spots) == 0 {
		resampleGo(dst, src, taps, spots)
		return
	}
	var sample, tap uint32
	for _, s := range spots {
		sample, tap = max(sample, uint32(s.Sample)), max(tap, uint32(s.Across), uint32(s.Down))
	}
	_ = taps[int(tap)+ResampleTaps-1]
	first := src.start(int(sample)+ResampleTaps, ResampleTaps)
	resampleSIMD(&dst[0], first, &taps[0], &spots[0].Sample, len(spots), src.Stride)
}

func resampleGo(dst []int16, src Block, taps []int16, spots []Spot) {
	for i, s := range spots {
		sum := int32(1 << 11)
		for x, across := range taps[s.Across:][:ResampleTaps] {
			column := int32(1 << 3)
			for y, down := range taps[s.Down:][:ResampleTaps] {
				column += int32(down) * int32(src.Pix[int(s.Sample)+y*src.Stride+x])
			}
			sum += int32(across) * int32(Narrow(column>>4))
		}
		dst[i] = int16(Clamp(sum>>12, 0, White))
	}
}
