package imagefile

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// wideSamples reads floating-point samples and those of over 16 bits. Their depth is as in readColours.
func (p *page) wideSamples(keep int) (values []uint16, depth int, err error) {
	wide, err := readSamples[uint32](p, keep)
	if err != nil {
		return nil, 0, err
	}
	// ImageMagick 6 marks 24-bit whole numbers as floating-point ones.
	if p.format == floating && (p.bits != 24 || !widenedTo24(wide)) {
		values, err = p.fromFloats(wide)
		if err != nil && p.bigEndian && p.predictor == floatDifferences && !p.lowBytesFirst {
			p.lowBytesFirst = true // as libtiff 4.5 writes such files, by mistake
			if values, depth, err := p.wideSamples(keep); err == nil {
				return values, depth, nil
			}
		}
		return values, 0, err
	}
	values = make([]uint16, len(wide))
	shift := min(p.bits, 32) - 16
	small := slices.Max(wide) <= math.MaxUint16 // 16-bit numbers in a wider type, as Pillow's mode I has them
	if small {
		shift = 0
	}
	for i, v := range wide {
		values[i] = uint16(v >> shift)
	}
	if p.format == signed && !small {
		return nil, 0, refuseSigned(values, keep, 16)
	}
	return values, 16, nil
}

// widenedTo24 reports whether the words are 16-bit numbers scaled to 24 bits, whose low byte
// is all but the high one. In a float, those are the fraction's end and the exponent.
func widenedTo24(words []uint32) bool {
	return !slices.ContainsFunc(words, func(v uint32) bool { return max(v>>16, v&0xFF)-min(v>>16, v&0xFF) > 1 })
}

// float decodes a sample. Technical Note 3 gives the 16-bit type 5 bits of exponent, and the 24-bit type 7.
func (p *page) float(word uint32) float64 {
	if p.bits >= 32 {
		return float64(math.Float32frombits(word))
	}
	fractionBits, top := 10, uint32(1<<5-1)
	if p.bits == 24 {
		fractionBits, top = 16, 1<<7-1
	}
	exponent, fraction := word>>fractionBits&top, word&(1<<fractionBits-1)
	if exponent == top {
		return math.NaN() // or infinite
	} else if exponent > 0 {
		fraction |= 1 << fractionBits
	}
	v := math.Ldexp(float64(fraction), int(max(exponent, 1))-int(top/2)-fractionBits)
	if word>>(p.bits-1) != 0 {
		return -v
	}
	return v
}

// fromFloats reads the two usual ranges, 0 to 1 and 0 to 255.
func (p *page) fromFloats(wide []uint32) ([]uint16, error) {
	r := p.floatRange(wide)
	if !r.finite || r.low < 0 || r.high > r.white || r.white > 255 {
		return nil, p.refuseRange(r)
	}
	values := make([]uint16, len(wide))
	for i, word := range wide {
		values[i] = uint16(math.Round(p.float(word) * math.MaxUint16 / r.white))
	}
	return values, nil
}

type floatRange struct {
	low, high float64 // of the finite samples, and of 0
	finite    bool    // all are
	white     float64 // as it seems
}

// floatRange takes for white the lowest usual value that under 1% of the samples exceed.
// Fractions that would then be all but black are radiance instead, whose white is 1.
func (p *page) floatRange(wide []uint32) floatRange {
	whites := []float64{1, 255, 1023, 4095, 16383, 65535}
	above := make([]int, len(whites))
	r, sum, whole := floatRange{finite: true}, 0.0, true
	for _, word := range wide {
		v := p.float(word)
		if math.IsNaN(v) || math.IsInf(v, 0) {
			r.finite = false
			continue
		}
		r.low, r.high = min(r.low, v), max(r.high, v)
		sum += v
		whole = whole && v == math.Trunc(v)
		for i := 0; i < len(whites) && v > 1.2*whites[i]; i++ { // a filter's overshoot does not count
			above[i]++
		}
	}
	r.white = r.high
	if i := slices.IndexFunc(above, func(count int) bool { return count <= len(wide)/100 }); i >= 0 {
		r.white = whites[i]
	}
	if r.white == 255 && !whole && sum < 16*float64(len(wide)) {
		r.white = 1
	}
	return r
}

// refuseRange gives a command that clips a filter's overshoot, but shifts samples that are centred on zero.
func (p *page) refuseRange(r floatRange) error {
	low, high := r.low, r.high
	black, white := 0.0, r.white
	switch centred := low < -high/4; {
	case centred && max(-low, high) <= 1:
		black, white = -1, 1
	case centred && max(-low, high) <= 128:
		black, white = -128, 127
	case centred:
		black, white = low, high
	}
	kind := fmt.Sprintf("floating-point samples from %.4g to %.4g, not within 0 to 1 or 0 to 255,", low, high)
	if !r.finite {
		kind = "floating-point samples that are not finite"
	}
	if p.bits == 24 { // which ImageMagick 6 misreads
		return refusal("TIFF with 24-bit " + kind + " is not supported; export it with whole numbers")
	}
	options := fmt.Sprintf("convert -define quantum:minimum=%g -define quantum:scale=%g", black, 65535/(white-black))
	return unsupportedTIFF(strings.Replace(convertCommand, "convert", options, 1), "%s", kind)
}

// refuseSigned refuses signed samples, since writers disagree on where black lies.
// ImageMagick stores unsigned numbers under that name, and others start at the most negative.
// The wrong reading wraps around at mid-grey, so the smoother one picks the command.
func refuseSigned(values []uint16, channels, depth int) error {
	roughness := func(flip uint16) (sum int64) {
		for i := channels; i < len(values); i++ {
			step := int64(values[i]^flip) - int64(values[i-channels]^flip)
			sum += max(step, -step)
		}
		return sum
	}
	command := "cp {in} {out}.tif && tiffset -u 339 {out}.tif"
	flip := uint16(1 << (depth - 1))
	if roughness(flip) < roughness(0) || slices.Min(values) >= flip {
		command += " && mogrify -evaluate AddModulus 32768 {out}.tif"
	}
	return unsupportedTIFF(command, "signed samples")
}
