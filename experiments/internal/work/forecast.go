package work

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"
)

// A Forecast tells how long the work of one or more Runners will still take. A nil Forecast notes nothing.
//
// It measures each method's pace in each stage: the time on the clock for a second of its cells' Cost.
// A method that has not yet run in a stage keeps its pace from tuning, or else gets that of the others.
type Forecast struct {
	mu      sync.Mutex
	now     func() time.Time
	cores   int
	ticked  time.Time
	pending map[Key]load // by the cells' identities
	total   map[task]float64
	running map[*Cell]*attempt
	done    map[task]tally
}

// A task is one method's work in one stage.
type task struct {
	method string
	stage  Stage
}

type load struct {
	task
	cost float64
}

type tally struct{ cost, seconds float64 }

// An attempt is a cell at work. The cells that run at once have equal shares in the time that passes.
type attempt struct {
	seconds  float64
	part     float64 // of the work, as last reported
	reported float64 // the seconds at that time
}

// NewForecast returns a Forecast that reads the given clock.
func NewForecast(now func() time.Time) *Forecast {
	return &Forecast{
		now: now, pending: map[Key]load{}, total: map[task]float64{},
		running: map[*Cell]*attempt{}, done: map[task]tally{},
	}
}

func (c *Cell) task() task { return task{c.Method, c.Stage} }

// expect adds those of the cells that are still to do, and takes out the others.
func (f *Forecast) expect(cells []*Cell, cores int, isToDo func(*Cell) bool) {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.cores = cores
	for _, c := range cells {
		f.remove(c)
		if isToDo(c) {
			f.pending[c.identity] = load{c.task(), c.Cost}
			f.total[c.task()] += c.Cost
		}
	}
}

func (f *Forecast) remove(c *Cell) {
	if l, ok := f.pending[c.identity]; ok {
		f.total[l.task] -= l.cost
		delete(f.pending, c.identity)
	}
}

// change brings the clock up to date, and then calls do.
func (f *Forecast) change(do func()) {
	if f == nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	now := f.now()
	for _, a := range f.running {
		a.seconds += now.Sub(f.ticked).Seconds() / float64(len(f.running))
	}
	f.ticked = now
	do()
}

func (f *Forecast) start(c *Cell) {
	f.change(func() {
		f.remove(c)
		f.running[c] = new(attempt)
	})
}

func (f *Forecast) finish(c *Cell, succeeded bool) {
	f.change(func() {
		if t := f.done[c.task()]; succeeded {
			f.done[c.task()] = tally{t.cost + c.Cost, t.seconds + f.running[c].seconds}
		}
		delete(f.running, c)
	})
}

// Advance tells the forecast which part of its work, from 0 to 1, the cell with this context has done.
func Advance(ctx context.Context, part float64) {
	r := ctx.Value(runningKey{}).(running)
	f := r.runner.Forecast
	f.change(func() {
		a := f.running[r.cell]
		a.part, a.reported = min(part, 1), a.seconds
	})
}

// Left returns the time that all expected work will still take, or false before anything has been measured.
func (f *Forecast) Left() (left time.Duration, known bool) {
	f.change(func() {
		measured := f.measured()
		if len(measured) == 0 {
			return
		}
		usual, seconds := f.medianPace(measured), 0.0
		pace := func(t task) float64 {
			for _, like := range []task{t, {t.method, Tune}} {
				if m, ok := measured[like]; ok {
					return m.seconds / m.cost
				}
			}
			return usual * f.slowdown(t)
		}
		for t, cost := range f.total {
			seconds += max(cost, 0) * pace(t)
		}
		for c, a := range f.running {
			seconds += max(0, c.Cost*(1-a.part)*pace(c.task())-(a.seconds-a.reported))
		}
		left, known = time.Duration(seconds*float64(time.Second)), true
	})
	return left, known
}

// measured returns what each task has done so far, in finished cells and in those that report their parts.
func (f *Forecast) measured() map[task]tally {
	all := maps.Clone(f.done)
	for c, a := range f.running {
		t := all[c.task()]
		all[c.task()] = tally{t.cost + c.Cost*a.part, t.seconds + a.reported}
	}
	maps.DeleteFunc(all, func(_ task, t tally) bool { return t.cost == 0 })
	return all
}

// slowdown is the factor by which a task takes longer because it leaves cores idle.
func (f *Forecast) slowdown(t task) float64 {
	if t.stage == Time {
		return float64(f.cores)
	}
	return 1
}

// medianPace weighs the tasks by their cost. A mean would follow one program that is far slower than was guessed.
func (f *Forecast) medianPace(measured map[task]tally) float64 {
	pace := func(t task) float64 { return measured[t].seconds / measured[t].cost / f.slowdown(t) }
	tasks := slices.SortedFunc(maps.Keys(measured), func(a, b task) int { return cmp.Compare(pace(a), pace(b)) })
	var half float64
	for _, t := range tasks {
		half += measured[t].cost / 2
	}
	for len(tasks) > 1 && half > measured[tasks[0]].cost {
		half -= measured[tasks[0]].cost
		tasks = tasks[1:]
	}
	return pace(tasks[0])
}
