package command

import (
	"runtime"
	"runtime/metrics"
	"testing"
)

func TestALargeHeapIsCollectedSooner(t *testing.T) {
	for live, want := range map[uint64]int{0: 100, 64 << 20: 100, 128 << 20: 50, 256 << 20: 25, 8 << 30: 25} {
		if got := garbagePercent(live); got != want {
			t.Errorf("%d live bytes allow %d%% of garbage; want %d", live, got, want)
		}
	}
}

func TestTheCollectorFollowsTheHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	reaches := func(want uint64) bool {
		for range 100 {
			runtime.GC()
			if percent() == want {
				return true
			}
		}
		return false
	}
	runtime.GC() // so that no collection is under way or due
	paceCollector()
	if got := percent(); got != 800 {
		t.Errorf("the first collection waits for %d%% of garbage; want 800", got)
	}
	large := make([]byte, 256<<20)
	if !reaches(25) {
		t.Error("a large heap is not collected sooner")
	}
	runtime.KeepAlive(large)
	if !reaches(100) {
		t.Error("the usual pace does not return once the heap is small")
	}
}
