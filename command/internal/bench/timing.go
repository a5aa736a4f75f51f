package bench

import (
	"runtime"
	"slices"
	"time"
)

// shortestRun is how long a run repeats short work, here and in peer.py. Its fastest call counts.
const shortestRun = 50 * time.Millisecond

// A side of a comparison does its work, and returns the seconds that it takes.
type side func() (float64, error)

// A sample holds one side's figure from each repeat.
type sample []float64

// best is the figure that other load on the machine has disturbed least.
func (s sample) best() float64 { return slices.Min(s) }

func (s sample) times(factor float64) sample {
	scaled := make(sample, len(s))
	for i, x := range s {
		scaled[i] = x * factor
	}
	return scaled
}

// timer returns a side that times work in this process, with the garbage collector on the same cores.
func timer(cores int, work func() error) side {
	return func() (float64, error) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		runtime.GC()
		var calls sample
		for first := time.Now(); len(calls) == 0 || time.Since(first) < shortestRun; {
			start := time.Now()
			if err := work(); err != nil {
				return 0, err
			}
			calls = append(calls, time.Since(start).Seconds())
		}
		return calls.best(), nil
	}
}

// interleave runs the sides in turn, so that a change in the machine's speed meets them all.
func interleave(repeats int, sides ...side) ([]sample, error) {
	samples := make([]sample, len(sides))
	for range repeats {
		for i, run := range sides {
			seconds, err := run()
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], seconds)
		}
	}
	return samples, nil
}
