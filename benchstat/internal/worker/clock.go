package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"time"

	"github.com/myopic-sched/myopic/bench"
)

// A clock times a turn, and leaves out the two things that would swamp so short a
// time: other programs taking the core, and the collector, which runs between turns.
// It must stay on the thread that made it.
type clock struct {
	schedstat *os.File // Linux's account of this thread; nil elsewhere
	collectAt uint64   // a size of the heap
}

func newClock() *clock {
	schedstat, _ := os.Open("/proc/thread-self/schedstat")
	return &clock{schedstat: schedstat}
}

func (c *clock) time(ctx context.Context, loop *bench.Loop, first, count int) (time.Duration, error) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	c.collect()
	began := time.Now()
	waited := c.waited()
	_, err := loop.Time(ctx, first, count)
	waited = c.waited() - waited
	return time.Since(began) - waited, err
}

func (c *clock) collect() {
	const mostGarbage = 8 << 20
	var memory runtime.MemStats
	if runtime.ReadMemStats(&memory); memory.HeapAlloc > c.collectAt {
		runtime.GC()
		runtime.ReadMemStats(&memory)
		c.collectAt = memory.HeapAlloc + mostGarbage
	}
}

// waited returns how long the thread has been ready to run but had no core, or 0 if
// the system does not say. Unlike CPU time, the rest includes a search's sleeping.
func (c *clock) waited() time.Duration {
	var text [64]byte
	var running, waiting time.Duration
	n, _ := c.schedstat.ReadAt(text[:], 0) // a short read is expected, and a nil file reads nothing
	_, _ = fmt.Sscan(string(text[:n]), &running, &waiting)
	return waiting
}
