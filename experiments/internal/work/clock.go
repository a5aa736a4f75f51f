package work

import "time"

// wallSeconds runs f and returns the time that passed.
func wallSeconds(f func()) float64 {
	start := time.Now()
	f()
	return time.Since(start).Seconds()
}
