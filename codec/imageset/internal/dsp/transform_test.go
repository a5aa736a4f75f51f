package dsp

import (
	"math"
	"math/rand/v2"
	"testing"
)

// textbook returns entry i of basis vector k.
func textbook(f family, n, k, i int) float64 {
	size := float64(n)
	switch f {
	case cosine:
		return math.Sqrt(float64(min(k+1, 2))/size) * math.Cos(math.Pi*float64(k*(2*i+1))/(2*size))
	case falling:
		i = n - 1 - i
	}
	return 2 / math.Sqrt(2*size+1) * math.Sin(math.Pi*float64((2*k+1)*(i+1))/(2*size+1))
}

func TestMatricesAreTheTextbooksRounded(t *testing.T) {
	for f := range matrices() {
		for n := 4; n <= MaxSide; n *= 2 {
			for at, got := range matrices()[f][Log2(n)].rows.Pix {
				if want := math.Round(textbook(family(f), n, at/n, at%n) * (1 << BasisBits)); float64(got) != want {
					t.Fatalf("family %d, side %d: entry %d is %d, want %v", f, n, at, got, want)
				}
			}
		}
	}
}

func TestInverseUndoesForward(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var transformer Transformer
	var in, spectrum, out Buffer
	for trial := range 400 {
		size, basis := Size{W: 4 << random.IntN(5), H: 4 << random.IntN(5)}, Basis(random.IntN(Bases))
		for i := range in {
			// Every other trial is all white, which has the largest coefficient.
			in[i] = int16(White - trial%2*random.IntN(2*White))
		}
		transformer.Forward(spectrum.Block(size.W), in.Block(size.W), size, size, basis)
		transformer.Inverse(out.Block(size.W), spectrum.Block(size.W), size, size, basis)
		if e := SSE(in.Block(size.W), out.Block(size.W), size); e > int64(2*size.W*size.H) {
			t.Fatalf("size %v, basis %d: squared error %d", size, basis, e)
		}
	}
}
