package predictive

import (
	_ "embed"
	"encoding/binary"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/entropy"
	"gvcsr/codec/imageset/internal/residual"
)

// The trained tables are part of the format (section 11). Command train makes them.
var (
	//go:embed tables/prior.bin
	priorFile []byte
	//go:embed tables/atoms.bin
	atomsFile []byte
)

// PriorShift is how many low bits of a weight the stored prior leaves out.
const PriorShift = 6

// Features returns the number of weights in a model.
func Features() int { return int(layout) }

// Tables holds what was learned ahead of time.
type Tables struct {
	prior      entropy.Model
	dictionary *residual.Dictionary
}

// NewTables takes the first weights of the model and the atoms.
func NewTables(prior, atoms []int16) *Tables {
	t := &Tables{make(entropy.Model, Features()), residual.NewDictionary(atoms)}
	for i, w := range prior {
		t.prior[i] = int32(w) << PriorShift
	}
	return t
}

// Builtin returns the tables of the format.
var Builtin = sync.OnceValue(func() *Tables { return NewTables(words(priorFile), words(atomsFile)) })

func words(data []byte) []int16 {
	values := make([]int16, len(data)/2)
	for i := range values {
		values[i] = int16(binary.LittleEndian.Uint16(data[2*i:]))
	}
	return values
}

// model returns the weights that an image starts from.
func (t *Tables) model(inherited entropy.Model) entropy.Model {
	if inherited == nil {
		inherited = t.prior
	}
	return slices.Clone(inherited)
}
