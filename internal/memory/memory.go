// Package memory knows how much memory the process may have. Go cannot recover
// from running out, so work that cannot fit must be refused before it begins.
package memory

import (
	"fmt"
	"math"
	"sync"
)

// A ceiling is the most that the heap may grow to, and what sets that.
type ceiling struct {
	bytes  int64
	source string
}

var unlimited = ceiling{bytes: math.MaxInt64}

func lower(a, b ceiling) ceiling {
	if b.bytes < a.bytes {
		return b
	}
	return a
}

// lowest is found on first use, so that small work never pays for it.
var lowest = sync.OnceValue(findCeiling)

// small is an amount that any process is taken to have.
const small = 64 << 20

// Check refuses work that takes about so many bytes at its peak, if they cannot be
// had. Its message follows a description of the work.
func Check(bytes int64) error {
	if bytes <= small {
		return nil
	}
	return lowest().check(bytes)
}

func (c ceiling) check(bytes int64) error {
	if bytes <= c.bytes {
		return nil
	}
	const gigabyte = 1e9
	return fmt.Errorf("would take about %.1f GB of memory, and the limit is %.1f GB, which is what %s leaves",
		math.Ceil(10*float64(bytes)/gigabyte)/10, math.Floor(10*float64(c.bytes)/gigabyte)/10, c.source)
}
