package admission

// withdraw takes a task out of the plan, and reuses what is left of its time.
func (c *Controller) withdraw(now int64, j *job) error {
	if err := c.checkRoom(); err != nil {
		return err
	}
	name, freedFrom, freedUntil := j.Name, max(now, j.start), j.finish
	c.remove(j)
	c.advance(now)
	if freedFrom < freedUntil {
		c.reclaim(freedUntil)
	}
	if c.recorder != nil {
		c.recordWithdrawal(name)
	}
	return nil
}

// reclaim moves waiting tasks up into time that has become free.
func (c *Controller) reclaim(freedUntil int64) {
	c.shortcut.reset()
	_, waiting := c.split()
	freedUntil = c.fillGaps(waiting[:min(len(waiting), mostRefitted)], freedUntil)
	if len(waiting) > mostRefitted {
		c.moveUp(freedUntil)
	}
}

// mostRefitted bounds the work of fillGaps, which grows with the square of its jobs.
const mostRefitted = 32

// fillGaps moves each of the first waiting tasks to the earliest gap that fits it,
// on any processor that it may use. It returns the new end of the time freed.
//
// In a scheduling anomaly, a task that starts early takes what another was about
// to need. A gap is what no other task needs, so there is none.
func (c *Controller) fillGaps(first []*job, freedUntil int64) int64 {
	answered := c.answered()
	for i, j := range first {
		if finish := j.finish; j.Duration > 0 && c.fitGap(j, max(j.Arrival, answered), j.start-1, c.plan) {
			freedUntil = max(freedUntil, finish)
			sinkLast(first[:i+1])
		}
	}
	return freedUntil
}

// moveUp starts each waiting task as early as it can without overtaking another
// on its processor or its instances. It stops at the first that starts after all
// the time freed, since that one waits for something else.
//
// With the order kept, a task waits only for tasks that it waited for before. None
// of those finishes later than it did, by induction, so no task starts later.
func (c *Controller) moveUp(freedUntil int64) {
	e, answered := &c.eat, c.answered()
	fixed, waiting := c.split()
	e.resetTo(fixed)
	for i, j := range waiting {
		if j.start > freedUntil {
			waiting = waiting[:i]
			break
		}
		if j.Duration == 0 {
			continue
		}
		start := max(j.Arrival, answered, e.processors[j.processor])
		for i, u := range j.Uses {
			start = max(start, e.instances(u)[j.instances[i]])
		}
		if start < j.start {
			freedUntil = max(freedUntil, j.finish)
			j.moveTo(start)
		}
		e.occupy(j)
	}
	sortByStart(waiting)
}
