package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gvcsr/codec"
	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/predictive"
	"gvcsr/codec/imageset/internal/residual"
	"gvcsr/codec/imageset/internal/transform"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

const (
	tileArea = residual.TileSide * residual.TileSide
	// tileStep is the step to which all tiles are scaled.
	tileStep = 20
)

// A record holds what the encoder did in one round.
type record struct {
	step  int
	bits  []bit
	tiles []float64
}

type bit struct {
	features []entropy.Feature
	value    bool
}

func (r *record) addBit(features []entropy.Feature, value bool) {
	r.bits = append(r.bits, bit{features, value})
}

func (r *record) addTile(signal []float64) {
	for _, v := range signal {
		r.tiles = append(r.tiles, v*tileStep/float64(r.step))
	}
}

// fitPrior fits the model's weights by logistic regression (AdaGrad, shuffled).
// Few epochs and damped first steps keep rarely seen weights near their start.
func (r *record) fitPrior(start []int16) []int16 {
	const damping = 4
	model := make(entropy.Model, len(start))
	for f, w := range start {
		model[f] = int32(w) << predictive.PriorShift
	}
	squares := make([]float64, len(model))
	random := rand.New(rand.NewPCG(1, 1))
	for _, rate := range [...]float64{0.4, 0.3, 0.15} {
		random.Shuffle(len(r.bits), func(i, j int) { r.bits[i], r.bits[j] = r.bits[j], r.bits[i] })
		for _, b := range r.bits {
			surprise := float64(entropy.Surprise(model.Logit(b.features), b.value)) / (1 << 16)
			for _, f := range b.features {
				squares[f] += float64(surprise * surprise)
				model[f] += int32(math.Round(entropy.Unit * rate * surprise / math.Sqrt(squares[f]+damping)))
			}
		}
	}
	prior := make([]int16, len(model))
	for f, w := range model {
		prior[f] = int16(dsp.Clamp(w>>predictive.PriorShift, math.MinInt16, math.MaxInt16))
	}
	return prior
}

// firstAtoms returns the basis functions of the codec's transforms, low
// frequencies first, and then the cosine's again, cut to each half of the tile.
func firstAtoms() (atoms []int16) {
	const side = residual.TileSide
	size := dsp.Size{W: side, H: side}
	var transformer transform.Transformer
	for diagonal := range 2*side - 1 {
		for u := max(0, diagonal-side+1); u <= min(diagonal, side-1); u++ {
			for variant := range transform.Bases + 4 {
				var spectrum, atom [tileArea]int16
				spectrum[(diagonal-u)*side+u] = math.MaxInt16
				basis := transform.Basis(variant * entropy.Int(variant < transform.Bases))
				transformer.Inverse(dsp.Block{Pix: atom[:], Stride: side}, dsp.Block{Pix: spectrum[:], Stride: side}, size, size, basis)
				for n := range atom {
					if half := variant - transform.Bases; half >= 0 && [2]int{n % side, n / side}[half/2]*2/side == half%2 {
						atom[n] = 0
					}
				}
				atoms = append(atoms, atom[:]...)
			}
		}
	}
	return atoms[:residual.Atoms*tileArea]
}

// fitAtoms trains the dictionary on the tiles, and puts its most used atoms first.
func (r *record) fitAtoms(ctx context.Context, start []int16) ([]int16, error) {
	values := make([]float64, len(start))
	for i, v := range start {
		values[i] = float64(v)
	}
	d, err := sparse.NormalisedDictionary(tileArea, values)
	if err != nil {
		return nil, err
	}
	// Mirrored and transposed copies make the most of few tiles.
	tiles := slices.Clone(r.tiles)
	const side = residual.TileSide
	for _, from := range [...]func(n int) int{
		func(n int) int { return n ^ (side - 1) },
		func(n int) int { return n%side*side + n/side },
	} {
		for at := range tiles {
			tiles = append(tiles, tiles[at-at%tileArea+from(at%tileArea)])
		}
	}
	signals := &sparse.Signals{N: tileArea, K: len(tiles) / tileArea, Data: tiles}
	learner, coder := solvers.NewRDLearner(tileStep), solvers.NewRDBeam(tileStep)
	learner.Width, learner.Iterations, coder.Width = 1, 12, 1
	if d, err = learner.Learn(ctx, d, signals, nil); err != nil {
		return nil, err
	}
	codes, err := coder.Code(ctx, d, signals)
	if err != nil {
		return nil, err
	}
	atoms := make([]int16, len(start))
	for i, v := range codec.SortAtoms(d, codes).Atoms() {
		atoms[i] = int16(math.Round(v * residual.AtomScale))
	}
	return atoms, nil
}
