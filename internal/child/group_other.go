//go:build !unix

package child

import "os/exec"

// runAsGroup has no process groups to use here. The console sends Ctrl-C to every process anyway.
func runAsGroup(command *exec.Cmd) error { return command.Run() }
