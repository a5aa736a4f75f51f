//go:build linux || darwin

package work

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// CPUSeconds runs f and returns the processor time that the calling goroutine spent on it,
// which other load on the machine hardly changes.
func CPUSeconds(f func()) float64 {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, after unix.Timespec
	errBefore := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &before)
	wall := WallSeconds(f)
	if errAfter := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &after); errBefore != nil || errAfter != nil {
		return wall
	}
	return time.Duration(after.Nano() - before.Nano()).Seconds()
}
