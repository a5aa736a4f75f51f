package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each limit is an atom's exact product, so any error that the bound leaves out loses
// atoms. Vectors along an atom have the largest sums, and most go to the bytes.
func TestByteScreenMissesNothing(t *testing.T) {
	inBytes := 0
	check(t, func(s *source, n int) (got, want []float64) {
		n = Pad(n)
		m, count := 2+s.IntN(150), ScreenBatch-s.IntN(4)
		atoms, z := s.floats(n*m), s.floats(n*count)
		for atom := range slices.Chunk(atoms, n) {
			atom[s.IntN(n)] *= float64(1 + s.IntN(20))
			Axpy(1/math.Sqrt(Dot(atom, atom))-1, slices.Clone(atom), atom)
		}
		product := func(j, k int) float64 { return math.Abs(Dot(atoms[j*n:(j+1)*n], z[k*n:])) }
		batch := NewByteScreen(atoms, n).NewBatch()
		var norms []float64
		for k := range count {
			v := z[k*n : (k+1)*n]
			Axpy([]float64{0, 0.5, -1, 1000}[k%4]*math.Sqrt(float64(n)), atoms[k%m*n:][:n], v)
			Axpy(math.Pow(10, float64(k%3*60-60)), slices.Clone(v), v)
			norms = append(norms, math.Sqrt(Dot(v, v)))
			batch.Add(v, norms[k], product(k%m, k))
		}
		inBytes += batch.bytes.count
		batch.Run()
		for k := range count {
			limit := product(k%m, k)
			for _, j := range batch.Found(nil, k, []int32{0}) {
				if p := product(int(j), k); p >= limit || p < (1-2*byteSlack)*limit-1e-3*norms[k] {
					got = append(got, float64(j))
				}
			}
			for j := 1; j < m; j++ {
				if product(j, k) >= limit {
					want = append(want, float64(j))
				}
			}
		}
		return got, want
	})
	if active != plain && inBytes < 300 {
		t.Errorf("only %d vectors were screened in bytes", inBytes)
	}
}

// BenchmarkScreens times a batch against 512 atoms, in float32 and in bytes.
func BenchmarkScreens(b *testing.B) {
	const n = 64
	s := &source{Rand: rand.New(rand.NewPCG(1, 2))}
	atoms, z := s.floats(n*512), s.floats(n)
	Axpy(-0.9, slices.Clone(atoms), atoms)
	screen, norm := NewByteScreen(atoms, n), math.Sqrt(Dot(z, z))
	for name, batch := range map[string]interface {
		Add(z []float64, norm, limit float64) int
		Run()
	}{"float32": screen.Screen.NewBatch(), "bytes": screen.NewBatch()} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for range ScreenBatch {
					batch.Add(z, norm, norm/3)
				}
				batch.Run()
			}
		})
	}
}
