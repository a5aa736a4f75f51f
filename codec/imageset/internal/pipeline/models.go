package pipeline

import (
	"encoding/binary"
	"fmt"
	"sync"

	"gvcsr/codec/imageset/internal/container"
	"gvcsr/codec/imageset/internal/format"
)

// firstModels is the id of version 1's tables, which package v1 decodes with.
const firstModels = 1

// modelNames keeps what nameModels has returned, by id, since a hash takes megabytes to make.
var modelNames sync.Map

// nameModels returns the name that a file gives to built-in models.
func nameModels(id int) container.Models {
	known, _ := modelNames.Load(id)
	name, ok := known.(container.Models)
	if !ok {
		hash := format.ModelsByID(id).Hash()
		name = container.Models{ID: id, Hash: binary.BigEndian.Uint16(hash[:])}
		modelNames.Store(id, name)
	}
	return name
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
		return fmt.Errorf("%w: it was coded with version %d of the codec's trained models (hash %04x), "+
			"but this gvcsr has version %d (hash %04x); decode it with the gvcsr that wrote it",
			container.ErrUnsupported, f.Models.ID, f.Models.Hash, have.ID, have.Hash)
	}
	return nil
}
