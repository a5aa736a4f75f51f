package beam

import (
	"context"
	"math/rand/v2"
	"sync"

	"gvcsr/internal/coding/gram"
	"gvcsr/internal/num/kernel"
	"gvcsr/sparse"
)

// Space is a dictionary prepared for searching. Goroutines may share it.
type Space struct {
	*gram.Dictionary
	keys   []uint64         // a support's key is the XOR of its atoms', whatever their order
	gram32 func() []float32 // Gram with rows of kernel.Pad32(M), made on first use
}

// NewSpace prepares d, with ridge added to the diagonal of DᵀD.
func NewSpace(d *sparse.Dictionary, ridge float64) *Space {
	f, _ := gram.New(context.Background(), d, ridge) // fails only when its context ends
	return Over(f)
}

// Over is NewSpace for a caller that has the frame.
func Over(f *gram.Dictionary) *Space {
	s, random := &Space{Dictionary: f, keys: make([]uint64, f.M)}, rand.NewPCG(1, 1)
	for j := range s.keys {
		s.keys[j] = random.Uint64()
	}
	s.gram32 = sync.OnceValue(func() []float32 {
		stride := kernel.Pad32(f.M)
		rows32 := kernel.Aligned[float32](f.M * stride)
		for j := range f.M {
			convert(rows32[j*stride:], f.Row(int32(j))[:f.M], 1)
		}
		return rows32
	})
	return s
}
