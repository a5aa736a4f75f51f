package pipeline

import (
	"encoding/binary"
	"fmt"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
)

// firstModels is the id of version 1's tables, which package v1 decodes with.
const firstModels = 1

// nameModels returns the name that a file gives to built-in models.
func nameModels(id int) container.Models {
	hash := format.ModelsByID(id).Hash()
	return container.Models{ID: id, Hash: binary.BigEndian.Uint16(hash[:])}
}

// CheckModels reports a file that was coded with models that this program does not have.
func CheckModels(f *container.File) error {
	if f.Version < 3 { // whose number implies the models
		return nil
	}
	var have container.Models
	switch {
	case f.Mode != container.Predictive:
	case format.ModelsByID(f.Models.ID) != nil:
		have = nameModels(f.Models.ID)
	default:
		have = nameModels(format.LatestModels)
	}
	if f.Models != have {
		return fmt.Errorf("%w: it needs the models %d with hash %04x, and this program has %d with hash %04x",
			container.ErrUnsupported, f.Models.ID, f.Models.Hash, have.ID, have.Hash)
	}
	return nil
}
