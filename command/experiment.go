package command

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gvcsr/command/internal/progress"
	"gvcsr/command/internal/slurm"
	"gvcsr/experiments"
	"gvcsr/internal/display"
)

var experimentCommand = command{
	arguments: "-exp SPEC [-out DIR] [-data DIR] [-cache DIR] [-set KEY=VALUE]... [-sweep KEY=A,B,C]... " +
		"[-quick] [-force] [-jobs N] [-dry-run] [-check] [-update] [-shard I/N] [-slurm]",
	details: `Runs an experiment. It writes the figures, the tables, report.html, the measurements in points.csv,
and manifest.json, which records all that is needed to repeat the run. It ends by printing the main table, the
verdicts and the path of the report.

SPEC is a YAML file, or the name of a bundled spec, which "gvcsr list specs" shows. "gvcsr -exp paper" runs the
paper's figures and its table. "gvcsr -exp all" runs every bundled spec except csiq30-*, whose images have no
checksums. Both commands check every spec first, run each into a folder of its own, go on after a failure,
and write an index.html that links to all the reports.

SPEC may also be the manifest.json of an earlier run, which is then repeated. That fails if an image has changed.
If a method or an outside program has changed, every figure says so.

The work is divided into cells. A cell is one dictionary, one tuned curve or one coded image. Finished cells are kept
in the cache, so experiments share their work, and a run that was stopped goes on from where it was.`,
	examples: []string{
		`gvcsr -exp fig5.yaml -set test=./photos -set gamma=4 -out out/photos`,
		`gvcsr -exp out/photos/manifest.json -out out/again -cache ""`,
	},
	define: func(flags *flag.FlagSet, c *console) action {
		x := &experimentCall{console: c, flags: flags, tasks: 64}
		o := &x.options
		flags.StringVar(&x.spec, "exp", "", "Run `SPEC`.")
		flags.StringVar(&o.Out, "out", "",
			"Write the results into `DIR`. The default is out/NAME, where NAME is the spec's name. "+
				"A run with -quick, -sweep, -check or -update adds that flag to NAME, as in out/fig5-quick.")
		dataFlag(flags, &o.Data)
		flags.StringVar(&o.Cache, "cache", defaultCache(),
			"Keep finished cells under `DIR`, in a subfolder that is safe to delete. An empty DIR "+
				"keeps none. The default is $GVCSR_CACHE, or else gvcsr in the user's cache directory.")
		flags.Lookup("cache").DefValue = "" // it differs from machine to machine
		listFlag(flags, &o.Set, "set",
			"Override a key of the spec, as `KEY=VALUE`, with dots between nested keys. It also overrides the "+
				"panels and variants. If two panels then have the same settings, only one is run. Paths start "+
				"from the working directory. To give several names or seeds, put commas between them.")
		listFlag(flags, &o.Sweep, "sweep",
			"Run the spec at each of several values of a key, as `KEY=A,B,C`. It takes any key that a panel "+
				"may override. The table and the figure named sweep show each method's gain and time at each "+
				"value. With several keys, all combinations of their values are run.")
		flags.BoolVar(&o.Quick, "quick", false, "Run the small version that the spec's key quick describes.")
		flags.BoolVar(&o.Force, "force", false,
			"Replace files in the output folder even if no run wrote them. With -update, it also allows a "+
				"golden file to be replaced by one with fewer points.")
		jobsFlag(flags, &o.Jobs)
		flags.BoolVar(&x.dryRun, "dry-run", false,
			"List the cells and say which are in the cache, but compute nothing.")
		flags.BoolVar(&x.check, "check", false,
			"Run without the cache, and fail if the results differ from the golden numbers that -update "+
				"recorded.")
		flags.BoolVar(&x.update, "update", false,
			"Run without the cache, and record the results as the golden numbers for later checks.")
		flags.StringVar(&o.Golden, "golden", "",
			"The golden numbers are in `FILE`. The default is a file in the folder golden beside the spec.")
		const shardUsage = "Compute only part `I/N` of the work into the cache, where I counts from 1. " +
			"When all N parts are done, a run without this flag assembles the results."
		flags.Func("shard", shardUsage, func(text string) (err error) {
			x.shard, err = experiments.ParseShard(text)
			return err
		})
		stageUsage := "Compute only one `STAGE` into the cache: " + strings.Join(stageNames(), ", ") + "."
		flags.Func("stage", stageUsage, x.setStage)
		flags.BoolVar(&x.slurm, "slurm", false,
			"Submit the work to Slurm as job arrays, followed by a job that assembles the results.")
		listFlag(flags, &x.sbatch, "sbatch", "With -slurm, pass `OPTIONS` such as --partition=short on to sbatch.")
		countFlag(flags, &x.tasks, "tasks", 1, 1_000_000, "With -slurm, split each stage into at most `N` tasks.")
		return x.run
	},
}

// An experimentCall holds the flags of gvcsr -exp.
type experimentCall struct {
	*console
	flags   *flag.FlagSet
	spec    string
	options experiments.Options

	dryRun, check, update, slurm bool

	shard  experiments.Shard
	stage  experiments.Stage
	sbatch []string
	tasks  int
}

func stageNames() []string {
	var names []string
	for _, stage := range experiments.Stages() {
		names = append(names, string(stage))
	}
	return names
}

func (x *experimentCall) setStage(name string) error {
	if names := stageNames(); !slices.Contains(names, name) {
		return fmt.Errorf("want one of %s%s", strings.Join(names, ", "), display.Hint(name, names))
	}
	x.stage = experiments.Stage(name)
	return nil
}

// suites are the names that stand for several bundled specs.
var suites = map[string]func() []string{"paper": experiments.Paper, "all": experiments.All}

func (x *experimentCall) isSuite() bool { return suites[x.spec] != nil }
func (x *experimentCall) partial() bool { return len(given(x.flags, "shard", "stage")) > 0 }
func (x *experimentCall) writes() bool  { return !x.dryRun && !x.partial() }

func (x *experimentCall) checkFlags(args []string) error {
	if len(args) > 0 {
		if _, err := lookup(args[0]); err == nil {
			return wrongf("put the command before its flags, as in: gvcsr %s ...", args[0])
		}
	}
	if err := cmp.Or(require(x.flags, "exp"), noArguments(args)); err != nil {
		return err
	}
	for _, part := range []string{"shard", "stage"} {
		if modes := given(x.flags, "dry-run", "check", "update", "slurm", part); len(modes) > 1 {
			return wrongf("%s and %s cannot be used together", modes[0], modes[1])
		}
	}
	if idle := given(x.flags, "sbatch", "tasks"); len(idle) > 0 && !x.slurm {
		return wrongf("%s needs -slurm", idle[0])
	}
	if sharing := given(x.flags, "shard", "stage", "slurm"); len(sharing) > 0 && x.options.Cache == "" {
		return wrongf("%s passes its results on through the cache, so -cache cannot be empty", sharing[0])
	}
	switch {
	case x.options.Golden != "" && !x.check && !x.update:
		return wrongf("-golden needs -check or -update")
	case len(x.options.Sweep) > 0 && x.isSuite():
		return wrongf("-sweep varies one experiment, so it cannot go with -exp %s", x.spec)
	case x.options.Golden != "" && x.isSuite():
		return wrongf("-golden names the file of one experiment, so it cannot go with -exp %s", x.spec)
	case x.slurm && x.options.Jobs > 0:
		return wrongf("with -slurm each task uses the CPUs it is allotted; "+
			"ask for them with -sbatch --cpus-per-task=%d, not -jobs", x.options.Jobs)
	case x.slurm:
		var err error
		x.sbatch, err = slurm.ParseOptions(x.sbatch)
		return wrong(cmp.Or(err, slurm.Available()))
	}
	return nil
}

func (x *experimentCall) run(ctx context.Context, args []string) error {
	if err := x.checkFlags(args); err != nil {
		return err
	}
	if err := x.failChecks(ctx, experiments.ErrUnfinished); err != nil {
		return err
	}
	x.options.Forecast = experiments.NewForecast()
	opened, err := x.open(ctx)
	if err != nil {
		return errors.Join(err, x.failChecks(ctx, err))
	}
	if x.slurm {
		return x.submit(ctx, opened)
	}
	if !x.isSuite() {
		return x.runOne(ctx, opened[0])
	}
	return x.runSuite(ctx, opened)
}

// runSuite goes on after a failure, which must not cost the other experiments their night.
func (x *experimentCall) runSuite(ctx context.Context, opened []*experiments.Experiment) error {
	if x.writes() {
		for _, e := range opened {
			_ = e.Expect(ctx, x.check || x.update) // its run will meet the same fault
		}
	}
	index := experiments.Index{Dir: x.root()}
	var failures []error
	for i, e := range opened {
		opened[i] = nil // so that its images are freed once it has run
		x.log.Printf("[%d/%d] %s", i+1, len(opened), e.Name())
		err := x.runOne(ctx, e)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if x.writes() && (err == nil || errors.Is(err, experiments.ErrRegression)) {
			failures = append(failures, index.Add(e))
		}
		if err != nil {
			x.log.Printf("%s failed; the others go on, and the cause is printed at the end", e.Name())
			failures = append(failures, fmt.Errorf("%s: %w", e.Name(), err))
		}
	}
	summary, err := index.Write()
	fmt.Fprint(x.out, summary)
	return errors.Join(append(failures, err)...)
}

// root is the folder that holds one folder for each experiment of a suite.
func (x *experimentCall) root() string {
	name := x.spec
	if x.options.Quick {
		name += "-quick"
	}
	if mode := given(x.flags, "check", "update"); len(mode) > 0 {
		name += mode[0]
	}
	if name == x.spec {
		name = ""
	}
	return cmp.Or(x.options.Out, filepath.Join("out", name))
}

func (x *experimentCall) sources() []string {
	if x.isSuite() {
		return suites[x.spec]()
	}
	return []string{x.spec}
}

func (x *experimentCall) optionsFor(source string) experiments.Options {
	o := x.attach(x.options)
	if x.isSuite() {
		o.Out = filepath.Join(x.root(), strings.TrimSuffix(source, filepath.Ext(source)))
	}
	return o
}

// failChecks sees to it that no check.md of an earlier call stands for a check that has not run.
func (x *experimentCall) failChecks(ctx context.Context, cause error) error {
	if !x.check {
		return nil
	}
	for _, source := range x.sources() {
		if err := experiments.FailCheck(ctx, source, x.optionsFor(source), cause); err != nil {
			return err
		}
	}
	return nil
}

// open checks every spec of the call and every folder, before any of them runs.
func (x *experimentCall) open(ctx context.Context) ([]*experiments.Experiment, error) {
	var opened []*experiments.Experiment
	for _, source := range x.sources() {
		e, err := experiments.Open(ctx, source, x.optionsFor(source))
		if err == nil && x.slurm {
			err = e.Shareable()
		}
		if err == nil && x.writes() && (x.isSuite() || x.slurm) { // a single run looks for itself
			err = e.Writable()
		}
		if err != nil {
			return nil, err
		}
		opened = append(opened, e)
	}
	if x.writes() && x.isSuite() {
		index := experiments.Index{Dir: x.root()}
		return opened, index.Check(x.options.Force)
	}
	return opened, nil
}

func (x *experimentCall) runOne(ctx context.Context, e *experiments.Experiment) error {
	switch {
	case x.dryRun:
		return x.listCells(ctx, e)
	case x.check:
		return e.Check(ctx)
	case x.update:
		return e.Update(ctx)
	case x.partial():
		return e.Compute(ctx, x.stage, x.shard)
	}
	return e.Run(ctx)
}

func (x *experimentCall) listCells(ctx context.Context, e *experiments.Experiment) error {
	cells, err := e.Cells(ctx)
	if err != nil {
		return err
	}
	cached := 0
	for _, cell := range cells {
		state := "to do"
		if cell.Cached {
			state = "cached"
			cached++
		}
		fmt.Fprintf(x.out, "%-6s  %-5s  %s\n", state, cell.Stage, cell.Name)
	}
	fmt.Fprintf(x.out, "%s: %d cells, %d cached, %d to do\n", e.Name(), len(cells), cached, len(cells)-cached)
	return nil
}

// attach sends an experiment's tables and progress to the console.
func (c *console) attach(o experiments.Options) experiments.Options {
	o.Stdout, o.Progress = c.out, &stages{log: c.log, forecast: o.Forecast}
	return o
}

// stages shows an experiment's progress.
type stages struct {
	log      *progress.Reporter
	bar      *progress.Bar
	forecast *experiments.Forecast // nil only where no stage begins
}

func (s *stages) Begin(title string, total int64) {
	s.bar = s.log.StartWithin(title, total, s.forecast.Left)
}

func (s *stages) Advance(work int64) { s.bar.Add(work) }
func (s *stages) End()               { s.bar.Finish() }
func (s *stages) Notice(text string) { s.log.Printf("%s", text) }
