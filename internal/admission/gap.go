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
	for {
		start, passed := e.sweep(j, earliest, latest, byStart)
		if start > latest {
			return false
		}
		if j.has(wideKind) {
			for _, other := range byStart[:passed] {
				if other.Duration > 0 && other != j {
					e.hold(other.Uses, other.instances, other.finish)
				}
			}
			if earliest, byStart = e.firstInstances(j.Uses, start), byStart[passed:]; earliest > start {
				continue
			}
			e.chooseInstances(j.Uses, start, j.instances)
		}
		j.moveTo(start)
		j.processor = e.chooseProcessor(e.eligible(j), start)
		return true
	}
}

// sweep makes trials until the processors and the masks allow one, or it is too
// late. It returns that start, and how many jobs it passed. It is the hot loop, and
// makes no call so that it stays in registers.
func (e *eat) sweep(j *job, start, latest int64, byStart []*job) (_ int64, passed int) {
	eligible, processors := e.eligible(j), e.processors
	for start <= latest {
		next, finish := start, start+j.Duration
		for ; passed < len(byStart) && byStart[passed].start < finish; passed++ {
			if other := byStart[passed]; other.finish > other.start && other != j {
				processors[other.processor] = other.finish
				next = max(next, other.blocksUntil(j.masks))
			}
		}
		if next = max(next, e.firstFree(eligible)); next == start {
			break
		}
		start = next
	}
	return start, passed
}
