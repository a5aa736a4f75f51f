package work

import "time"

// WallSeconds runs f and returns the time that passed.
func WallSeconds(f func()) float64 {
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}
