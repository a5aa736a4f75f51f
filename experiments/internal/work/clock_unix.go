//go:build linux || darwin

package work

import (
	"context"
	"runtime"
	"time"

	"golang.org/x/sys/unix"

	"gvcsr/internal/process"
)

// CPUSeconds runs f and returns the processor time that the calling goroutine and the programs
// that f started have spent, which other load on the machine hardly changes.
func CPUSeconds(ctx context.Context, f func(context.Context)) float64 {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, after unix.Timespec
	var outside time.Duration
	errBefore := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &before)
	wall := wallSeconds(func() { outside = process.Metered(ctx, f) })
	errAfter := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &after)
	if errBefore != nil || errAfter != nil {
		return wall
	}
	return (time.Duration(after.Nano()-before.Nano()) + outside).Seconds()
}
