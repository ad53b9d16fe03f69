package admission

// fitGap gives j the earliest start in a range, and a processor and instances, at
// which it disturbs none of the given jobs. If there is none it returns false, and
// j stays as it was.
//
// It is exact, in one pass. Take a trial start, and occupy the table with every
// job that starts before the trial would finish. Those jobs also start before any
// later trial would finish, so a place that they hold until t is of no use before
// t. If the table then says that j must start later, that is the next trial;
// otherwise j fits.
func (c *Controller) fitGap(j *job, earliest, latest int64, byStart []*job) bool {
	e := &c.eat
	e.reset()
	eligible, processors := e.eligible(j), e.processors
	for start := earliest; start <= latest; {
		next, finish := start, start+j.Duration
		for ; len(byStart) > 0 && byStart[0].start < finish; byStart = byStart[1:] {
			other := byStart[0]
			if other.finish == other.start || other == j {
				continue
			}
			processors[other.processor] = other.finish
			next = max(next, other.blocksUntil(j))
			if j.wide {
				e.hold(other.Uses, other.instances, other.finish)
			}
		}
		if j.wide {
			next = e.firstInstances(j.Uses, next)
		}
		if next = max(next, e.firstFree(eligible)); next == start {
			j.moveTo(start)
			j.processor = e.chooseProcessor(eligible, start)
			if j.wide {
				e.chooseInstances(j.Uses, start, j.instances)
			}
			return true
		}
		start = next
	}
	return false
}
