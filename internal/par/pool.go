package par

import (
	"context"
	"runtime"
	"sync/atomic"

	"gvcsr/sparse"
)

// Pool runs many short loops in a row. Between them its goroutines spin, since
// waking a sleeping core takes a tenth of such a loop's time.
type Pool struct {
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

// NewPool starts the goroutines that ctx allows, but no more than tasks. The caller must Close it.
func NewPool(ctx context.Context, tasks int) *Pool {
	p := &Pool{size: max(1, min(sparse.Jobs(ctx), tasks))}
	for worker := 1; worker < p.size; worker++ {
		go func() {
			for last := (*loop)(nil); !p.closed.Load(); runtime.Gosched() {
				if l := p.current.Load(); l != last {
					l.work(worker)
					last = l
				}
			}
		}()
	}
	return p
}

// For is the package's For, for tasks that cannot fail.
func (p *Pool) For(ctx context.Context, n int, do func(worker, task int)) error {
	l := &loop{shares: make([]share, p.size), do: func(worker, task int) {
		if ctx.Err() == nil {
			do(worker, task)
		}
	}}
	for i := range l.shares {
		l.shares[i].next.Store(int64(i * n / p.size))
		l.shares[i].end = int64((i + 1) * n / p.size)
	}
	p.current.Store(l)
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
func (p *Pool) Close() { p.closed.Store(true) }
