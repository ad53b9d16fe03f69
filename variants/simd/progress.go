//go:build amd64 && !purego

package simd

import (
	"context"

	"github.com/myopic-sched/myopic/kernel"
)

// stint is the most evaluations in one call to the assembly, which can be neither
// cancelled nor preempted. It lasts well under a millisecond.
const stint = 1 << 15

// progress is what a kernel keeps between stints.
type progress struct {
	left       int64 // evaluations, in this stint
	backtracks int64 // still allowed; -1 once one is refused
	depth      int64
	top        int64 // names the nearest ancestor with a candidate left; 0 if none
	exit       exit

	reserve int64 // evaluations, after this stint
}

// exit is why the assembly returned. The generator has the same values.
type exit int64

const (
	exitFound exit = iota
	exitExhausted
	exitPaused // the stint does not cover the next vertex
	exitOutOfBacktracks
	exitTooShallow // the search has backed up to a frame that the ring has lost
	exitCut        // a limit falls among children that the tail would charge for together
)

func (p *progress) begin(o *kernel.Options) {
	p.left = min(o.Budget, stint)
	p.reserve, p.backtracks, p.depth, p.top = o.Budget-p.left, o.Backtracks, 0, 0
}

// resume starts another stint, if the search has paused and may go on.
func (p *progress) resume(ctx context.Context) bool {
	if p.exit != exitPaused || p.reserve == 0 || ctx.Err() != nil {
		return false
	}
	more := min(p.reserve, stint)
	p.left, p.reserve = p.left+more, p.reserve-more
	return true
}

var stops = [...]kernel.Stop{
	exitFound:           kernel.Found,
	exitExhausted:       kernel.Exhausted,
	exitPaused:          kernel.OutOfBudget,
	exitOutOfBacktracks: kernel.OutOfBacktracks,
}

// report writes the counts and the reason for stopping, and empties the schedule.
func (p *progress) report(t *set, out *kernel.Outcome) {
	out.Stop, out.Path, out.Beyond = stops[p.exit], t.path, ""
	if p.reserve > 0 && p.exit == exitPaused {
		out.Stop = kernel.Cancelled
	}
	out.Evaluations = t.options.Budget - p.reserve - p.left
	out.Backtracks = t.options.Backtracks - max(p.backtracks, 0)
	out.Schedule.Reset()
}
