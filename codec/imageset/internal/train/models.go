package main

import (
	"os"
	"path/filepath"

	"gvcsr/codec/imageset/internal/dsp"
	"gvcsr/codec/imageset/internal/format"
	"gvcsr/codec/imageset/internal/search"
	"gvcsr/internal/fileio"
)

const prunerFile = "pruner.bin"

// A modelSet holds the decoder's models and the encoder's. Those that no round has fitted yet are nil.
type modelSet struct {
	*format.Models
	pruner *dsp.Net
}

func readModels(dir string) (*modelSet, error) {
	models, err := format.ReadModels(os.DirFS(dir))
	if err != nil {
		return nil, err
	}
	pruner, err := dsp.ReadNet(os.DirFS(dir), prunerFile)
	return &modelSet{models, pruner}, err
}

func (m *modelSet) write(dir string) error {
	files := m.Files()
	if m.pruner != nil {
		files[prunerFile] = m.pruner.Bytes()
	}
	for name, data := range files {
		if err := fileio.Write(filepath.Join(dir, name), data); err != nil {
			return err
		}
	}
	return nil
}

func (m *modelSet) training() *search.Training {
	return &search.Training{Models: m.Models, Pruner: m.pruner}
}
