package par

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Crew runs many short loops in a row. Between them its goroutines spin, since
// waking a sleeping core takes a tenth of such a loop's time.
type Crew struct {
	current atomic.Pointer[loop]
	closed  atomic.Bool
}

type loop struct {
	do         func(worker, task int)
	tasks      int64
	next, done atomic.Int64
}

// NewCrew starts the goroutines that ctx allows, but no more than tasks. The caller must Close it.
func NewCrew(ctx context.Context, tasks int) *Crew {
	c := &Crew{}
	for worker := 1; worker < min(Jobs(ctx), tasks); worker++ {
		go func() {
			for last := (*loop)(nil); !c.closed.Load(); runtime.Gosched() {
				if l := c.current.Load(); l != last {
					l.work(worker)
					last = l
				}
			}
		}()
	}
	return c
}

// For is the package's For, for tasks that cannot fail.
func (c *Crew) For(ctx context.Context, n int, do func(worker, task int)) error {
	l := &loop{tasks: int64(n), do: func(worker, task int) {
		if ctx.Err() == nil {
			do(worker, task)
		}
	}}
	c.current.Store(l)
	for l.work(0); l.done.Load() < l.tasks; {
		runtime.Gosched()
	}
	return ctx.Err()
}

func (l *loop) work(worker int) {
	for task := l.next.Add(1) - 1; task < l.tasks; task = l.next.Add(1) - 1 {
		l.do(worker, int(task))
		l.done.Add(1)
	}
}

// Close ends the goroutines.
func (c *Crew) Close() { c.closed.Store(true) }
