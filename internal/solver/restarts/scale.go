package restarts

import "github.com/myopic-sched/myopic/internal/solver/model"

const (
	horizonTicks = lastTick * 4 / 5 // the rest is for descents that run late
	ampleTicks   = 1024             // in a task of mean duration: more would only crowd the biases
)

// A scale turns the model's times into the lanes' ticks, exactly if they fit.
type scale struct {
	origin            int64
	multiple, divisor int64 // one of them is 1
}

// newScale fits the times that a schedule is likely to take. best may be nil.
func newScale(m *model.Model, best *model.Schedule) scale {
	origin, end := likelySpan(m)
	if best != nil {
		var makespan int64
		for i := range m.Tasks {
			makespan = max(makespan, m.Finish(best, i))
		}
		end = min(end, makespan+(makespan-origin)/8)
	}
	horizon := max(1, end-origin)
	if horizon > horizonTicks {
		return scale{origin, 1, divideUp(horizon, horizonTicks)}
	}
	ample := int64(ampleTicks / max(1, m.MeanDuration()))
	return scale{origin, max(1, min(ample, horizonTicks/horizon)), 1}
}

// likelySpan is the span of the windows, less any end that only needless waiting would reach.
func likelySpan(m *model.Model) (from, to int64) {
	from, to = m.Span()
	var lastRelease, work int64
	for i := range m.Tasks {
		lastRelease = max(lastRelease, m.Tasks[i].Release)
		longest := m.Tasks[i].Duration
		for _, link := range m.Successors(i) {
			longest = max(longest, link.Lag)
		}
		work = min(work+longest, model.Far)
	}
	return from, min(to, lastRelease+work)
}

func (s scale) exact() bool { return s.divisor == 1 }

// roundDown returns the whole ticks in a length of time, from 0 to lastTick.
func (s scale) roundDown(length int64) uint16 {
	if s.exact() {
		return uint16(min(min(max(length, 0), lastTick)*s.multiple, lastTick))
	}
	return uint16(min(max(length, 0)/s.divisor, lastTick))
}

func (s scale) roundUp(length int64) uint16 { return s.roundDown(length + s.divisor - 1) }

func divideUp(a, b int64) int64 { return (a + b - 1) / b }
