//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// runAsGroup gives the command a process group of its own, and ends the whole group.
func runAsGroup(command *exec.Cmd) error {
	killGroup := func() error {
		_ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) // it fails only if the group is gone already
		return nil
	}
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = killGroup
	dieWithParent(command.SysProcAttr)
	if err := command.Start(); err != nil {
		return err
	}
	defer killGroup()
	return command.Wait()
}
