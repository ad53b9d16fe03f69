package admission

// withdraw takes a task out of the plan, and reuses what is left of its time.
func (c *Controller) withdraw(now int64, j *job) {
	frees := j.finish > max(now, j.start)
	c.remove(j)
	c.advance(now)
	if !frees {
		return
	}
	c.shortcut.reset()
	_, waiting := c.split()
	c.fillGaps(waiting[:min(len(waiting), mostRefitted)])
	if len(waiting) > mostRefitted {
		c.moveUp()
	}
}

// mostRefitted bounds the work of fillGaps, which grows with the square of its jobs.
const mostRefitted = 32

// fillGaps moves each of the first waiting tasks to the earliest gap that fits it,
// on any processor that it may use.
//
// In a scheduling anomaly, a task that starts early takes what another was about
// to need. A gap is what no other task needs, so there is none.
func (c *Controller) fillGaps(first []*job) {
	answered := c.answered()
	for i, j := range first {
		if j.Duration > 0 && c.fitGap(j, max(j.Arrival, answered), j.start-1, c.plan) {
			sinkLast(first[:i+1])
		}
	}
}

// moveUp starts each waiting task as early as it can without overtaking another
// on its processor or its instances.
//
// With the order kept, a task waits only for tasks that it waited for before. None
// of those finishes later than it did, by induction, so no task starts later.
func (c *Controller) moveUp() {
	e, answered := &c.eat, c.answered()
	fixed, waiting := c.split()
	e.resetTo(fixed)
	for _, j := range waiting {
		if j.Duration == 0 {
			continue
		}
		start := max(j.Arrival, answered, e.processors[j.processor])
		for i, u := range j.Uses {
			start = max(start, e.instances(u)[j.instances[i]])
		}
		j.moveTo(start)
		e.occupy(j)
	}
	sortByStart(waiting)
}
