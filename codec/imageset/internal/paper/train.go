package paper

import (
	"context"
	"image"
	"math"

	"gvcsr/internal/kernel"
	"gvcsr/internal/num"
)

// Everything in this file, admm.go and update.go is part of the format: the
// decoder repeats it, and one changed bit ruins every stored file. The section
// numbers are those of docs/formats/paper-mode.md. Each product that meets a sum is
// wrapped in float64(), which forbids fusing them.
const (
	side     = 8
	n        = side * side
	maxAtoms = 14 * n // γ = 14

	maxBlocks  = 6144 // all those of a 768×512 image
	rounds     = 8
	trainAlpha = 0.15 // α, in squared steps
	trainBetaK = 0.01
)

// train returns the atoms, most used first, that parent gives at a step.
// A nil or flat parent gives the DCT.
func train(ctx context.Context, parent *image.Gray, step float64) ([]float64, error) {
	alpha := float64(trainAlpha * step * step)
	blocks := trainingBlocks(parent, 2*alpha) // no atom pays for itself in a weaker block
	atoms := firstAtoms(blocks)
	if len(blocks) == 0 {
		return atoms, nil
	}
	codes := make([]code, len(blocks)/n)
	for round := range rounds {
		if err := solve(ctx, atoms, blocks, codes, alpha, round == 0); err != nil {
			return nil, err
		}
		updateAtoms(atoms, blocks, codes)
	}
	return byUse(atoms, codes), nil
}

// trainingBlocks returns the parent's whole blocks whose energy is above floor,
// less their means, thinned evenly to maxBlocks (§2).
func trainingBlocks(parent *image.Gray, floor float64) []float64 {
	if parent == nil {
		return nil
	}
	var corners []int
	block, box := make([]float64, n), parent.Rect
	load := func(corner int) {
		sum := 0
		for i := range block {
			pixel := parent.Pix[corner+i/side*parent.Stride+i%side]
			block[i], sum = float64(pixel), sum+int(pixel)
		}
		for i := range block {
			block[i] -= float64(float64(sum) / n)
		}
	}
	for y := box.Min.Y; y+side <= box.Max.Y; y += side {
		for x := box.Min.X; x+side <= box.Max.X; x += side {
			load(parent.PixOffset(x, y))
			if kernel.Dot(block, block) > floor {
				corners = append(corners, parent.PixOffset(x, y))
			}
		}
	}
	count := min(len(corners), maxBlocks)
	blocks := kernel.Aligned[float64](count * n)
	for k := range count {
		load(corners[int64(k)*int64(len(corners))/int64(count)])
		copy(blocks[k*n:], block)
	}
	return blocks
}

// firstAtoms returns the DCT and then training blocks, strongest first: those
// unlike every earlier atom, then any that are no twins of one (§3).
func firstAtoms(blocks []float64) []float64 {
	atoms := append(kernel.Aligned[float64](maxAtoms * n)[:0], dct()...)
	all := num.Rising(make([]float64, maxAtoms)) // 0, 1, 2...
	energies := make([]float64, len(blocks)/n)
	for k := range energies {
		energies[k] = kernel.Dot(blocks[k*n:][:n], blocks[k*n:])
	}
	atom, cosines := make([]float64, n), make([]float64, maxAtoms)
	for _, likeness := range []float64{0.7, 0.99} {
		for _, k := range num.Falling(energies) {
			m := len(atoms) / n
			if m == maxAtoms {
				return atoms
			}
			copy(atom, blocks[k*n:])
			normalise(atom)
			kernel.Dots(cosines, atom, atoms, n, all[:m])
			if kernel.MaxAbs(cosines[:m]) <= likeness {
				atoms = append(atoms, atom...)
			}
		}
	}
	return atoms
}

// dct returns the 63 varying atoms of the 8×8 DCT-II, by rising u+v, then v.
func dct() []float64 {
	// cos(kπ/16) for k = 0 to 8, as the nearest doubles
	quarter := [...]float64{1, 0.9807852804032304, 0.9238795325112867, 0.8314696123025452, 0.7071067811865476,
		0.5555702330196022, 0.3826834323650898, 0.19509032201612828, 0}
	wave := func(frequency, x int) float64 {
		k := (2*x + 1) * frequency % 32
		k = min(k, 32-k)
		if k > 8 {
			return -quarter[16-k]
		}
		return quarter[k]
	}
	var atoms []float64
	for sum := 1; sum < 2*side-1; sum++ {
		for v := max(0, sum-side+1); v <= min(sum, side-1); v++ {
			for i := range n {
				atoms = append(atoms, wave(sum-v, i%side)*wave(v, i/side))
			}
			normalise(atoms[len(atoms)-n:])
		}
	}
	return atoms
}

// normalise scales x to unit norm, and reports whether it had a direction.
func normalise(x []float64) bool {
	norm := math.Sqrt(kernel.Dot(x, x))
	if !(norm > 1e-100) {
		return false
	}
	for i := range x {
		x[i] /= norm
	}
	return true
}

// byUse orders the atoms by falling number of users, which shortens the runs (§6).
func byUse(atoms []float64, codes []code) []float64 {
	var used []int32
	for _, c := range codes {
		used = append(used, c.index...)
	}
	return num.Arrange(atoms, n, num.ByUse(len(atoms)/n, used))
}
