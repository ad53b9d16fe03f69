package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// leastGarbage is how much may pile up between collections. Each one scans the
	// program's variables, whatever the size of the problem, and Go starts one
	// every 4 MB while the heap is small.
	leastGarbage = 32 << 20
	goLeastHeap  = 4 << 20
	goPercent    = 100
)

// collectSeldom spaces out the collections of a small heap. A large heap is
// collected as usual, and so is any heap if the user has set GOGC.
func collectSeldom() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace sets the collector's pace for the bytes that are live, and again after the next collection.
func pace(live uint64) {
	debug.SetGCPercent(gcPercent(live))
	runtime.AddCleanup(new(*byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64())
	}, struct{}{})
}

func gcPercent(live uint64) int {
	return int(max(goPercent, goPercent*leastGarbage/max(live, goLeastHeap)))
}
