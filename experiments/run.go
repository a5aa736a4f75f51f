package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gvcsr/experiments/internal/cache"
	"gvcsr/experiments/internal/page"
	"gvcsr/experiments/internal/plan"
	"gvcsr/experiments/internal/present"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/display"
	"gvcsr/sparse"
)

// stageNames is indexed by work.Stage.
func stageNames() []Stage { return append(Stages(), Time) }

// Cells lists the work, and tells what the cache already holds. It computes nothing.
// A test cell's setting comes from tuning, so it counts as cached only once its tuning is.
func (e *Experiment) Cells(ctx context.Context) ([]Cell, error) {
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	p, err := plan.New(ctx, e.spec, e.corpus)
	if err != nil {
		return nil, err
	}
	runner := work.Runner{Cache: cache.Dir(e.options.Cache), Progress: e.options.Progress}
	if err := runner.Load(ctx, p.Cells); err != nil {
		return nil, err
	}
	var cells []Cell
	for _, c := range slices.Concat(work.ByStage(p.Cells)...) {
		cells = append(cells, Cell{Stage: stageNames()[c.Stage], Name: c.Name, Cached: c.Done()})
	}
	return cells, nil
}

// Compute puts one shard of a stage into the cache, with whatever that needs of earlier stages.
func (e *Experiment) Compute(ctx context.Context, stage Stage, shard Shard) error {
	shard = cmp.Or(shard, Shard{1, 1})
	switch {
	case e.options.Cache == "":
		return invalid(errors.New("a part of a run needs a cache to put its cells in"))
	case shard.Index < 1 || shard.Index > shard.Count:
		return invalid(fmt.Errorf("there is no shard %d/%d", shard.Index, shard.Count))
	case stage != AllStages && !slices.Contains(Stages(), stage):
		return invalid(fmt.Errorf("the cache has no stage %q", stage))
	}
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	p, err := plan.New(ctx, e.spec, e.corpus)
	if err != nil {
		return err
	}
	cells := slices.DeleteFunc(p.Cells, func(c *work.Cell) bool { return c.Stage == work.Time })
	if stage != AllStages {
		cells = work.ByStage(cells)[slices.Index(Stages(), stage)]
	}
	// Without stages a shard must tune for itself, so no two shards should share a curve.
	cells = work.Share(cells, shard.Index-1, shard.Count, stage == AllStages)
	runner := work.Runner{Cache: cache.Dir(e.options.Cache), Progress: e.options.Progress, MustStore: true}
	return runner.Run(ctx, cells)
}

// Run computes what the cache lacks, writes every output and prints the tables.
func (e *Experiment) Run(ctx context.Context) error {
	_, err := e.run(ctx, cache.Dir(e.options.Cache), e.options.Stdout)
	return err
}

func (e *Experiment) run(ctx context.Context, store cache.Dir, tables io.Writer) (*present.Run, error) {
	ctx, started := sparse.WithJobs(ctx, e.options.Jobs), time.Now()
	if err := os.MkdirAll(e.Out(), 0o777); err != nil {
		return nil, fmt.Errorf("making the folder for the results: %w", err) // now, rather than after an hour's work
	}
	p, err := plan.New(ctx, e.spec, e.corpus)
	if err != nil {
		return nil, err
	}
	runner := work.Runner{Cache: store, Progress: e.options.Progress}
	if err := runner.Run(ctx, p.Cells); err != nil {
		return nil, err
	}
	outcome := p.Outcome()
	lossless := outcome.SetAsideLossless(e.spec)
	for _, note := range lossless {
		e.options.Progress.Notice(note)
	}
	run := &present.Run{Run: outcome.Run, Manifest: e.manifest, Pictures: outcome.Pictures}
	run.Manifest.Choices, run.Manifest.Notes = outcome.Choices, slices.Concat(e.manifest.Notes, lossless)
	run.Manifest.Started, run.Manifest.Seconds = started.UTC().Truncate(time.Second), time.Since(started).Round(time.Millisecond).Seconds()
	earlier, _ := present.Load(e.Out()) // without a readable one, nothing there is known to be stale
	if err := run.Save(ctx, e.Out()); err != nil {
		return nil, err
	}
	// Drawing from the saved files makes a run and its replot the same.
	if run, err = present.Load(e.Out()); err != nil {
		return nil, err
	}
	e.entry, err = draw(ctx, run, e.Out(), tables, e.options.Progress)
	if err == nil && earlier != nil {
		err = run.Supersede(earlier, e.Out())
	}
	return run, err
}

// draw writes a run's figures, tables and report, prints its main tables and summary, and returns its entry for an index.
func draw(ctx context.Context, run *present.Run, dir string, tables io.Writer, progress Progress) (page.Entry, error) {
	report, err := run.Report(ctx)
	if err != nil {
		return page.Entry{}, err
	}
	text, err := run.Write(ctx, report, dir)
	if err != nil {
		return page.Entry{}, err
	}
	m := run.Manifest
	entry := page.Entry{Name: m.Experiment, Title: m.Title, Marks: m.Marks, Verdicts: report.Verdicts, Seconds: m.Seconds}
	for _, f := range report.Figures {
		entry.Figures = append(entry.Figures, f.Name)
	}
	for _, s := range report.Sheets {
		entry.Figures = append(entry.Figures, s.Name)
	}
	if _, err := fmt.Fprintln(tables, text); err != nil {
		return entry, err
	}
	if report.Warning != "" {
		progress.Notice(strings.Join(display.Wrap(m.Experiment+": warning: "+report.Warning, display.Width()), "\n"))
	}
	if tables == io.Discard {
		progress.Notice("wrote " + filepath.Join(dir, page.FileName))
	}
	_, err = io.WriteString(tables, run.Summary(report, dir))
	return entry, err
}

// Replot draws the figures, tables and report of a finished run again, from its folder alone.
// They go into o.Out or, if that is empty, into the same folder.
// Of o.Set, the keys that say how results are shown and judged apply, and the others get a notice.
func Replot(ctx context.Context, dir string, o Options) error {
	o = o.withDefaults()
	var overrides []string
	for _, set := range o.Set {
		switch key, _, _ := strings.Cut(set, "="); strings.TrimSpace(key) {
		case "figures", "plots", "anchor", "claims", "title":
			overrides = append(overrides, set)
		default:
			o.Progress.Notice(fmt.Sprintf("a replot ignores -set %s; it takes figures, plots, anchor, claims and title", key))
		}
	}
	run, err := present.Load(dir, overrides...)
	if err != nil {
		return invalid(err)
	}
	_, err = draw(sparse.WithJobs(ctx, o.Jobs), run, cmp.Or(o.Out, dir), o.Stdout, o.Progress)
	return err
}

// WriteIndex writes dir/index.html, which links to the reports of finished experiments.
func WriteIndex(dir string, finished []*Experiment) error {
	root, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	var entries []page.Entry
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
	return page.WriteIndex(filepath.Join(dir, "index.html"), entries)
}
