package admission

// withdraw takes a task out of the plan, and reuses what is left of its time.
func (c *Controller) withdraw(now int64, i int) {
	j := c.plan[i]
	frees := j.finish > max(now, j.start)
	c.remove(i)
	c.advance(now)
	if frees {
		c.moveUp()
	}
}

// moveUp starts each waiting task as early as it can without overtaking another
// on its processor or its instances.
//
// Letting a task overtake is what causes scheduling anomalies, in which an early
// finish makes some other task late. With the order kept, a task waits only for
// tasks that it waited for before. None of those finishes later than it did, by
// induction, and so no task starts later than it did.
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
