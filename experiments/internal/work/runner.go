package work

import (
	"cmp"
	"context"
	"errors"
	"fmt"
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
	Cache    Cache
	Progress Progress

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
		if _, err := r.load(ctx, stage); err != nil {
			return err
		}
	}
	return nil
}

// Run is like Load, but computes and stores what is missing.
func (r *Runner) Run(ctx context.Context, cells []*Cell) error {
	for _, stage := range ByStage(cells) {
		missing, err := r.load(ctx, stage)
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
	missing, err := r.load(ctx, cells)
	if err != nil || len(missing) == 0 {
		return err
	}
	return r.compute(ctx, missing)
}

// load returns the jobs of one stage that are ready to run and not in the cache.
func (r *Runner) load(ctx context.Context, cells []*Cell) ([]*job, error) {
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
		r.Progress.Notice(fmt.Sprintf("%v; %d in all, which count as not cached", damage[0], len(damage)))
	}
	missing := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool { return j.cells[0].done })
	r.Reused += len(jobs) - len(missing)
	return missing, err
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
		key = NewKey(key.String(), c.form, strconv.FormatBool(c.Unknown))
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
	} else { // the longest first, so that no core is left with one at the end
		slices.SortStableFunc(jobs, func(a, b *job) int { return cmp.Compare(b.work(), a.work()) })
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

func totalWork(jobs []*job) (total int64) {
	for _, j := range jobs {
		total += j.work()
	}
	return total
}

func (j *job) work() int64 { return max(1, int64(j.cells[0].Cost)) }

func (r *Runner) do(ctx context.Context, j *job) error {
	cell := j.cells[0]
	stored, err := cell.compute(context.WithValue(ctx, runningKey{}, running{r, cell}))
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
		r.storeFailed.Do(func() { r.Progress.Notice(fmt.Sprintf("%v; the run goes on, but a rerun must compute again", err)) })
	}
	r.Computed++
	r.Progress.Advance(j.work())
	return j.finish(stored)
}
