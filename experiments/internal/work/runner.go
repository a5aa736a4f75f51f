package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"sync"

	"gvcsr/internal/par"
	"gvcsr/sparse"
)

// Progress is experiments.Progress.
type Progress interface {
	Begin(title string, total int64)
	Advance(work int64)
	End()
	Notice(text string)
}

// A Runner gives cells their results.
type Runner struct {
	Name     string // of the experiment
	Cache    Cache
	Progress Progress
	Forecast *Forecast

	// MustStore makes a failure to write the cache an error instead of a notice.
	MustStore bool

	// Reused and Computed count the results so far.
	Reused, Computed int

	mu          sync.Mutex // serialises Progress
	storeFailed sync.Once
}

// A job is one computation, which several cells with the same key may be waiting for.
type job struct {
	key   Key
	cells []*Cell
}

func (j *job) finish(stored []byte) error {
	for _, c := range j.cells {
		if err := c.accept(stored); err != nil {
			return err
		}
		c.done = true
	}
	return nil
}

// Load gives the cells, and those they need, what results the cache holds.
func (r *Runner) Load(ctx context.Context, cells []*Cell) error {
	for _, stage := range ByStage(cells) {
		if _, err := r.load(ctx, stage, r.Progress.Notice); err != nil {
			return err
		}
	}
	return nil
}

// Expect is like Load, but says nothing, and adds what is missing to the Forecast.
func (r *Runner) Expect(ctx context.Context, cells []*Cell) error {
	if r.Forecast == nil {
		return nil
	}
	for _, stage := range ByStage(cells) {
		for _, c := range stage {
			c.identity = r.identify(c)
		}
		if _, err := r.load(ctx, stage, func(string) {}); err != nil {
			return err
		}
	}
	return nil
}

// identify gives two cells one identity if the one that runs first will serve the other.
func (r *Runner) identify(c *Cell) Key {
	parts := []string{cmp.Or(c.Recipe, c.Name)}
	if len(c.Needs) == 0 && c.Stage != Time {
		key, _ := c.Key()
		parts[0] = key.String()
	}
	for _, need := range c.Needs {
		parts = append(parts, need.identity.String())
	}
	if r.Cache == "" || !c.cacheable() {
		parts = append(parts, r.Name)
	}
	return NewKey(parts...)
}

// Run is like Load, but computes and stores what is missing.
func (r *Runner) Run(ctx context.Context, cells []*Cell) error {
	if err := r.Expect(ctx, cells); err != nil {
		return err
	}
	staged := ByStage(cells)
	defer r.Forecast.expect(slices.Concat(staged...), sparse.Jobs(ctx), func(*Cell) bool { return false })
	for _, stage := range staged {
		missing, err := r.load(ctx, stage, r.Progress.Notice)
		if err == nil && len(missing) > 0 {
			err = r.compute(ctx, missing)
		}
		if err != nil {
			return err
		}
	}
	return ctx.Err()
}

// RunReady is like Run for cells of one stage, but leaves out those whose needs are not all in the cache.
func (r *Runner) RunReady(ctx context.Context, cells []*Cell) error {
	var needs []*Cell
	for _, c := range cells {
		needs = append(needs, c.Needs...)
	}
	if err := r.Load(ctx, needs); err != nil {
		return err
	}
	missing, err := r.load(ctx, cells, r.Progress.Notice)
	if err != nil || len(missing) == 0 {
		return err
	}
	return r.compute(ctx, missing)
}

// load returns the jobs of one stage that are ready to run and not in the cache.
func (r *Runner) load(ctx context.Context, cells []*Cell, notice func(string)) ([]*job, error) {
	jobs := group(cells)
	damage := make([]error, len(jobs))
	err := par.For(ctx, len(jobs), func(_, i int) error {
		if !jobs[i].cells[0].cacheable() {
			return nil
		}
		stored, err := r.Cache.Get(jobs[i].key)
		if err == nil {
			err = jobs[i].finish(stored)
		}
		if !errors.Is(err, ErrAbsent) {
			damage[i] = err
		}
		return nil
	})
	damage = slices.DeleteFunc(damage, func(err error) bool { return err == nil })
	if len(damage) > 0 {
		notice(fmt.Sprintf("%v; damaged entries (%d in all) are treated as missing from the cache",
			damage[0], len(damage)))
	}
	missing := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool { return j.cells[0].done })
	r.Reused += len(jobs) - len(missing)
	r.expect(ctx, cells, missing)
	return missing, err
}

// expect puts the cells that wait for their needs into the Forecast, and one cell of each missing job.
func (r *Runner) expect(ctx context.Context, cells []*Cell, missing []*job) {
	isServed := map[Key]bool{} // by a cell of another identity
	for _, j := range missing {
		for _, c := range j.cells {
			isServed[c.identity] = c.identity != j.cells[0].identity
		}
	}
	isToDo := func(c *Cell) bool { return c.identity != Key{} && !c.done && !isServed[c.identity] }
	r.Forecast.expect(cells, sparse.Jobs(ctx), isToDo)
}

func group(cells []*Cell) []*job {
	var jobs []*job
	byKey := map[Key]*job{}
	for _, c := range cells {
		if c.done || slices.ContainsFunc(c.Needs, func(need *Cell) bool { return !need.done }) {
			continue
		}
		if c.Stage == Time {
			jobs = append(jobs, &job{cells: []*Cell{c}})
			continue
		}
		key, needed := c.Key()
		// An entry of another shape is never read, and an unknown program never shares a known one's result.
		key = NewKey(key.String(), c.resultShape, strconv.FormatBool(c.Unknown))
		switch {
		case !needed:
			c.done = true
		case byKey[key] == nil:
			byKey[key] = &job{key, []*Cell{c}}
			jobs = append(jobs, byKey[key])
		default:
			byKey[key].cells = append(byKey[key].cells, c)
		}
	}
	return jobs
}

func (r *Runner) compute(ctx context.Context, jobs []*job) error {
	stage, cores := jobs[0].cells[0].Stage, sparse.Jobs(ctx)
	if stage == Time {
		ctx, cores = sparse.WithJobs(ctx, 1), 1
	} else {
		jobs = inOrder(jobs)
	}
	titles := [stages]string{"training", "tuning", "coding", "making crops", "timing"}
	r.Progress.Begin(titles[stage], totalWork(jobs))
	defer r.Progress.End()

	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	_ = par.Nested(ctx, len(jobs), func(ctx context.Context, i int) error { // the cause below is the first error
		cell, threads := jobs[i].cells[0], 1
		if cell.Threaded {
			threads = max(1, cores/len(jobs))
		}
		if cell.Nested {
			threads = cores
		}
		err := r.do(sparse.WithJobs(ctx, threads), jobs[i])
		if err != nil {
			cancel(fmt.Errorf("%s: %w", cell.Name, err))
		}
		return err
	})
	return context.Cause(ctx)
}

// inOrder puts one job of each method first, so that its pace is soon known, and then the longest, so that no
// core is left with one at the end. Those of one cost are mixed, since they differ by their rates and images.
func inOrder(jobs []*job) []*job {
	place := map[*job]uint32{}
	for i, j := range jobs {
		place[j] = bits.Reverse32(uint32(i))
	}
	slices.SortFunc(jobs, func(a, b *job) int {
		return cmp.Or(cmp.Compare(b.work(), a.work()), cmp.Compare(place[a], place[b]))
	})
	var first, rest []*job
	begun := map[string]bool{}
	for _, j := range jobs {
		if method := j.cells[0].Method; begun[method] {
			rest = append(rest, j)
		} else {
			first, begun[method] = append(first, j), true
		}
	}
	return append(first, rest...)
}

func totalWork(jobs []*job) (total int64) {
	for _, j := range jobs {
		total += j.work()
	}
	return total
}

// work returns the guess in microseconds.
func (j *job) work() int64 { return max(1, int64(j.cells[0].Cost*1e6)) }

func (r *Runner) do(ctx context.Context, j *job) error {
	cell := j.cells[0]
	r.Forecast.start(cell)
	stored, err := cell.compute(context.WithValue(ctx, runningKey{}, running{r, cell}))
	r.Forecast.finish(cell, err == nil)
	if err == nil && cell.Verify != nil {
		err = cell.Verify()
	}
	if err != nil {
		return err
	}
	if cell.cacheable() {
		err = r.Cache.Put(j.key, stored)
	}
	if err != nil && r.MustStore {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err != nil {
		r.storeFailed.Do(func() {
			r.Progress.Notice(fmt.Sprintf("%v; the run goes on, but a rerun must compute again", err))
		})
	}
	r.Computed++
	r.Progress.Advance(j.work())
	return j.finish(stored)
}
