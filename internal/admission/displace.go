package admission

import "slices"

// displace gives j time that waiting tasks with no deadline were to have, and finds
// them other gaps. It reports whether it did; if not, the plan is as it was.
//
// The search usually does better, but it must place every task anew, and may fail to.
func (c *Controller) displace(j *job) bool {
	answered := c.answered()
	yields := func(other *job) bool { return other.NoDeadline && other.Duration > 0 && other.start >= answered }
	c.scratch = slices.DeleteFunc(append(c.scratch[:0], c.plan...), yields)
	if !c.fitGap(j, j.Arrival, j.latestStart(), c.scratch) {
		return false
	}
	inTheWay := func(other *job) bool { return yields(other) && other.start < j.finish && j.start < other.finish }
	displaced, end := c.scratch[:0], j.finish
	for _, other := range c.plan {
		if end = max(end, other.finish); inTheWay(other) {
			displaced = append(displaced, other)
		}
	}
	// At worst they follow the whole plan, and even they must keep to the limits of time.
	for _, other := range displaced {
		if end > other.latestStart() {
			return false
		}
		end += other.Duration
	}
	c.plan = slices.DeleteFunc(c.plan, inTheWay)
	c.shortcut.reset()
	c.insert(j)
	for _, other := range displaced {
		c.fitPlan(other)
		c.insert(other)
	}
	return true
}
