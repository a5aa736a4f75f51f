package tiff

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gvcsr/internal/fileio/imagefile/internal/raster"
)

// wideSamples reads samples of over 16 bits, and returns them with a depth of 16 or less.
func (p *page) wideSamples(keep int) (values []uint16, depth int, err error) {
	wide, err := readSamples[uint32](p, keep)
	if err != nil {
		return nil, 0, err
	}
	if p.format == floating {
		values, err = p.fromFloats(wide)
		if err != nil && p.bigEndian && p.predictor == floatDifferences && !p.lowBytesFirst {
			p.lowBytesFirst = true // as libtiff 4.5 writes such files, by mistake
			if values, depth, err := p.wideSamples(keep); err == nil {
				return values, depth, nil
			}
		}
		return values, 8, err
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

// fromFloats knows the two usual ranges, 0 to 1 and 0 to 255.
func (p *page) fromFloats(wide []uint32) ([]uint16, error) {
	var low, high float64
	for _, word := range wide {
		v := float64(math.Float32frombits(word))
		low, high = min(low, v), max(high, v)
	}
	white := high
	switch {
	case math.IsNaN(high) || math.IsInf(high, 0):
		return nil, unsupported(raster.Convert, "floating-point samples that are not finite")
	case high < 16: // too dark for 255 to be white
		white = 1
	case high < 2*255:
		white = 255
	case high < 4096:
		white = 4095
	case high < 65536:
		white = 65535
	}
	if low < 0 || high > white || white > 255 {
		scaled := strings.Replace(raster.Convert, "convert", fmt.Sprintf("convert -define quantum:scale=%g", 65535/white), 1)
		return nil, unsupported(scaled, "floating-point samples from %.4g to %.4g, not within 0 to 1 or 0 to 255,", low, high)
	}
	p.notice("its samples are floating-point numbers, and %g is taken for white", white)
	values := make([]uint16, len(wide))
	for i, word := range wide {
		values[i] = uint16(math.Round(float64(math.Float32frombits(word)) * 255 / white))
	}
	return values, nil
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
	if flip := uint16(1 << (depth - 1)); roughness(flip) < roughness(0) || slices.Min(values) >= flip {
		command += " && mogrify -evaluate AddModulus 32768 {out}.tif"
	}
	return unsupported(command, "signed samples")
}
