//go:build linux || darwin

package experiments

import (
	"os"

	"golang.org/x/sys/unix"
)

// makeLike gives a folder the owner, group and mode of another, whose place it is to take.
// Files that are then made in it get the group that they would get there.
func makeLike(dir, model string) error {
	var info unix.Stat_t
	if err := unix.Stat(model, &info); err != nil {
		return err
	}
	if err := os.Chown(dir, int(info.Uid), int(info.Gid)); err != nil {
		return err
	}
	return unix.Chmod(dir, uint32(info.Mode)&0o7777) //nolint:unconvert // the type of Mode depends on the system
}
