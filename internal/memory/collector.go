package memory

import (
	"os"
	"runtime"
	"runtime/debug"
)

// CollectNearCeiling has garbage collected more often as the heap nears what the
// process may have. It waits for the first collection, which a small run never
// reaches. GOMEMLIMIT overrules it.
func CollectNearCeiling() {
	// Large blocks leave gaps between them, and those need addresses too.
	const usablePercent = 70
	runtime.AddCleanup(new(*byte), func(struct{}) {
		if c := lowest(); c != unlimited && os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(c.bytes / 100 * usablePercent)
		}
	}, struct{}{})
}
