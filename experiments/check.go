package experiments

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/experiments/internal/corpus"
	"gvcsr/experiments/internal/golden"
	"gvcsr/experiments/internal/report"
	"gvcsr/internal/fileio"
	"gvcsr/internal/manifest"
	"gvcsr/results"
)

// What Check and Update add to the name of their default folder.
const (
	checkSuffix  = "-check"
	updateSuffix = "-update"
)

// ErrUnfinished is the outcome that a check's files show from its start until it has another.
var ErrUnfinished = errors.New("it did not finish")

func isCheckFile(name string) bool { return name == golden.MarkdownFile || name == golden.JUnitFile }

// Check is Run without cached results. It compares the numbers with the golden ones, prints what moved,
// and writes that as check.md and check.xml too. If it cannot compare them, those files say that it failed.
func (e *Experiment) Check(ctx context.Context) error {
	e.suffix = checkSuffix
	if err := failCheck(ctx, e.Name(), e.folder(), ErrUnfinished); err != nil {
		return invalid(err)
	}
	comparison, err := e.compare(ctx)
	if err != nil {
		return errors.Join(err, failCheck(ctx, e.Name(), e.folder(), err))
	}
	_, err = io.WriteString(e.options.Stdout, comparison.Text())
	if err != nil || comparison.Passed() {
		return err
	}
	e.entry.Failure = ErrRegression.Error()
	return fmt.Errorf("%w; if the change is intended, record the new numbers with -update", ErrRegression)
}

func (e *Experiment) compare(ctx context.Context) (comparison golden.Comparison, err error) {
	old, err := e.readGolden()
	if err != nil {
		return comparison, err
	}
	if err := e.whole(); err != nil {
		return comparison, err
	}
	err = e.run(ctx, "", io.Discard, func(run *report.Run, dir string) error {
		comparison = golden.Compare(old, e.numbersOf(run), e.spec.Tolerance)
		comparison.Marks = run.Manifest.Marks
		return comparison.Save(dir)
	})
	return comparison, err
}

// FailCheck writes check.md and check.xml for a check of the source that has not run, such as one
// that Open refused. Otherwise those of an earlier check would pass for its own.
func FailCheck(ctx context.Context, source string, o Options, cause error) error {
	name := strings.TrimSuffix(filepath.Base(source), filepath.Ext(source))
	if document, earlier, err := read(source); err == nil {
		name = document.Name(o.Set)
		o.Quick = o.Quick || earlier != nil && earlier.Quick
	}
	return invalid(failCheck(ctx, name, folder{dir: o.folder(name, checkSuffix), force: o.Force}, cause))
}

func failCheck(ctx context.Context, experiment string, out folder, cause error) error {
	out.keeps = func(string) bool { return true }
	if err := out.check(isCheckFile); err != nil {
		return err
	}
	return out.replace(context.WithoutCancel(ctx), golden.Failure(experiment, withoutFolders(cause.Error())).Save)
}

// whole fails if a curve cannot be computed on this machine.
func (e *Experiment) whole() error {
	if len(e.manifest.Missing) == 0 {
		return nil
	}
	m := e.manifest.Missing[0]
	return fmt.Errorf("%s cannot run %s: %s", e.Name(), m.Method, m.Reason)
}

// Update is Run without cached results. It records the numbers as golden.
// Unless forced, a run that is cut down by overrides or by absent data takes nothing out of the golden file.
func (e *Experiment) Update(ctx context.Context) error {
	e.suffix = updateSuffix
	path := e.goldenPath()
	file := fileio.Output{Path: path, Force: e.options.Force, Foreign: golden.Foreign}
	if err := errors.Join(file.Check(), e.whole()); err != nil {
		return invalid(err)
	}
	old, _ := golden.Read(path) // a new or damaged file has nothing to lose
	if err := e.mayReplace(old, old.LackedBy(e.numbers(e.plannedCurves()), false)); err != nil {
		return invalid(err)
	}
	var now golden.Golden
	err := e.run(ctx, "", e.options.Stdout, func(run *report.Run, _ string) error {
		if len(run.Records) == 0 {
			return fmt.Errorf("%s has no points to record", e.Name())
		}
		now = e.numbersOf(run)
		return e.mayReplace(old, old.LackedBy(now, true))
	})
	if err != nil {
		return err
	}
	if err := now.Write(path); err != nil {
		return err
	}
	e.options.Progress.Notice("recorded the golden numbers in " + path)
	return nil
}

// plannedCurves returns a record without values for each curve, where the spec tells them before the run.
func (e *Experiment) plannedCurves() []results.Record {
	if !e.spec.Form.Compares() {
		return nil
	}
	var records []results.Record
	for _, panel := range e.spec.Panels {
		for _, run := range panel.Runs() {
			for _, m := range run.Methods {
				key := results.Key{Panel: run.Label, Method: m.Name, Seed: run.SeedName}
				records = append(records, results.NewRecord(key))
			}
		}
	}
	return records
}

// mayReplace refuses to lose something of the golden file, unless an edit of the spec is the cause.
func (e *Experiment) mayReplace(old golden.Golden, lost string) error {
	isIncomplete := func(d manifest.Dataset) bool { return d.Incomplete }
	lacksData := len(e.spec.Absent) > 0 || slices.ContainsFunc(e.manifest.Datasets, isIncomplete)
	if lost == "" || e.options.Force || !lacksData && old.CalledAlike(e.numbers(nil)) {
		return nil
	}
	return fmt.Errorf("%s holds %s, which this partial run lacks; name another golden file for this run with "+
		"-golden, or give -force to replace the old one", e.goldenPath(), lost)
}

func (e *Experiment) numbers(records []results.Record) golden.Golden {
	call := golden.Call{Experiment: e.Name(), Quick: e.manifest.Quick}
	for _, override := range e.manifest.Overrides {
		call.Overrides = append(call.Overrides, withoutFolders(override))
	}
	return golden.New(call, e.manifest.Datasets, records)
}

func (e *Experiment) numbersOf(run *report.Run) golden.Golden {
	g := e.numbers(run.Records)
	g.Panels, g.BySparsity = panelsOf(run), plotsSparsity(run.Spec)
	return g
}

// goldenName keeps apart the numbers of a sweep, of a quick run and of the fallback data.
func (e *Experiment) goldenName() string {
	name := e.Name()
	if len(e.options.Sweep) > 0 {
		name += ".sweep"
	}
	if e.manifest.Quick {
		name += ".quick"
	}
	if corpus.FellBack(e.manifest.Datasets) {
		name += ".sample"
	}
	return name + ".csv"
}

// goldenPath lies beside the spec. A bundled spec lies in the source tree
// if that is the working directory, and otherwise in the working directory.
func (e *Experiment) goldenPath() string {
	if e.options.Golden != "" {
		return e.options.Golden
	}
	if !e.manifest.Bundled {
		return filepath.Join(e.manifest.SpecDir, "golden", e.goldenName())
	}
	if _, err := os.Stat(filepath.Join("experiments", "golden")); err == nil {
		return filepath.Join("experiments", "golden", e.goldenName())
	}
	return filepath.Join("golden", e.goldenName())
}

func (e *Experiment) readGolden() (golden.Golden, error) {
	path := e.goldenPath()
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return golden.Read(path)
	}
	if e.options.Golden == "" && e.manifest.Bundled {
		if text, err := bundled.ReadFile("golden/" + e.goldenName()); err == nil {
			return golden.Parse("the bundled "+e.goldenName(), text)
		}
	}
	return golden.Golden{}, fmt.Errorf("%s has no golden numbers for this data and size: "+
		"%s does not exist; record them with -update", e.Name(), path)
}
