package imagefile

import (
	"math"
	"slices"
)

// Tags that hold other kinds of metadata.
const tagXMP, tagIPTC, tagResources, tagProfile, tagLayers = 700, 33723, 34377, 34675, 37724

func (p *page) readTags(e *extras) {
	e.addTag(kindEXIF, e.exifOf(p.directory))
	e.readTag(kindXMP, p.reader(tagXMP))
	e.readTag(kindICC, p.reader(tagProfile))
	e.readTag(kindIPTC, p.reader(tagIPTC))
	e.readResources(e.readBounded(kindIPTC, p.reader(tagResources)))
	if p.has(tagLayers) {
		e.lose("it has Photoshop's layers")
	}
}

// readAlpha reads the samples again, with the alpha that follows the colours. It returns nil if all are opaque.
func (p *page) readAlpha(e *extras) ([]uint16, error) {
	const unspecified = 0
	hasAlpha := p.samples > p.colours && p.number(tagExtraSamples, 1) != unspecified
	if !hasAlpha && p.samples > p.colours || p.samples > p.colours+1 {
		e.lose("it has channels beside its colours and alpha")
	}
	if !hasAlpha {
		return nil, nil
	}
	words, err := readSamples[uint32](p, p.colours+1)
	if err != nil {
		return nil, err
	}
	alpha, exact := make([]uint16, p.width*p.height), true
	for i := range alpha {
		level := p.opacity(words[i*(p.colours+1)+p.colours]) * math.MaxUint16
		alpha[i] = uint16(math.Round(level))
		exact = exact && math.Abs(level-float64(alpha[i])) < 0.01 // a float32 is no closer
	}
	// 16 bits tell apart all the values of a narrower type.
	if !exact && p.bits > 16 {
		e.lose("its alpha has more than 16 bits")
	}
	if slices.Min(alpha) == math.MaxUint16 {
		return nil, nil
	}
	return alpha, nil
}

// opacity takes an alpha sample to the range from 0 to 1.
func (p *page) opacity(word uint32) float64 {
	if p.format == floating {
		if v := p.float(word); v < 1 {
			return max(v, 0)
		}
		return 1
	}
	opaque := uint64(1)<<min(p.bits, 32) - 1
	if p.format == signed {
		opaque >>= 1
	}
	return min(float64(word)/float64(opaque), 1)
}
