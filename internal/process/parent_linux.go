package process

import "syscall"

// dieWithParent ends the program if this process is killed or loses its terminal, since
// nothing would enforce the time limit then. Linux ties the signal to the thread that
// started the program, so Run holds on to that thread.
func dieWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGKILL }
