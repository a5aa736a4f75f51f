package command

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets the heap reach 32 MB, not 4, before garbage is first collected, so that a short command
// ends without a collection. From then on it collects a large heap sooner than Go would.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		collectAt(800)
	}
}

// collectAt sets the garbage that the next collection waits for, in per cent of the live heap.
func collectAt(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		collectAt(garbagePercent(live[0].Value.Uint64()))
	}, struct{}{})
}

// garbagePercent falls from Go's 100 to 25 as the live heap grows from 64 to 256 MB.
// A heap that large is mostly numbers, which the collector need not scan.
func garbagePercent(live uint64) int {
	const small, large = 64 << 20, 256 << 20
	return int(100 * small / min(max(live, small), large))
}
