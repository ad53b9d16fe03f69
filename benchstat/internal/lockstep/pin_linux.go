package lockstep

import "golang.org/x/sys/unix"

// pin holds a process's main thread to one of the cores that it may use. Cores of a
// shared machine differ in speed, so the sides of a round must all get the same one.
// If the system refuses, the times are only noisier.
func pin(pid, round int) {
	var allowed, one unix.CPUSet
	if unix.SchedGetaffinity(pid, &allowed) != nil {
		return
	}
	var cores []int
	for core := 0; len(cores) < allowed.Count(); core++ {
		if allowed.IsSet(core) {
			cores = append(cores, core)
		}
	}
	one.Set(cores[round%len(cores)])
	_ = unix.SchedSetaffinity(pid, &one)
}
