package experiments

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"gvcsr/experiments/internal/report"
	"gvcsr/internal/fileio"
)

// An Index is the page index.html in Dir, which links to the reports of finished experiments.
// It keeps none of their images, so a suite can let go of each experiment once that has run.
type Index struct {
	Dir     string
	entries []report.Entry
}

func (x *Index) path() string { return filepath.Join(x.Dir, "index.html") }

// Check refuses, before the work, a folder whose index.html is not one that Write wrote.
func (x *Index) Check(force bool) error {
	foreign := func(path string) error {
		text, err := fileio.ReadText(path, fileio.MaxJSONSize)
		if err != nil || !strings.Contains(string(text), "<title>gvcsr experiments</title>") {
			return errors.New("no run wrote it")
		}
		return nil
	}
	return invalid(fileio.Output{Path: x.path(), Force: force, Foreign: foreign}.Check())
}

// Add lists an experiment that has run.
func (x *Index) Add(e *Experiment) error {
	entry := e.entry
	if entry.Name == "" {
		return fmt.Errorf("%s has not been run", e.Name())
	}
	root, err := filepath.Abs(x.Dir)
	if err != nil {
		return err
	}
	out, err := filepath.Abs(e.Out())
	if err != nil {
		return err
	}
	entry.Dir, err = filepath.Rel(root, out)
	if err != nil {
		return err
	}
	x.entries = append(x.entries, entry)
	return nil
}

// Write writes the page, and returns a table of the verdicts with its path. An empty Index writes nothing.
func (x *Index) Write() (summary string, err error) {
	if len(x.entries) == 0 {
		return "", nil
	}
	if err := report.WriteIndex(x.path(), x.entries); err != nil {
		return "", err
	}
	return "\n" + report.IndexSummary(x.entries, x.path()), nil
}
