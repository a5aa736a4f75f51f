//go:build !linux && !darwin

package work

import "context"

// CPUSeconds is wallSeconds on a system that has no clock for each thread.
func CPUSeconds(ctx context.Context, f func(context.Context)) float64 {
	return wallSeconds(func() { f(ctx) })
}
