package kernel

import (
	"fmt"
	"math"
)

// order reports each precedence whose later task starts too soon.
func (c *checker) order(table timetable) {
	p := c.p
	for _, e := range p.Order {
		before, after := table.of(e.Before), table.of(e.After)
		if before == nil || after == nil || e.Rounds != 0 && c.round == 0 {
			continue
		}
		event := clampedSum(before.Start, -c.lengthOf(e.Rounds))
		if !e.FromStart {
			event = clampedSum(event, p.Tasks[e.Before].Duration)
		}
		if after.Start < clampedSum(event, e.Delay) {
			c.reportOrder(e, after.Start, event)
		}
	}
}

// lengthOf returns the ticks in a number of rounds, clamped to ±math.MaxInt64.
func (c *checker) lengthOf(rounds int32) int64 {
	switch {
	case rounds == 0:
		return 0
	case int64(rounds) > math.MaxInt64/c.round:
		return math.MaxInt64
	case int64(rounds) < -math.MaxInt64/c.round:
		return -math.MaxInt64
	}
	return int64(rounds) * c.round
}

// reportOrder reports a start that is too soon after the predecessor's event: its start or its finish.
func (c *checker) reportOrder(e Precedence, start, event int64) {
	p := c.p
	relation, verb, round := "before", "finishes", ""
	if e.Delay > 0 {
		relation = fmt.Sprintf("but must wait %s after", p.Unit.Format(e.Delay))
	}
	if e.FromStart {
		verb = "starts"
	}
	if e.Rounds > 0 {
		round = " of an earlier round"
	} else if e.Rounds < 0 {
		round = " of a later round"
	}
	c.report(RuleOrder, []int{e.Before, e.After}, "task %s starts at %s, %s its predecessor %s%s %s at %s",
		p.label(e.After), p.Unit.Instant(start), relation, p.label(e.Before), round, verb, p.Unit.Instant(event))
}

func (c *checker) fixedStarts(table timetable) {
	for _, fixed := range c.p.FixedStarts {
		if at := table.of(fixed.Task); at != nil && at.Start != fixed.Start {
			c.blame(RuleFixedStart, fixed.Task, "starts at %s, not at its fixed start of %s",
				c.p.Unit.Instant(at.Start), c.p.Unit.Instant(fixed.Start))
		}
	}
}

// A spread holds the jobs of a series that wait least and most after their arrivals.
type spread struct {
	least, most     int64
	soonest, latest int32
	seen            bool
}

// startJitters reports each periodic task whose jobs' waits differ by more than it allows.
func (c *checker) startJitters(table timetable) {
	p := c.p
	spreads := zeroed(new([few]spread)[:], len(p.Cycle.Series))
	for task := range p.Tasks {
		t, at := &p.Tasks[task], table.of(task)
		if t.Series == 0 || at == nil {
			continue
		}
		s, wait := &spreads[t.Series-1], clampedSum(at.Start, -t.Arrival)
		if !s.seen || wait < s.least {
			s.least, s.soonest = wait, int32(task)
		}
		if !s.seen || wait > s.most {
			s.most, s.latest = wait, int32(task)
		}
		s.seen = true
	}
	for i, s := range spreads {
		series := &p.Cycle.Series[i]
		if !series.BoundsStartJitter || s.most <= clampedSum(s.least, series.StartJitter) {
			continue
		}
		c.report(RuleStartJitter, []int{int(s.soonest), int(s.latest)},
			"job %s starts %s after its arrival and job %s %s after, but task %q allows a start jitter of %s",
			p.label(int(s.soonest)), p.Unit.Format(s.least), p.label(int(s.latest)), p.Unit.Format(s.most),
			series.Name, p.Unit.Format(series.StartJitter))
	}
}
