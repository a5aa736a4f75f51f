package pipeline

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"sync"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/models"
)

// The ids of predictive mode's models.
const (
	firstModels  = 1
	latestModels = 2
)

// builtinModels names the models with which this program encodes.
var builtinModels = sync.OnceValue(func() container.Models {
	files := models.Builtin().Files()
	delete(files, "cuts.bin") // only the encoder uses it
	hash := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		_ = binary.Write(hash, binary.LittleEndian, files[name]) // a hash takes everything
	}
	return container.Models{ID: latestModels, Hash: binary.BigEndian.Uint16(hash.Sum(nil))}
})

// CheckModels reports a file that was coded with models that this program does not have.
func CheckModels(f *container.File) error {
	if f.Version < 3 { // whose number implies the models
		return nil
	}
	var have container.Models
	if f.Mode == container.Predictive {
		have = builtinModels()
	}
	if f.Models != have {
		return fmt.Errorf("%w: it needs the models %d with hash %04x, and this program has %d with hash %04x",
			container.ErrUnsupported, f.Models.ID, f.Models.Hash, have.ID, have.Hash)
	}
	return nil
}
