package kernel

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// An interval is time for which a task runs. In a table that repeats it lies
// within the round, and a job that crosses the end of the round has two.
type interval struct {
	start, finish   int64
	task, processor int32
}

// appendRun appends the intervals of a placement. A task of duration 0 has none.
func (c *checker) appendRun(runs []interval, at *Placement, processor int) []interval {
	duration := c.p.Tasks[at.Task].Duration
	run := interval{at.Start, clampedSum(at.Start, duration), int32(at.Task), int32(processor)}
	if duration == 0 {
		return runs
	}
	if c.round == 0 {
		return append(runs, run)
	}
	duration = min(duration, c.round)
	run.start = at.Start % c.round
	if run.start < 0 {
		run.start += c.round
	}
	before := min(duration, c.round-run.start)
	run.finish = run.start + before
	runs = append(runs, run)
	if before < duration {
		run.start, run.finish = 0, duration-before
		runs = append(runs, run)
	}
	return runs
}

// A blocker is, of the tasks so far that stand in some claim's way, the last to finish.
type blocker struct {
	finish int64
	task   int32
}

var noBlocker = blocker{finish: math.MinInt64}

func (b *blocker) add(run *interval) {
	if run.finish >= b.finish {
		*b = blocker{run.finish, run.task}
	}
}

// A lock is one instance of a resource: what blocks exclusive use, then what blocks shared use.
type lock [2]blocker

// take adds a holder, and returns what stood in its way.
func (l *lock) take(run *interval, u Use) blocker {
	inTheWay := l[u&1]
	// Any holder blocks exclusive use, and an exclusive one blocks shared use too.
	l[0].add(run)
	l[1-u&1].add(run)
	return inTheWay
}

// overlaps checks the processors, and the resources that have one instance.
func (c *checker) overlaps(runs []interval) {
	sortByStart(runs)
	c.processorOverlaps(runs)
	c.resourceOverlaps(runs)
}

// processorOverlaps reports each of the sorted runs that begins while its processor is busy.
func (c *checker) processorOverlaps(runs []interval) {
	busy := zeroed(new([few]blocker)[:], len(c.p.Processors))
	for i := range busy {
		busy[i] = noBlocker
	}
	for i := range runs {
		run := &runs[i]
		if run.processor == nowhere {
			continue
		}
		if b := busy[run.processor]; b.finish > run.start {
			c.reportOverlap(RuleProcessorOverlap, fmt.Sprintf("processor %q", c.p.Processors[run.processor]), b, run)
		}
		busy[run.processor].add(run)
	}
}

// resourceOverlaps reports each of the sorted runs that begins while a resource
// of one instance is held against it.
func (c *checker) resourceOverlaps(runs []interval) {
	p := c.p
	locks := zeroed(new([few / 2]lock)[:], len(p.Resources))
	for i := range locks {
		locks[i] = lock{noBlocker, noBlocker}
	}
	for i := range runs {
		run := &runs[i]
		for _, u := range p.Tasks[run.task].Uses {
			r := u.Resource()
			if b := locks[r].take(run, u); b.finish > run.start && p.Resources[r].Instances == 1 {
				c.reportOverlap(RuleResourceOverlap, fmt.Sprintf("resource %q", p.Resources[r].Name), b, run)
			}
		}
	}
}

// sortByStart sorts by insertion, since a search lists a schedule nearly in order
// already. It changes method once that has cost too many moves.
func sortByStart(runs []interval) {
	const movesPerRun = few / 2 // enough for any order of a few runs
	moves := movesPerRun * len(runs)
	for i, run := range runs {
		for ; i > 0 && runs[i-1].start > run.start; i-- {
			runs[i] = runs[i-1]
			moves--
		}
		runs[i] = run
		if moves < 0 {
			slices.SortFunc(runs, byStart)
			return
		}
	}
}

func byStart(a, b interval) int {
	if a.start != b.start {
		return cmp.Compare(a.start, b.start)
	}
	return int(a.task - b.task)
}

func (c *checker) reportOverlap(rule Rule, place string, first blocker, second *interval) {
	p := c.p
	c.report(rule, []int{int(first.task), int(second.task)}, "tasks %s and %s overlap on %s from %s to %s%s",
		p.label(int(first.task)), p.label(int(second.task)), place,
		c.moment(second.start), c.moment(min(first.finish, second.finish)), c.ofEachRound())
}

// moment prints an end of an interval, which in a table that repeats counts from the start of the round.
func (c *checker) moment(ticks int64) string {
	if c.round > 0 {
		return c.p.Unit.Format(ticks)
	}
	return c.p.Unit.Instant(ticks)
}

// ofEachRound follows a moment in a message.
func (c *checker) ofEachRound() string {
	if c.round > 0 {
		return " of each round"
	}
	return ""
}
