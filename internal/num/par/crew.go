package par

import (
	"context"
	"runtime"
	"sync/atomic"
)

// Crew runs many short loops in a row. Between them its goroutines spin, since
// waking a sleeping core takes a tenth of such a loop's time.
type Crew struct {
	size    int
	current atomic.Pointer[loop]
	closed  atomic.Bool
}

type loop struct {
	do     func(worker, task int)
	shares []share
	done   atomic.Int64
}

// A share is the run of tasks that one worker starts on. It is the same in every
// loop, so that a task's data stays in one core's caches.
type share struct {
	next atomic.Int64
	end  int64
	_    [48]byte // a cache line each
}

// NewCrew starts the goroutines that ctx allows, but no more than tasks. The caller must Close it.
func NewCrew(ctx context.Context, tasks int) *Crew {
	c := &Crew{size: max(1, min(Jobs(ctx), tasks))}
	for worker := 1; worker < c.size; worker++ {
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
	l := &loop{shares: make([]share, c.size), do: func(worker, task int) {
		if ctx.Err() == nil {
			do(worker, task)
		}
	}}
	for i := range l.shares {
		l.shares[i].next.Store(int64(i * n / c.size))
		l.shares[i].end = int64((i + 1) * n / c.size)
	}
	c.current.Store(l)
	for l.work(0); l.done.Load() < int64(n); {
		runtime.Gosched()
	}
	return ctx.Err()
}

func (l *loop) work(worker int) {
	for i := range l.shares { // its own, then what the others have left
		s := &l.shares[(worker+i)%len(l.shares)]
		for task := s.next.Add(1) - 1; task < s.end; task = s.next.Add(1) - 1 {
			l.do(worker, int(task))
			l.done.Add(1)
		}
	}
}

// Close ends the goroutines.
func (c *Crew) Close() { c.closed.Store(true) }
