// Package models holds what the predictive mode has learned. The files are part of the
// format (docs/formats/image-set.md, section 11); command train makes them.
package models

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"sync"

	"gvcsr/codec/imageset/internal/intra"
	"gvcsr/codec/imageset/internal/neural"
)

//go:embed files
var files embed.FS

// A Set holds the models. While they are being trained, some may be nil.
type Set struct {
	// These have one for luma and one for chroma.
	Priors  [2][]int16 // the first weights of the adaptive model
	Filters [2]*neural.Net

	Partition, Block, Level *neural.Net // the advisers
	Intra                   [intra.Kinds]*neural.Net
	Cuts                    *neural.Net // only the encoder uses it
}

func (s *Set) tables() map[string]*[]int16 {
	return map[string]*[]int16{"prior-luma.bin": &s.Priors[0], "prior-chroma.bin": &s.Priors[1]}
}

func (s *Set) nets() map[string]**neural.Net {
	nets := map[string]**neural.Net{
		"filter-luma.bin": &s.Filters[0], "filter-chroma.bin": &s.Filters[1],
		"partition.bin": &s.Partition, "block.bin": &s.Block, "level.bin": &s.Level, "cuts.bin": &s.Cuts,
	}
	for kind := range s.Intra {
		nets[fmt.Sprintf("intra-%d.bin", kind)] = &s.Intra[kind]
	}
	return nets
}

// Files returns the contents of the file of each model that s has, by its name.
func (s *Set) Files() map[string][]int16 {
	all := map[string][]int16{}
	for name, table := range s.tables() {
		if *table != nil {
			all[name] = *table
		}
	}
	for name, net := range s.nets() {
		if *net != nil {
			all[name] = (*net).Words()
		}
	}
	return all
}

// Read returns the models that a folder has.
func Read(folder fs.FS) (s *Set, failed error) {
	read := func(name string) []int16 {
		data, err := fs.ReadFile(folder, name)
		if err == nil {
			return neural.Words(data)
		}
		if !errors.Is(err, fs.ErrNotExist) {
			failed = errors.Join(failed, err)
		}
		return nil
	}
	s = new(Set)
	for name, table := range s.tables() {
		*table = read(name)
	}
	for name, net := range s.nets() {
		if words := read(name); words != nil {
			var err error
			if *net, err = neural.Parse(words); err != nil {
				failed = errors.Join(failed, fmt.Errorf("%s: %w", name, err))
			}
		}
	}
	return s, failed
}

// Builtin returns the models of the format.
var Builtin = sync.OnceValue(func() *Set {
	folder, _ := fs.Sub(files, "files") // it fails only for a bad name
	s, err := Read(folder)
	if err != nil {
		panic("the built-in models are damaged: " + err.Error())
	}
	return s
})
