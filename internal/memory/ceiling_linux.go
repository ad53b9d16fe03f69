package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/metrics"
	"strconv"
	"strings"
	"syscall"
)

func findCeiling() ceiling {
	root := os.DirFS("/")
	machine := ceiling{kilobytes(root, "proc/meminfo", "MemTotal") + kilobytes(root, "proc/meminfo", "SwapTotal"), "this machine"}
	if machine.bytes == 0 {
		machine = unlimited
	}
	addresses := underLimit(syscall.RLIMIT_AS, kilobytes(root, "proc/self/status", "VmSize"), "ulimit -v")
	data := underLimit(syscall.RLIMIT_DATA, kilobytes(root, "proc/self/status", "VmData"), "ulimit -d")
	return lower(lower(machine, inControlGroup(root)), lower(addresses, data))
}

// underLimit returns what a resource limit leaves for the heap. Go sets aside more
// than a gigabyte of addresses as it starts, and they count.
func underLimit(resource int, used int64, source string) ceiling {
	const forThreads = 200 << 20 // each new one maps a stack, and perhaps an arena for C
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return unlimited
	}
	heap := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(heap)
	return ceiling{max(int64(limit.Cur)-used+int64(heap[0].Value.Uint64())-forThreads, small), source}
}

// kilobytes returns a figure such as "MemTotal: 1024 kB" in bytes, or 0.
func kilobytes(root fs.FS, file, name string) int64 {
	text, _ := fs.ReadFile(root, file) // with no file there is no figure
	for line := range strings.Lines(string(text)) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == name+":" {
			count, _ := strconv.ParseInt(words[1], 10, 64)
			return count << 10
		}
	}
	return 0
}

// inControlGroup returns the lowest limit of the process's control group and those
// above it, which is how containers and Slurm cap memory.
func inControlGroup(root fs.FS) ceiling {
	lowest := unlimited
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		file, limitsMemory := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		for more := limitsMemory && path.IsAbs(group); more; group = path.Dir(group) {
			text, _ := fs.ReadFile(root, path.Join("sys/fs/cgroup", controller, group, file))
			if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
				lowest = lower(lowest, ceiling{bytes, "the control group"})
			}
			more = group != "/"
		}
	}
	return lowest
}
