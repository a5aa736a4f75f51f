//go:build !linux && !darwin

package work

// CPUSeconds is WallSeconds on a system that has no clock for each thread.
func CPUSeconds(f func()) float64 { return WallSeconds(f) }
