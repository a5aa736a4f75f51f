package residual

import (
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/internal/coding/beam"
	"gvcsr/sparse"
)

// beamWidth is how many supports of each size rd-beam keeps.
const beamWidth = 2

// A Dictionary holds the integer atoms of the format.
type Dictionary struct {
	atoms []int16
	space func() *beam.Space // built on first use, which a decoder never makes
}

// NewDictionary takes Atoms atoms, one after another, each of norm AtomScale.
func NewDictionary(atoms []int16) *Dictionary {
	return &Dictionary{atoms, sync.OnceValue(func() *beam.Space {
		values := make([]float64, len(atoms))
		for i, v := range atoms {
			values[i] = float64(v)
		}
		d, err := sparse.NormalisedDictionary(tileArea, values)
		if err != nil {
			panic("residual: the built-in dictionary is damaged: " + err.Error())
		}
		return beam.NewSpace(d, 0)
	})}
}

func (d *Dictionary) atom(j int) []int16 { return d.atoms[j*tileArea:][:tileArea] }

// ShowTiles shows each tile of what the prediction misses, if tiles can cover the site.
func (s *Searcher) ShowTiles(show func(signal []float64)) {
	for i := 0; HasTiles(s.Size) && i < s.tileCount(); i++ {
		signal := s.signal(i)
		show(signal[:])
	}
}

// signal returns tile i of what the prediction misses, in grey levels.
func (s *Searcher) signal(i int) (signal [tileArea]float64) {
	from := s.tileAt(s.difference.Block(s.Size.W), i)
	for n := range signal {
		signal[n] = float64(from.Pix[n/TileSide*from.Stride+n%TileSide]) / (1 << dsp.Fraction)
	}
	return signal
}

// TryTiles replaces best if sparse codes, found by rd-beam, do better.
func (s *Searcher) TryTiles(best *Choice) {
	if !HasTiles(s.Size) {
		return
	}
	// A squared grey level is this much cost.
	const scale = 1 << (ErrorShift + 2*dsp.Fraction)
	objective := beam.Cost{Step: float64(s.step) / 64, Lambda: float64(s.lambda) * entropy.OneBit / scale, AtomBits: s.atomBits[:]}

	s.codeKind(s.counter, true, true)
	cost := s.lambda * s.counter.Spent()
	tiles := make([]Tile, s.tileCount())
	for i := range tiles {
		signal := s.signal(i)
		objective.Rate = tileRate{s, tiles[:i]}
		atoms, levels, total := s.beam.Quantised(signal[:], objective)
		if cost += int64(total * scale); cost >= best.Cost || len(atoms) > maxAtoms {
			return
		}
		tiles[i] = Tile{slices.Clone(atoms), slices.Clone(levels)}
	}
	*best = Choice{Residual{Tiles: tiles}, cost}
}
