package experiments

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/tree"
	"gvcsr/internal/display"
	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
	"gvcsr/metrics"
	"gvcsr/results"
)

// diffMarker opens the Markdown of a Difference, so that a later one knows what it may replace.
const diffMarker = "<!-- gvcsr diff -->"

// A Difference says how much better or worse the second of two runs is, and what they were made from.
type Difference struct {
	summary golden.Summary
	changes results.Table
	remarks []string // which runs these are, and the marks of their data
	inputs  []string
}

// Diff compares two finished runs, each named by its folder or its manifest. It needs no images and no cache.
func Diff(first, second string) (Difference, error) {
	var d Difference
	var sides [2]golden.Side
	var setups [2]golden.Setup
	dirs := [2]string{runFolder(first), runFolder(second)}
	for i, name := range []string{"the first run", "the second run"} {
		run, err := report.Load(dirs[i])
		if err != nil {
			return d, invalid(err)
		}
		sides[i] = golden.Side{Name: name, Records: run.Records, Panels: panelsOf(run), Metrics: run.Spec.Metrics}
		sides[i].BySparsity = plotsSparsity(run.Spec)
		setups[i], err = setupOf(run, dirs[i])
		if err != nil {
			return d, invalid(fmt.Errorf("%s: %w", dirs[i], err))
		}
		for _, file := range []string{manifest.FileName, results.PointsFile, results.TimingsFile} {
			d.inputs = append(d.inputs, filepath.Join(dirs[i], file))
		}
	}
	changed := changedTools(setups[0].Programs, setups[1].Programs)
	hasChanged := func(m metrics.Metric) bool { return slices.Contains(changed, "metric "+m.Name) }
	for _, m := range sides[1].Metrics {
		if hasChanged(m) {
			d.remarks = append(d.remarks, m.Label+" is not compared, since the program that measures it has changed.")
		}
	}
	sides[1].Metrics = slices.DeleteFunc(sides[1].Metrics, hasChanged)
	d.summary = golden.Summarise(sides[0], sides[1], golden.Tolerance{})
	d.changes = golden.Changes(setups[0], setups[1])
	for _, row := range d.changes.Rows {
		row[1], row[2] = withoutFolders(row[1]), withoutFolders(row[2])
	}
	names := shortNames(dirs)
	d.remarks = append(d.remarks, fmt.Sprintf("The first run is %s, and the second is %s.", names[0], names[1]))
	if marks := setups[0].Marks; len(marks) > 0 && slices.Equal(marks, setups[1].Marks) {
		d.remarks = append(d.remarks, "In both: "+withoutFolders(strings.Join(marks, "; "))+".")
	}
	if len(d.changes.Rows) == 0 {
		d.remarks = append(d.remarks, "Their manifests state the same spec, images, code, versions and machine.")
	}
	return d, nil
}

func runFolder(path string) string {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && report.IsStored(filepath.Base(path)) {
		return filepath.Dir(path)
	}
	return path
}

// shortNames returns as few of the last parts of two paths as tell them apart.
func shortNames(dirs [2]string) (names [2]string) {
	for i, dir := range dirs {
		dirs[i], _ = filepath.Abs(dir) // without a working directory, nothing could have been read
	}
	for range strings.Count(dirs[0], string(filepath.Separator)) {
		for i, dir := range dirs {
			names[i], dirs[i] = strings.TrimSuffix(filepath.Base(dir)+"/"+names[i], "/"), filepath.Dir(dir)
		}
		if names[0] != names[1] || dirs[0] == dirs[1] {
			break
		}
	}
	return names
}

// setupOf writes the absolute paths of version 1 as later manifests have them.
func setupOf(run *report.Run, dir string) (golden.Setup, error) {
	m, err := portable(run.Manifest, dir)
	if err != nil {
		return golden.Setup{}, err
	}
	m.Marks = run.Marks()
	root, err := tree.Parse(tree.Place{Source: "its spec", Line: 1}, []byte(m.Spec))
	return golden.Setup{Manifest: m, Spec: root}, err
}

func plotsSparsity(s *spec.Spec) bool { return slices.Index(s.Plots, spec.SparsityDistortion) == 0 }

// panelsOf says what a run's rate-distortion curves were measured on.
func panelsOf(run *report.Run) []golden.Panel {
	if !run.Spec.Form.Compares() {
		return nil
	}
	var panels []golden.Panel
	for _, p := range run.Spec.Panels {
		panel := golden.Panel{
			Label: p.Label, Channels: p.Channels(), Crop: p.Crop, Set: run.Spec.IsSet(p), Pooling: p.Pooling,
			Images: map[string]manifest.Image{},
		}
		prefixes := corpus.Prefixes(p)
		for _, d := range run.Manifest.Datasets {
			isIt := func(name string) bool { return filepath.Clean(name) == filepath.Clean(d.Name) }
			i := slices.IndexFunc(p.Test, isIt)
			if i < 0 || d.Role != corpus.Test || d.Colour != p.Colour {
				continue
			}
			for _, img := range d.Images {
				panel.Images[prefixes[i]+img.Name] = img
			}
		}
		panels = append(panels, panel)
	}
	return panels
}

// Text returns the difference for a terminal.
func (d Difference) Text() string {
	text := d.summary.Text(display.Width()) + "\n"
	for _, remark := range d.remarks {
		text += strings.Join(display.Wrap(display.Printable(remark), display.Width()), "\n") + "\n"
	}
	if len(d.changes.Rows) > 0 {
		text += d.changes.Text()
	}
	return text
}

// Markdown returns the difference for a pull request.
func (d Difference) Markdown() string {
	parts := []string{diffMarker + "\n", d.summary.Markdown(), display.Markdown(strings.Join(d.remarks, " ")) + "\n"}
	if len(d.changes.Rows) > 0 {
		parts = append(parts, d.changes.Markdown())
	}
	return strings.Join(parts, "\n")
}

// Save writes the Markdown. Unless forced, it replaces only a file that Save wrote.
func (d Difference) Save(path string, force bool) error {
	file := fileio.Output{Path: path, Inputs: d.inputs, Force: force, Foreign: holdsNoDiff}
	if err := file.Check(); err != nil {
		return invalid(err)
	}
	return fileio.Write(path, []byte(d.Markdown()))
}

func holdsNoDiff(path string) error {
	const maxSize = 16 << 20
	text, err := fileio.ReadText(path, maxSize)
	if err != nil || !bytes.HasPrefix(text, []byte(diffMarker)) {
		return errors.New("gvcsr diff did not write it")
	}
	return nil
}
