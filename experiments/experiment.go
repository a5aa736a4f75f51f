// Package experiments reads, plans and runs the YAML specs that docs/specs.md describes.
//
// Start at [Open] and [Experiment.Run].
package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/page"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/spec"
	"gvcsr/internal/kernel"
	"gvcsr/internal/report/manifest"
	"gvcsr/sparse"
)

const quickMark = "Quick run, too small to draw conclusions from"

// An Experiment is a checked spec with its images found and its work planned.
// Its methods must not be called at the same time.
type Experiment struct {
	options  Options
	spec     *spec.Spec
	corpus   *corpus.Corpus
	manifest manifest.Manifest // as far as it is known before any work
	entry    page.Entry        // in the index, once a run has finished
}

// Open checks a spec whole and plans its work. The source is the path of a spec, the name
// of a bundled one, or the path of a manifest.json, whose run is then repeated.
func Open(ctx context.Context, source string, o Options) (*Experiment, error) {
	e := &Experiment{options: o.withDefaults()}
	ctx = sparse.WithJobs(ctx, o.Jobs)
	document, earlier, err := read(source)
	if err != nil {
		return nil, invalid(err)
	}
	if earlier != nil && o.Quick && !earlier.Quick {
		return nil, invalid(fmt.Errorf("%s has no quick version; run its spec with -quick", source))
	}
	if e.spec, err = document.Resolve(spec.Variant{Quick: o.Quick, Set: o.Set, Locate: corpus.Locator(o.Data)}); err != nil {
		return nil, invalid(err)
	}
	if e.corpus, err = corpus.Load(ctx, o.Data, e.spec); err != nil {
		return nil, cmp.Or(ctx.Err(), invalid(err))
	}
	p, err := plan.New(ctx, e.spec, e.corpus)
	if err == nil {
		err = p.CheckTraining()
	}
	if err == nil {
		err = e.describe(p, document.Dir)
	}
	if err == nil && earlier != nil {
		err = e.repeat(source, *earlier)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), invalid(err))
	}
	e.announce()
	return e, nil
}

// read returns a spec, and the manifest that holds it if the source is one.
func read(source string) (*spec.Document, *manifest.Manifest, error) {
	if !strings.EqualFold(filepath.Ext(source), ".json") {
		document, err := spec.Read(source, bundled)
		return document, nil, err
	}
	m, err := manifest.Read(source)
	if err != nil {
		return nil, nil, err
	}
	document, err := spec.Parse(source+" (spec)", m.Spec)
	document.Dir = m.SpecDir
	return document, &m, err
}

func (e *Experiment) describe(p *plan.Plan, specDir string) error {
	e.manifest = manifest.Manifest{
		Experiment: e.spec.Name, Title: e.spec.Title, Quick: e.options.Quick, Overrides: e.options.Set, Seed: e.spec.Seed,
		Marks: e.corpus.Marks(), Notes: slices.Concat(e.corpus.Notes(), e.spec.Notes), Missing: p.Missing,
		Code: manifest.ThisCode(), Machine: manifest.ThisMachine(kernel.Name()), Methods: p.Methods, Programs: p.Programs,
		Datasets: e.corpus.Datasets(), SpecDir: specDir, Spec: e.spec.YAML,
	}
	if e.options.Quick {
		e.manifest.Marks = append(e.manifest.Marks, quickMark)
	}
	for _, overlay := range e.spec.Overlays {
		if err := e.overlay(overlay); err != nil {
			return overlay.At.Errorf("overlay: %w", err)
		}
	}
	return nil
}

// repeat holds the experiment to the images of an earlier run, and keeps that run's marks.
func (e *Experiment) repeat(source string, earlier manifest.Manifest) error {
	now := &e.manifest
	changesData := slices.ContainsFunc(e.options.Set, func(set string) bool {
		key, _, _ := strings.Cut(set, "=")
		return slices.Contains([]string{"train", "test", "images", "colour", "color", "panels", "variants"}, key)
	})
	if !changesData {
		if err := corpus.Same(earlier.Datasets, now.Datasets); err != nil {
			return fmt.Errorf("%s cannot be repeated: %w", source, err)
		}
		now.Datasets, now.Marks = earlier.Datasets, earlier.Marks
	} else if earlier.Quick && !now.Quick {
		now.Marks = append(now.Marks, quickMark)
	}
	now.Quick, now.Overrides = earlier.Quick, slices.Concat(earlier.Overrides, now.Overrides)
	for _, tool := range slices.Concat(now.Methods, now.Programs) {
		for _, old := range slices.Concat(earlier.Methods, earlier.Programs) {
			if old.Name == tool.Name && old.Version != tool.Version {
				e.options.Progress.Notice(fmt.Sprintf("%s has changed since %s was written, so its numbers may differ", tool.Name, source))
			}
		}
	}
	return nil
}

// announce says how the run falls short of its spec.
func (e *Experiment) announce() {
	notices := slices.Concat(e.spec.Notices, e.corpus.Notices())
	if marks := slices.DeleteFunc(slices.Clone(e.manifest.Marks), func(m string) bool { return m == quickMark }); len(marks) > 0 {
		notices = append(notices, e.Name()+": "+strings.Join(marks, "; "))
	}
	for _, absence := range e.spec.Absent {
		notices = append(notices, absence.Why.Error())
	}
	for _, m := range e.manifest.Missing {
		notices = append(notices, fmt.Sprintf("%s: the curve %s is missing: %s", e.Name(), m.Method, m.Reason))
	}
	for i, notice := range notices {
		if !slices.Contains(notices[:i], notice) {
			e.options.Progress.Notice(notice)
		}
	}
}

// Name returns the experiment's name, such as "fig5".
func (e *Experiment) Name() string { return e.spec.Name }

// Out returns the folder that Run writes into.
func (e *Experiment) Out() string { return cmp.Or(e.options.Out, filepath.Join("out", e.Name())) }

// Freeze writes a manifest, named *.json, from which Open gives this very plan or an error.
func (e *Experiment) Freeze(path string) error {
	if filepath.Ext(path) != ".json" {
		return invalid(errors.New("the name of a frozen plan must end in .json"))
	}
	return e.manifest.Write(path)
}
