package tiff

import (
	"errors"

	"gvcsr/internal/imagefile/internal/raster"
)

const tagProfile = 34675 // ICC.1, B.3

func (p *page) extras() (extras raster.Extras, err error) {
	extras.Deep = p.bits > 8
	if p.has(tagProfile) {
		d := *p.directory // a fault in this tag must not fail the picture
		switch profile, _ := d.words(tagProfile, raster.MaxProfile+1); {
		case d.err != nil || len(profile) == 0:
			extras.ProfileFault = errors.New("it is damaged")
		case len(profile) > raster.MaxProfile:
			extras.ProfileFault = raster.ErrLargeProfile
		default:
			extras.Profile = profile
		}
	}
	extras.Transparent, err = p.transparent()
	return extras, err
}

// transparent reads the samples again, with the alpha that follows the colours.
func (p *page) transparent() (bool, error) {
	const unspecified = 0
	if p.samples == p.colours || p.number(tagExtraSamples, 1) == unspecified {
		return false, nil
	}
	opaque := uint32(1<<min(p.bits, 32) - 1)
	switch p.format {
	case floating: // 1.0; readSamples narrows 64 bits to 32
		opaque = map[int]uint32{16: 0x3C00, 24: 0x3F0000, 32: 0x3F800000, 64: 0x3F800000}[p.bits]
	case signed:
		opaque >>= 1
	}
	values, err := readSamples[uint32](p, p.colours+1)
	for i := p.colours; i < len(values); i += p.colours + 1 {
		if values[i] < opaque {
			return true, nil
		}
	}
	return false, err
}
