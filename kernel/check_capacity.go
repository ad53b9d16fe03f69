package kernel

import (
	"cmp"
	"slices"
)

// overlapsOfWideTasks does the work of overlaps where tasks may hold several
// processors, and checks that each holds as many as it is wide.
func (c *checker) overlapsOfWideTasks(runs []interval, table timetable, extra []ExtraProcessor) {
	sortByStart(runs)
	c.resourceOverlaps(runs)

	all := append(zeroed(new([2 * few]interval)[:], len(runs)+len(extra))[:0], runs...)
	held := zeroed(new([few]int32)[:], len(c.p.Tasks))
	for _, e := range c.validExtras(zeroed(new([few]ExtraProcessor)[:], len(extra))[:0], table, extra) {
		held[e.Task]++
		all = c.appendRun(all, table.of(e.Task), e.Processor)
	}
	c.widths(table, held)
	sortByStart(all)
	c.processorOverlaps(all)
}

// validExtras appends to valid the further processors that scheduled tasks may hold, and reports the rest.
func (c *checker) validExtras(valid []ExtraProcessor, table timetable, extra []ExtraProcessor) []ExtraProcessor {
	p := c.p
	for _, e := range extra {
		switch {
		case !p.hasTask(e.Task):
			c.report(RuleOnce, nil, "task %d holds a processor but does not exist", e.Task)
		case e.Processor < 0 || e.Processor >= len(p.Processors):
			c.blame(RuleEligible, e.Task, "is on processor %d, which does not exist", e.Processor)
		case table.of(e.Task) != nil:
			valid = append(valid, e)
		}
	}
	slices.SortFunc(valid, func(a, b ExtraProcessor) int { return cmp.Or(a.Task-b.Task, a.Processor-b.Processor) })

	lastEligible := zeroed(new([few]int32)[:], len(p.Processors)) // the latest task that may use it, from 1
	kept := valid[:0]
	previous := ExtraProcessor{Task: -1}
	for _, e := range valid {
		eligible := p.Tasks[e.Task].Processors
		if e.Task != previous.Task {
			for _, processor := range eligible {
				lastEligible[processor] = int32(e.Task + 1)
			}
		}
		if e == previous || e.Processor == table.of(e.Task).Processor {
			c.blame(RuleWidth, e.Task, "holds processor %q more than once", p.Processors[e.Processor])
		} else {
			kept = append(kept, e)
		}
		if len(eligible) > 0 && int(lastEligible[e.Processor]) != e.Task+1 {
			c.blame(RuleEligible, e.Task, "is on processor %q, which it may not use", p.Processors[e.Processor])
		}
		previous = e
	}
	return kept
}

// widths compares each task's width with the count of its further processors.
func (c *checker) widths(table timetable, further []int32) {
	p := c.p
	widths := zeroed(new([few]int)[:], len(p.Tasks))
	for _, w := range p.Widths {
		widths[w.Task] = w.Processors
	}
	for task := range p.Tasks {
		width, held := max(widths[task], 1), int(further[task])+1
		// A milestone takes nothing from the processors, so it need not list them all.
		mayHoldFewer := p.Tasks[task].Duration == 0 || table.of(task) == nil
		if held > width || held < width && !mayHoldFewer {
			c.blame(RuleWidth, task, "has a width of %d, but holds %d of the processors", width, held)
		}
	}
}

// A withdrawal is a task taking an amount from a pool, or giving it back if negative.
type withdrawal struct {
	time, amount int64
	pool, task   int32
}

// pools reports each task that starts when its pool has too little left for it.
func (c *checker) pools(table timetable) {
	p := c.p
	ledger := zeroed(new([2 * few]withdrawal)[:], 2*len(p.Needs))[:0]
	for _, need := range p.Needs {
		at, pool := table.of(need.Task), &p.Pools[need.Pool]
		if at == nil || need.Amount == 0 || p.Tasks[need.Task].Duration == 0 {
			continue
		}
		if need.Amount > pool.Capacity {
			c.blame(RulePool, need.Task, "needs %d of pool %q, which has %d", need.Amount, pool.Name, pool.Capacity)
			continue
		}
		for _, run := range c.appendRun(make([]interval, 0, 2), at, nowhere) {
			ledger = append(ledger,
				withdrawal{run.start, need.Amount, int32(need.Pool), run.task},
				withdrawal{run.finish, -need.Amount, int32(need.Pool), run.task})
		}
	}
	// Intervals are half open, so at one time what is given back comes first.
	slices.SortFunc(ledger, func(a, b withdrawal) int {
		switch {
		case a.pool != b.pool:
			return int(a.pool - b.pool)
		case a.time != b.time:
			return cmp.Compare(a.time, b.time)
		}
		return cmp.Or(cmp.Compare(a.amount, b.amount), int(a.task-b.task))
	})
	var taken int64 // returns to 0 at the end of each pool
	for _, w := range ledger {
		taken += w.amount
		if pool := &p.Pools[w.pool]; w.amount > 0 && taken > pool.Capacity {
			c.blame(RulePool, int(w.task), "brings the use of pool %q to %d at %s%s, and the pool has %d",
				pool.Name, taken, c.moment(w.time), c.ofEachRound(), pool.Capacity)
		}
	}
}
