package child

import "syscall"

// dieWithParent covers the case in which the caller is killed and cannot clean up.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
