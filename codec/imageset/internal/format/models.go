package format

import (
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"sync"

	"gvcsr/codec/imageset/internal/dsp"
)

// Each folder of models/ holds the models of one id (section 11). Stored files need them, so a folder never
// changes: newly trained models get the next id.
//
//go:embed models
var modelFolders embed.FS

// LatestModels is the id of the models that new sets use. Id 1 stands for the tables of version 1.
const LatestModels = 2

var builtin = map[int]func() *Models{
	2: embedded(2),
}

// ModelsByID returns the built-in models that have an id, or nil.
func ModelsByID(id int) *Models {
	load, ok := builtin[id]
	if !ok {
		return nil
	}
	return load()
}

func embedded(id int) func() *Models {
	return sync.OnceValue(func() *Models {
		folder, _ := fs.Sub(modelFolders, "models/"+strconv.Itoa(id)) // it fails only for a malformed name
		m, err := ReadModels(folder)
		if err != nil {
			panic("the built-in models are damaged: " + err.Error())
		}
		return m
	})
}

// Models holds all that a decoder has learned. One that is nil is not used.
type Models struct {
	// These have one for luma and one for chroma.
	Priors  [2][]int16 // the first weights of the context model
	Filters [2]*dsp.Net

	Split, Block, Level *dsp.Net // the context networks
	Intra               [IntraKinds]*dsp.Net
}

// without returns m less the models of the given tools.
func (m Models) without(t Tools) *Models {
	if t&Mixing != 0 {
		m.Split, m.Block, m.Level = nil, nil, nil
	}
	if t&LearnedFilter != 0 {
		clear(m.Filters[:])
	}
	if t&LearnedIntra != 0 {
		clear(m.Intra[:])
	}
	return &m
}

var priorFiles = [2]string{"prior-luma.bin", "prior-chroma.bin"}

func (m *Models) netFiles() map[string]**dsp.Net {
	nets := map[string]**dsp.Net{
		"filter-luma.bin":   &m.Filters[0],
		"filter-chroma.bin": &m.Filters[1],
		"partition.bin":     &m.Split,
		"block.bin":         &m.Block,
		"level.bin":         &m.Level,
	}
	for kind := range m.Intra {
		nets[fmt.Sprintf("intra-%d.bin", kind)] = &m.Intra[kind]
	}
	return nets
}

// Files returns the file of each model that m has, by its name.
func (m *Models) Files() map[string][]byte {
	files := map[string][]byte{}
	for i, prior := range m.Priors {
		if prior != nil {
			files[priorFiles[i]] = dsp.Bytes(prior)
		}
	}
	for name, net := range m.netFiles() {
		if *net != nil {
			files[name] = (*net).Bytes()
		}
	}
	return files
}

// Hash returns the SHA-256 of m's files, joined in the order of their names.
func (m *Models) Hash() [sha256.Size]byte {
	files := m.Files()
	var joined []byte
	for _, name := range slices.Sorted(maps.Keys(files)) {
		joined = append(joined, files[name]...)
	}
	return sha256.Sum256(joined)
}

// ReadModels returns the models that a folder has.
func ReadModels(folder fs.FS) (*Models, error) {
	m := new(Models)
	for i, name := range priorFiles {
		data, err := fs.ReadFile(folder, name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, err
		case len(data) != 2*ContextCount:
			return nil, fmt.Errorf("%s has %d bytes, and a prior has %d", name, len(data), 2*ContextCount)
		default:
			m.Priors[i] = dsp.Words(data)
		}
	}
	for name, net := range m.netFiles() {
		var err error
		*net, err = dsp.ReadNet(folder, name)
		if err != nil {
			return nil, err
		}
	}
	return m, nil
}
