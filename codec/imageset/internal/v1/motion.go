package v1

import (
	"slices"

	"gvcsr/codec/imageset/internal/dsp"
)

const (
	maxCandidates = 8
	// maxVector keeps the difference of two vectors within vectorBits.
	maxVector = 1<<(vectorBits-1) - 1
)

// A vector is a displacement in quarter pixels.
type vector struct{ x, y int16 }

func (v vector) plus(d vector) vector {
	return vector{min(max(v.x+d.x, -maxVector), maxVector), min(max(v.y+d.y, -maxVector), maxVector)}
}

func (v vector) minus(d vector) vector { return vector{v.x - d.x, v.y - d.y} }

// A hypothesis points at a block of a reference.
type hypothesis struct {
	vector
	reference uint8
}

// A motion is an inter prediction: one hypothesis or the mean of two (section 8).
// Unused hypotheses are zero, so that motions can be compared.
type motion struct {
	from         [2]hypothesis
	count        uint8
	illumination bool // local illumination compensation: match the brightness and contrast of the decoded neighbours
	soft         bool // interpolate with a low-pass filter
}

func single(h hypothesis) motion { return motion{from: [2]hypothesis{h}, count: 1} }

// probes lists where a block looks for motion. Each coordinate is a multiple of
// half the block's side, plus an offset in samples. None reaches a unit of the
// block's own wave.
var probes = [...]struct{ halfW, dx, halfH, dy int }{
	{0, -1, 2, -1}, {2, -1, 0, -1}, {2, 0, 0, -1}, {0, -1, 2, 0}, {0, -1, 0, -1}, {0, -1, 0, 0}, {0, 0, 0, -1},
	{-1, -9, 1, 0}, {1, 0, -1, -9}, {3, 8, -1, -9}, {-1, -9, -1, -9},
	{-2, -25, 1, 0}, {1, 0, -2, -25}, {2, 56, -1, -9},
}

// neighbours returns the distinct motions at the probes.
func (p *picture) neighbours(s *site) []motion {
	if s.neighbours == nil {
		s.neighbours = s.store.neighbours[:0]
		for _, at := range probes {
			b := p.at(s.x+at.halfW*s.W/2+at.dx, s.y+at.halfH*s.H/2+at.dy)
			if b != nil && b.inter() && !slices.Contains(s.neighbours, b.motion) {
				s.neighbours = append(s.neighbours, b.motion)
			}
		}
	}
	return s.neighbours
}

// candidates returns the motions that a block can copy: its neighbours', the first
// two of them paired, and each reference as it lies.
func (p *picture) candidates(s *site) []motion {
	if s.candidates != nil {
		return s.candidates
	}
	neighbours := p.neighbours(s)
	s.candidates = append(s.store.candidates[:0], neighbours[:min(len(neighbours), maxCandidates-3)]...)
	add := func(m motion) {
		if len(s.candidates) < maxCandidates && !slices.Contains(s.candidates, m) {
			s.candidates = append(s.candidates, m)
		}
	}
	if len(neighbours) >= 2 {
		pair, other := neighbours[0], neighbours[1]
		pair.from[1], pair.count = other.from[other.count-1], 2
		add(pair)
	}
	for i := range p.references {
		m := single(hypothesis{reference: uint8(i)})
		m.illumination = len(neighbours) > 0 && neighbours[0].illumination
		add(m)
	}
	return s.candidates
}

// guesses returns the first two distinct vectors by which neighbours use a
// reference. Zero stands in for those missing.
func (p *picture) guesses(s *site, reference uint8) (guesses [2]vector) {
	found := 0
	neighbours := p.neighbours(s)
	for i := range neighbours {
		for _, h := range neighbours[i].from[:neighbours[i].count] {
			if h.reference == reference && (found == 0 || h.vector != guesses[0]) {
				guesses[found] = h.vector
				if found++; found == len(guesses) {
					return guesses
				}
			}
		}
	}
	return guesses
}

// differs reports whether two motions may leave a step between their blocks.
func (m *motion) differs(o *motion) bool {
	apart := func(a, b hypothesis) bool {
		return a.reference != b.reference || dsp.Abs(a.x-b.x) >= 2 || dsp.Abs(a.y-b.y) >= 2
	}
	return m.count != o.count || m.illumination || o.illumination || apart(m.from[0], o.from[0]) || apart(m.from[1], o.from[1])
}
