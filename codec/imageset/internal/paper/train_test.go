package paper

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"gvcsr/internal/kernel"
	"gvcsr/solvers"
	"gvcsr/sparse"
)

// texture returns a picture made by integer arithmetic alone: ripples, edges and noise.
func texture(width, height int) *image.Gray {
	img, state := image.NewGray(image.Rect(0, 0, width, height)), uint32(1)
	for i := range img.Pix {
		x, y := i%width, i/width
		state = state*1664525 + 1013904223
		img.Pix[i] = uint8((x*x/23+x*y/17+y*y/41)%96 + (x+2*y)/19%2*60 + int(state>>27))
	}
	return img
}

// A failure here means that stored files no longer decode. Never change a hash.
func TestTrainingIsFrozen(t *testing.T) {
	for _, c := range []struct {
		name   string
		parent *image.Gray
		step   float64
		atoms  int
		hash   string
	}{
		{"root", nil, 16, 63, "ff86a0de209d4869"},
		{"small", texture(131, 107), 16, 271, "f850f01fae03b0df"},
		{"thinned", texture(704, 600), 90, maxAtoms, "1fa4e20b9d31feac"},
	} {
		for _, jobs := range []int{1, 3} {
			if c.atoms == maxAtoms && (jobs == 1 || kernel.Name() == "go") {
				continue // minutes without the vector kernels
			}
			atoms, err := train(sparse.WithJobs(t.Context(), jobs), c.parent, c.step)
			if err != nil {
				t.Fatal(err)
			}
			data, err := binary.Append(nil, binary.LittleEndian, atoms)
			hash := fmt.Sprintf("%.8x", sha256.Sum256(data))
			if err != nil || hash != c.hash || len(atoms) != c.atoms*n {
				t.Errorf("%s, %d jobs: %d atoms with hash %s (%v), want %d with %s",
					c.name, jobs, len(atoms)/n, hash, err, c.atoms, c.hash)
			}
		}
	}
}

func TestSolveFollowsAlgorithm1(t *testing.T) {
	const alpha = 60
	blocks := trainingBlocks(texture(160, 120), 0)
	atoms, codes := firstAtoms(blocks[:100*n]), make([]code, len(blocks)/n)
	if err := solve(t.Context(), atoms, blocks, codes, alpha, true); err != nil {
		t.Fatal(err)
	}
	d, err := sparse.NewDictionary(n, atoms)
	if err != nil {
		t.Fatal(err)
	}
	reference := solvers.NewADMM(alpha, trainBetaK)
	reference.MaxIterations = int(math.Ceil(math.Log(lastMu/firstMu) / math.Log(rho)))
	want, err := reference.Code(t.Context(), d, &sparse.Signals{N: n, K: len(codes), Data: blocks})
	if err != nil {
		t.Fatal(err)
	}
	got := sparse.NewCodes(d.M())
	for _, c := range codes {
		got.Append(c.index, c.value)
	}
	if !slices.Equal(got.Index, want.Index) || got.Nonzeros() < len(codes) {
		t.Fatalf("the supports differ: %d nonzeros, want %d", got.Nonzeros(), want.Nonzeros())
	}
	kernel.Axpy(-1, want.Value, got.Value)
	if gap := kernel.MaxAbs(got.Value); gap > 1e-3 {
		t.Errorf("the values differ by up to %g", gap)
	}

	before := solvers.Objective(d, &sparse.Signals{N: n, K: len(codes), Data: blocks}, want, 0, 0).Distortion
	updateAtoms(atoms, blocks, codes)
	after, residual := 0.0, make([]float64, n)
	for k, c := range codes {
		kernel.Combine(residual, blocks[k*n:], atoms, n, c.index, c.value)
		after += kernel.Dot(residual, residual)
	}
	if after > 0.8*before {
		t.Errorf("the update takes the error from %g only to %g", before, after)
	}
}

func TestDCT(t *testing.T) {
	atoms := dct()
	for j := range n - 1 {
		for i := range j + 1 {
			if cosine := kernel.Dot(atoms[j*n:][:n], atoms[i*n:]); math.Abs(cosine-float64(1-min(j-i, 1))) > 1e-15 {
				t.Fatalf("atoms %d and %d have the product %g", i, j, cosine)
			}
		}
	}
	for i, v := range atoms[:n] {
		if want := math.Cos(math.Pi*float64(2*(i%side)+1)/16) / math.Sqrt(32); math.Abs(v-want) > 1e-15 {
			t.Fatalf("element %d of the first atom is %v, want %v", i, v, want)
		}
	}
}

func TestTrainingBlocksOfASubImage(t *testing.T) {
	whole := texture(32, 32)
	part := trainingBlocks(whole.SubImage(image.Rect(16, 24, 31, 32)).(*image.Gray), 0)
	if !slices.Equal(part, trainingBlocks(whole, 0)[14*n:15*n]) {
		t.Errorf("got %v", part)
	}
}
