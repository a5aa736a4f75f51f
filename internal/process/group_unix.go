//go:build unix

package process

import (
	"os/exec"
	"syscall"
)

// stopWithChildren gives the program a process group of its own, and ends the whole group when cancelled.
func stopWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
