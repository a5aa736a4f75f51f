//go:build unix

package matrixfile

import (
	"math"
	"syscall"
)

// hasRoom reports whether the process's address space, which ulimit -v and clusters cap, can grow by so
// many bytes. Go cannot recover from an allocation that fails. The trial takes no memory.
func hasRoom(bytes int64) bool {
	if bytes > math.MaxInt {
		return false
	}
	trial, err := syscall.Mmap(-1, 0, int(bytes), syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	return err == nil && syscall.Munmap(trial) == nil
}
