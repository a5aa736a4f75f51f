package v1

import (
	_ "embed"
	"encoding/binary"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/entropy"
)

// The trained tables are part of the format (section 11).
var (
	//go:embed tables/prior.bin
	priorFile []byte
	//go:embed tables/atoms.bin
	atomsFile []byte
)

// priorShift is how many low bits of a weight the stored prior leaves out.
const priorShift = 6

type tables struct {
	prior entropy.Model
	atoms []int16
}

var trained = sync.OnceValue(func() tables {
	t := tables{make(entropy.Model, contextCount), words(atomsFile)}
	for i, w := range words(priorFile) {
		t.prior[i] = int32(w) << priorShift
	}
	return t
})

func words(data []byte) []int16 {
	values := make([]int16, len(data)/2)
	for i := range values {
		values[i] = int16(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return values
}

// startingModel returns the weights that an image starts from.
func startingModel(inherited entropy.Model) entropy.Model {
	if inherited == nil {
		inherited = trained().prior
	}
	return slices.Clone(inherited)
}
