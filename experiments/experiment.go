// Package experiments reads, plans and runs the YAML specs that docs/reference/spec.md describes.
//
// Start at [Open] and [Experiment.Run].
package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/datasets"
	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/external"
	_ "gvcsr/experiments/internal/kinds" // what each kind of spec computes and shows
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/spec"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/kernel"
	"gvcsr/internal/manifest"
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
	entry    report.Entry      // in the index, once a run has finished
	suffix   string            // of the default folder, for a check or an update
	lacking  []string          // the datasets that a fetch would mend

	programs    *external.Snapshot // the files of the outside programs, as Open found them
	withoutDeps []string           // the methods among those that cannot be cached
}

// Open checks a spec whole and plans its work. The source is the path of a spec, the name
// of a bundled one, or the path of a manifest.json, whose run is then repeated.
func Open(ctx context.Context, source string, o Options) (*Experiment, error) {
	e := &Experiment{options: o.withDefaults()}
	e.programs = &external.Snapshot{Results: e.resultsIn}
	ctx = sparse.WithJobs(ctx, o.Jobs)
	document, earlier, err := read(source)
	if err != nil {
		return nil, invalid(err)
	}
	if earlier != nil && o.Quick && !earlier.Quick {
		return nil, invalid(fmt.Errorf("%s has no quick version; run its spec with -quick", source))
	}
	e.spec, err = resolve(document, o)
	if err != nil {
		return nil, invalid(err)
	}
	var repeated []manifest.Dataset
	if earlier != nil && !changesData(o) {
		repeated = earlier.Datasets
	}
	e.corpus, err = corpus.Load(ctx, o.Data, e.spec, repeated...)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), invalid(err))
	}
	p, err := e.plan(ctx)
	if err == nil {
		err = p.CheckTraining()
	}
	if err == nil {
		err = e.describe(p, document.Dir, earlier)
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

// resolve applies the options to a spec. If it lacks several datasets, the error has one command for them all.
func resolve(document *spec.Document, o Options) (*spec.Spec, error) {
	var lacking []string
	locate := corpus.Locator(o.Data)
	variant := spec.Variant{Quick: o.Quick, Set: o.Set, Sweep: o.Sweep}
	variant.Locate = func(name, dir string) (string, error) {
		found, err := locate(name, dir)
		absent, ok := errors.AsType[*datasets.AbsentError](err)
		if ok && absent.Fetchable && !slices.Contains(lacking, name) {
			lacking = append(lacking, name)
		}
		return found, err
	}
	s, err := document.Resolve(variant)
	absent, ok := errors.AsType[*datasets.AbsentError](err)
	if ok && absent.Fetchable && len(lacking) > 1 {
		return nil, fmt.Errorf("the datasets %s are not in %s; get them with: %s",
			strings.Join(lacking, ", "), absent.Root, datasets.FetchCommand(absent.Root, lacking...))
	}
	return s, err
}

// changesData reports whether the overrides may choose other images than the spec does.
func changesData(o Options) bool {
	return slices.ContainsFunc(slices.Concat(o.Set, o.Sweep), func(set string) bool {
		key, _, _ := strings.Cut(set, "=")
		return slices.Contains([]string{"train", "test", "images", "colour", "color", "panels", "variants"}, key)
	})
}

// resultsIn lists what runs, their jobs and the cache have written into dir. The user's files beside them still count.
func (e *Experiment) resultsIn(dir string) (names []string) {
	if sameFile(dir, e.options.Cache) {
		names = append(names, work.CellsFolder)
	}
	stored, err := os.ReadFile(filepath.Join(dir, ledgerName))
	if err != nil && !sameFile(dir, e.Out()) {
		return names
	}
	written, _ := folder{dir: dir}.earlier(stored) // a file that cannot be read fails when it is hashed
	for _, line := range written {
		names = append(names, nameIn(line))
	}
	return append(names, "slurm")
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
	m.Spec, err = spec.Upgrade(m.Spec, m.Version)
	if err == nil {
		m, err = located(m, filepath.Dir(source))
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", source, err)
	}
	document, err := spec.Parse(source+" (spec)", m.Spec)
	return document, &m, err
}

// plan makes the cells anew, so that their results are not kept after a run.
func (e *Experiment) plan(ctx context.Context) (*plan.Plan, error) {
	return plan.New(ctx, e.spec, e.corpus, e.programs)
}

func (e *Experiment) describe(p *plan.Plan, specDir string, earlier *manifest.Manifest) error {
	e.withoutDeps, e.lacking = p.WithoutDeps, e.corpus.Lacking()
	e.manifest = manifest.Manifest{
		Experiment: e.spec.Name, Title: e.spec.Title, Seed: e.spec.Seed,
		Quick: e.options.Quick, Overrides: e.options.overrides(),
		Marks: e.corpus.Marks(), Notes: slices.Concat(e.corpus.Notes(), p.Notes, e.spec.Notes), Missing: p.Missing,
		Code: manifest.ThisCode(), Machine: manifest.ThisMachine(kernel.Name()),
		Methods: p.Methods, Programs: p.Programs,
		Datasets: e.corpus.Datasets(), SpecDir: specDir, Bundled: specDir == "", Spec: e.spec.YAML,
	}
	if earlier != nil {
		e.manifest.SpecDir, e.manifest.Bundled = earlier.SpecDir, earlier.Bundled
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
	if !changesData(e.options) {
		err := corpus.Same(earlier.Datasets, now.Datasets)
		if err != nil && corpus.Fetchable(earlier.Datasets, e.lacking) {
			err = fmt.Errorf("%w; %s", err, e.remedy())
		}
		if err != nil {
			return fmt.Errorf("%s cannot be repeated: %w", source, err)
		}
		e.lacking = nil
		now.Datasets, now.Marks = earlier.Datasets, earlier.Marks
	} else if earlier.Quick && !now.Quick {
		now.Marks = append(now.Marks, quickMark)
	}
	now.Quick, now.Overrides = earlier.Quick, slices.Concat(earlier.Overrides, now.Overrides)
	changed := changedTools(earlier.Methods, now.Methods)
	if earlier.Version > 1 { // version 1 hashed programs in another way
		changed = append(changed, changedTools(earlier.Programs, now.Programs)...)
	}
	if len(changed) == 0 {
		return nil
	}
	if earlier.Started.IsZero() { // a frozen plan
		return fmt.Errorf("%s has changed since the jobs of %s were submitted; submit them again", changed[0], source)
	}
	note := "This run repeats an earlier one, but its numbers may differ because these have changed: " +
		corpus.Abridge(changed) + "."
	now.Notes = append(now.Notes, note)
	e.options.Progress.Notice(note)
	return nil
}

// changedTools names the tools that both lists have, but in different versions.
func changedTools(then, now []manifest.Tool) (names []string) {
	for _, tool := range now {
		named := slices.ContainsFunc(then, func(old manifest.Tool) bool { return old.Name == tool.Name })
		if named && !slices.Contains(then, tool) {
			names = append(names, tool.Name)
		}
	}
	return names
}

// announce says how the run falls short of its spec.
func (e *Experiment) announce() {
	notices := slices.Concat(e.spec.Notices, e.corpus.Notices())
	marks := slices.DeleteFunc(slices.Clone(e.manifest.Marks), func(m string) bool { return m == quickMark })
	if len(marks) > 0 {
		notices = append(notices, e.Name()+": "+strings.Join(marks, "; "))
	}
	for _, absence := range e.spec.Absent {
		if !slices.Contains(e.lacking, absence.Name) {
			notices = append(notices, absence.Why.Error())
		}
	}
	if e.lacking != nil {
		notices = append(notices, e.Name()+": "+e.remedy())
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

func (e *Experiment) remedy() string {
	return "get the data with: " + datasets.FetchCommand(e.options.Data, e.lacking...)
}

// Name returns the experiment's name, such as "fig5".
func (e *Experiment) Name() string { return e.spec.Name }

// Out returns the folder that Run writes into or, once they have been called, Check or Update.
func (e *Experiment) Out() string {
	o := e.options
	o.Quick = e.manifest.Quick
	return o.folder(e.Name(), e.suffix)
}

func (e *Experiment) folder() folder {
	inputs := e.spec.Inputs()
	if root, err := datasets.Root(e.options.Data); err == nil {
		for _, d := range e.manifest.Datasets {
			inputs = append(inputs, filepath.Join(root, d.Name))
		}
	}
	return folder{dir: e.Out(), force: e.options.Force, inputs: inputs}
}

// Freeze writes a manifest, named *.json, from which Open gives this very plan or an error.
func (e *Experiment) Freeze(path string) error {
	if filepath.Ext(path) != ".json" {
		return invalid(errors.New("the name of a frozen plan must end in .json"))
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	m, err := portable(e.manifest, filepath.Dir(path))
	if err != nil {
		return err
	}
	return m.Write(path)
}
