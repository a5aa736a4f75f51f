package fileio

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback starts to put a range of f on the disk, and does not wait.
func startWriteback(f *os.File, offset, length int64) {
	// This is only a hint: Sync reports a failure.
	_ = unix.SyncFileRange(int(f.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
}
