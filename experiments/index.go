package experiments

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"gvcsr/experiments/internal/report"
	"gvcsr/internal/fileio"
)

// IndexName is the page that WriteIndex writes.
const IndexName = "index.html"

// CheckIndex refuses, before the work, a folder whose index.html is not one that WriteIndex wrote.
func CheckIndex(dir string, force bool) error {
	foreign := func(path string) error {
		text, err := fileio.ReadText(path, fileio.MaxJSONSize)
		if err != nil || !strings.Contains(string(text), "<title>gvcsr experiments</title>") {
			return errors.New("no run wrote it")
		}
		return nil
	}
	return invalid(fileio.Output{Path: filepath.Join(dir, IndexName), Force: force, Foreign: foreign}.Check())
}

// WriteIndex writes dir/index.html, which links to the reports of finished experiments.
func WriteIndex(dir string, finished []*Experiment) error {
	root, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	var entries []report.Entry
	for _, e := range finished {
		if e.entry.Name == "" {
			return fmt.Errorf("%s has not been run", e.Name())
		}
		out, err := filepath.Abs(e.Out())
		if err == nil {
			e.entry.Dir, err = filepath.Rel(root, out)
		}
		if err != nil {
			return err
		}
		entries = append(entries, e.entry)
	}
	return report.WriteIndex(filepath.Join(dir, IndexName), entries)
}

// IndexSummary returns a table of the verdicts of finished experiments, and the path of their index in dir.
func IndexSummary(dir string, finished []*Experiment) string {
	var entries []report.Entry
	for _, e := range finished {
		entries = append(entries, e.entry)
	}
	return report.IndexSummary(entries, filepath.Join(dir, IndexName))
}
