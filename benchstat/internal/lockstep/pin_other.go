//go:build !linux

package lockstep

// pin does nothing here. On Linux it holds a process to one core.
func pin(pid, round int) {}
