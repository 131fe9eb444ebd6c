//go:build !linux

package launch

import "os/exec"

func tieToParent(*exec.Cmd) {}
