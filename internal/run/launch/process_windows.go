package launch

import (
	"os"
	"syscall"
)

var passedSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

// cameFromTerminal is always true: a console tells each of its processes.
func cameFromTerminal(os.Signal) bool { return true }

// Repeat does nothing, since on Windows no program ends by a signal.
func (Exit) Repeat() {}
