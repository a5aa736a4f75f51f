// Package paper codes one image of a set as Figure 11 of the paper has it: both
// sides learn a dictionary from the warped, decoded parent, and the image is
// coded over it by Algorithm 1. docs/formats/paper-mode.md gives the format.
//
// Start at [Encode]. train.go learns the dictionary, with admm.go and update.go as its two stages.
package paper

import (
	"context"
	"encoding/binary"
	"image"
	"math"

	"gvcsr/codec"
	"gvcsr/internal/param"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// The encoder's weights in (10), α in squared steps. They are no part of the format.
const (
	learnedAlpha = 0.05
	dctAlpha     = 0.25
	beamAlpha    = 0.6
	codeBetaK    = 0.01
)

// A Search is the encoder's way of minimising (10). The decoder need not know it.
type Search func(d *sparse.Dictionary, step float64) sparse.Coder

// Algorithm1 is the paper's search.
func Algorithm1(d *sparse.Dictionary, step float64) sparse.Coder {
	alpha := learnedAlpha
	if d.M() < n {
		alpha = dctAlpha
	}
	return solvers.NewADMM(alpha*step*step, codeBetaK)
}

// Beam is the search of gvcsr-beam, with its default settings. So βK is 0.
func Beam(d *sparse.Dictionary, step float64) sparse.Coder {
	if d.M() >= n {
		return solvers.NewBeam(beamAlpha * step * step)
	}
	greedy := solvers.NewBeam(dctAlpha * step * step)
	greedy.Width = 1 // the DCT is orthonormal, so no wider search finds more
	return greedy
}

// Encode returns the payload of img at a quantiser step, and what Decode will
// make of it. warpedParent is nil for a root.
func Encode(
	ctx context.Context, img, warpedParent *image.Gray, step float64, search Search,
) (payload []byte, recon *image.Gray, err error) {
	d, err := dictionary(ctx, warpedParent, step)
	if err != nil {
		return nil, nil, err
	}
	patches := codec.Split(img, side)
	codes, err := search(d, step).Code(ctx, d, patches.Signals)
	if err != nil {
		return nil, nil, err
	}
	stream, err := codec.EncodeVersion1(patches, d, codes, step)
	if err != nil {
		return nil, nil, err
	}
	recon, err = codec.Decode(stream, d)
	return stream[len(header(patches.Width, patches.Height, step)):], recon, err
}

// Decode returns the image in a payload from Encode, given the same parent and step.
func Decode(
	ctx context.Context, payload []byte, width, height int, warpedParent *image.Gray, step float64,
) (*image.Gray, error) {
	d, err := dictionary(ctx, warpedParent, step)
	if err != nil {
		return nil, err
	}
	return codec.Decode(append(header(width, height, step), payload...), d)
}

func dictionary(ctx context.Context, parent *image.Gray, step float64) (*sparse.Dictionary, error) {
	if err := param.Step(step); err != nil {
		return nil, err
	}
	atoms, err := train(ctx, parent, step)
	if err != nil {
		return nil, err
	}
	return sparse.NewDictionary(n, atoms)
}

// header is the start of the image bitstream. The payload leaves it out, since the set's own header says as
// much (§7).
func header(width, height int, step float64) []byte {
	data := []byte("GVC\x01")
	for _, v := range []int{width, height, side} {
		data = binary.AppendUvarint(data, uint64(v))
	}
	return binary.LittleEndian.AppendUint64(data, math.Float64bits(step))
}
