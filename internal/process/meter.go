package process

import (
	"context"
	"os"
	"sync/atomic"
	"time"
)

type meterKey struct{}

// Metered runs f, and returns the processor time of the programs that it ran under the context
// that it was given. That includes all their threads, and the children that they waited for.
func Metered(ctx context.Context, f func(context.Context)) time.Duration {
	var total atomic.Int64
	f(context.WithValue(ctx, meterKey{}, &total))
	return time.Duration(total.Load())
}

// book adds a program's time to the context's meter, if it has one. A program that never started has no state.
func book(ctx context.Context, state *os.ProcessState) {
	total, metered := ctx.Value(meterKey{}).(*atomic.Int64)
	if metered && state != nil {
		total.Add(int64(state.UserTime() + state.SystemTime()))
	}
}
