package dsp

// Sums wrap in 32 bits and differences in 16, as they do in the vector units.

func combineGo(dst, src, weights Block, size Size, taps, step, shift int) {
	round := int32(1) << shift >> 1
	narrow := func(sum int32) int16 { return Narrow(sum >> shift) }
	for y := range size.H {
		out, row := dst.Row(y, size.W), weights.Row(y, taps)
		for x := 0; x < size.W; x += 4 {
			a, b, c, d := round, round, round, round
			at := y*src.Stride + x
			for _, weight := range row {
				w, p := int32(weight), (*[4]int16)(src.Pix[at:at+4])
				a, b, c, d = a+w*int32(p[0]), b+w*int32(p[1]), c+w*int32(p[2]), d+w*int32(p[3])
				at += step
			}
			*(*[4]int16)(out[x:]) = [4]int16{narrow(a), narrow(b), narrow(c), narrow(d)}
		}
	}
}

func blendGo(dst, a, b Block, size Size, m Mix) {
	for y := range size.H {
		out, p, q := dst.Row(y, size.W), a.Row(y, size.W), b.Row(y, size.W)
		for x := range out {
			sum := int32(m.A)*int32(p[x]) + int32(m.B)*int32(q[x]) + m.Add
			out[x] = int16(Clamp(sum>>m.Shift, int32(m.Min), int32(m.Max)))
		}
	}
}

func sadGo(a, b Block, size Size) (sum int64) {
	for y := range size.H {
		q := b.Row(y, size.W)
		for x, v := range a.Row(y, size.W) {
			sum += int64(Abs(v - q[x]))
		}
	}
	return sum
}

func sseGo(a, b Block, size Size) (sum int64) {
	for y := range size.H {
		q := b.Row(y, size.W)
		for x, v := range a.Row(y, size.W) {
			sum += int64(v-q[x]) * int64(v-q[x])
		}
	}
	return sum
}

func dotGo(a, b Block, size Size) (sum int64) {
	for y := range size.H {
		q := b.Row(y, size.W)
		for x, v := range a.Row(y, size.W) {
			sum += int64(v) * int64(q[x])
		}
	}
	return sum
}

func transposeGo(dst, src Block, size Size) {
	for y := range size.H {
		row := dst.Row(y, size.W)
		for x := range row {
			row[x] = src.Pix[x*src.Stride+y]
		}
	}
}

func slideGo(sums *[SlideReach]uint16, a, b Block, size Size) {
	for x := range sums {
		sums[x] = uint16(sadGo(a, b.At(x, 0), size))
	}
}
