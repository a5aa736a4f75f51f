package command

import (
	"runtime"
	"runtime/metrics"
	"testing"
)

func TestOnlyTheFirstCollectionIsDelayed(t *testing.T) {
	t.Setenv("GOGC", "")
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	runtime.GC() // so that no collection is under way or due
	usual := percent()
	if delayFirstCollection(); percent() == usual {
		t.Fatalf("the percentage is still %d", usual)
	}
	for range 100 {
		if runtime.GC(); percent() == usual {
			return
		}
	}
	t.Errorf("the percentage stays at %d; want %d again", percent(), usual)
}
