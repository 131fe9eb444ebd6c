package launch

import (
	"os/exec"
	"syscall"
)

// tieToParent passes on the one signal that tcsig cannot catch.
func tieToParent(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
