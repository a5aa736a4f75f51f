package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"gvcsr/experiments/internal/report"
	"gvcsr/experiments/internal/work"
	"gvcsr/internal/display"
	"gvcsr/sparse"
)

// stageNames is indexed by work.Stage.
func stageNames() []Stage { return append(Stages(), Code, Time) }

// Cells lists the work, and tells what the cache already holds. It computes nothing.
// A test cell's setting comes from tuning, so it counts as cached only once its tuning is.
func (e *Experiment) Cells(ctx context.Context) ([]Cell, error) {
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	p, err := e.plan(ctx)
	if err != nil {
		return nil, err
	}
	runner := e.runner(work.Cache(e.options.Cache))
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
		return invalid(errors.New("a shard or a single stage of a run needs a cache in which to store its results"))
	case shard.Index < 1 || shard.Index > shard.Count:
		return invalid(fmt.Errorf("there is no shard %d/%d", shard.Index, shard.Count))
	case stage != AllStages && !slices.Contains(Stages(), stage):
		return invalid(fmt.Errorf("the cache has no stage %q", stage))
	}
	if err := e.Shareable(); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	p, err := e.plan(ctx)
	if err != nil {
		return err
	}
	crops := work.ByStage(p.Cells)[work.Show]
	cells := slices.DeleteFunc(p.Cells, func(c *work.Cell) bool { return c.Stage > work.Code })
	if stage != AllStages {
		cells = work.ByStage(cells)[slices.Index(Stages(), stage)]
	}
	// Without stages a shard must tune for itself, so no two shards should share a curve.
	cells = work.Share(cells, shard.Index-1, shard.Count, stage == AllStages)
	runner := e.runner(work.Cache(e.options.Cache))
	runner.MustStore = true
	err = runner.Run(ctx, cells)
	if err == nil && (stage == AllStages || stage == Code) {
		// A crop needs the cells of several shards, so it falls to the one that ends last.
		err = runner.RunReady(ctx, crops)
	}
	if err != nil {
		return err
	}
	e.reportReuse(runner)
	return nil
}

// Shareable fails if some results cannot pass through the cache, as those of shards and Slurm jobs must.
func (e *Experiment) Shareable() error {
	if len(e.withoutDeps) == 0 {
		return nil
	}
	const fault = "shards and Slurm pass their results through the cache, " +
		"which stores a program's results only if it has deps; list the files that %s depends on, " +
		"as in `program: {command: [python3, mine.py], deps: [mine.py, lib/]}`"
	return invalid(fmt.Errorf(fault, e.withoutDeps[0]))
}

// Writable fails if Run could not write its folder in the style of its spec,
// or would replace something there that no run wrote.
func (e *Experiment) Writable() error {
	if err := report.CheckStyle(e.spec, e.manifest); err != nil {
		return invalid(err)
	}
	return invalid(e.folder().check(func(name string) bool { return report.MayWrite(e.spec, name) }))
}

// Run computes what the cache lacks, writes every output and prints a summary.
// Until all of them are written, the folder holds the earlier run.
func (e *Experiment) Run(ctx context.Context) error {
	e.suffix = ""
	return e.run(ctx, work.Cache(e.options.Cache), e.options.Stdout, func(*report.Run, string) error { return nil })
}

// run calls finish with the run and its files, before those take the place of the earlier run's.
func (e *Experiment) run(
	ctx context.Context, store work.Cache, tables io.Writer, finish func(run *report.Run, dir string) error,
) error {
	if err := e.Writable(); err != nil {
		return err
	}
	ctx = sparse.WithJobs(ctx, e.options.Jobs)
	run, err := e.measure(ctx, store)
	if err != nil {
		return err
	}
	var drawn drawing
	err = e.folder().replace(ctx, func(staged string) (err error) {
		drawn, err = draw(ctx, run, staged, e.Out())
		if err != nil {
			return err
		}
		return finish(drawn.run, staged)
	})
	if err != nil {
		return err
	}
	e.entry = drawn.entry()
	return drawn.print(e.Out(), tables, e.options.Progress)
}

func (e *Experiment) measure(ctx context.Context, store work.Cache) (*report.Run, error) {
	started := time.Now()
	p, err := e.plan(ctx)
	if err != nil {
		return nil, err
	}
	runner := e.runner(store)
	if err := runner.Run(ctx, p.Cells); err != nil {
		return nil, err
	}
	e.reportReuse(runner)
	outcome := p.Outcome()
	e.spec.StateChannels(outcome.Records)
	lossless := outcome.SetAsideLossless(e.spec)
	for _, note := range lossless {
		e.options.Progress.Notice(note)
	}
	m := e.manifest
	m.Programs, m.Missing, m.Choices = p.Programs, p.Missing, outcome.Choices
	m.Notes = slices.Concat(m.Notes, lossless)
	m.Reused, m.Computed = runner.Reused, runner.Computed
	m.Started, m.Seconds = started.UTC().Truncate(time.Second), time.Since(started).Round(time.Millisecond).Seconds()
	return &report.Run{Run: outcome.Run, Manifest: m, Pictures: outcome.Pictures}, nil
}

func (e *Experiment) reportReuse(r *work.Runner) {
	text := fmt.Sprintf("%s: reused %d of %d results from the cache", e.Name(), r.Reused, r.Reused+r.Computed)
	if r.Cache != "" && len(e.withoutDeps) > 0 {
		text += "; a program without deps is computed on every run: " + strings.Join(e.withoutDeps, ", ")
	}
	e.options.Progress.Notice(text)
}

// A drawing is a run whose files have been written.
type drawing struct {
	run  *report.Run
	page report.Page
}

// draw writes all the files of a run into staged, from where they will move to dir.
func draw(ctx context.Context, run *report.Run, staged, dir string) (d drawing, err error) {
	run.Manifest, err = portable(run.Manifest, dir)
	if err != nil {
		return d, err
	}
	if err := run.Save(ctx, staged); err != nil {
		return d, err
	}
	// Drawing from the saved files makes a run and its replot the same.
	saved, err := report.Load(staged)
	if err != nil {
		return d, err
	}
	return show(ctx, saved, staged)
}

// show writes the figures, tables and report of a run into staged.
func show(ctx context.Context, run *report.Run, staged string) (d drawing, err error) {
	d.run = run
	d.page, err = run.Page(ctx)
	if err != nil {
		return d, err
	}
	if err := run.CheckStyle(d.page); err != nil {
		return d, invalid(err)
	}
	return d, d.run.Write(ctx, d.page, staged)
}

// entry returns the run's entry for an index.
func (d drawing) entry() report.Entry {
	m := d.run.Manifest
	entry := report.Entry{Name: m.Experiment, Title: m.Title, Seconds: m.Seconds}
	entry.Marks, entry.Verdicts = d.page.Manifest.Marks, d.page.Verdicts
	for _, f := range d.page.Figures {
		entry.Figures = append(entry.Figures, f.Name)
	}
	for _, s := range d.page.Sheets {
		entry.Figures = append(entry.Figures, s.Name)
	}
	return entry
}

// print shows the summary of a run that lies in dir.
func (d drawing) print(dir string, tables io.Writer, progress Progress) error {
	if d.page.Warning != "" {
		warning := d.run.Manifest.Experiment + ": warning: " + d.page.Warning
		progress.Notice(strings.Join(display.Wrap(warning, display.Width()), "\n"))
	}
	if tables == io.Discard {
		progress.Notice("wrote " + filepath.Join(dir, report.FileName))
	}
	_, err := io.WriteString(tables, "\n"+d.run.Summary(d.page, dir))
	return err
}
