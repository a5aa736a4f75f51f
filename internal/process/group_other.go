//go:build !unix

package process

import "os/exec"

// stopWithChildren leaves the default, which ends the program alone: there are no process groups here.
func stopWithChildren(*exec.Cmd) {}
