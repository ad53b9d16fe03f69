package admission

import "slices"

// overloaded reports whether the snapshot's jobs, by some deadline, need more time
// than the processors have. No plan can then hold them. In an overloaded system this
// settles many refusals for less than a search, which would spend its whole budget.
func (s *snapshot) overloaded(e *eat, newcomer *job) bool {
	if newcomer.isPinned() && s.overloadsOne(e, newcomer.Processors[0]) {
		return true
	}
	return s.has(chooserKind) && s.overloadsAll(len(e.processors))
}

// overloadsOne looks at the jobs that are pinned to one processor. The newcomer has
// been tried among the fixed jobs, so it too is on its processor.
func (s *snapshot) overloadsOne(e *eat, processor int) bool {
	pinned := slices.Grow(s.pinned[:0], len(s.jobs))[:len(s.jobs)]
	count := 0
	for _, j := range s.jobs {
		pinned[count] = j
		// In this form it compiles without a branch, which would be mispredicted.
		if int(j.kinds&(chooserKind|standInKind|openKind))|(j.processor^processor) == 0 {
			count++
		}
	}
	s.pinned = pinned[:count]
	sortByDeadline(s.pinned)
	free := max(s.origin, e.processors[processor])
	var demand int64
	for _, j := range s.pinned {
		demand += j.Duration
		if demand > j.Deadline-free {
			return true
		}
	}
	return false
}

// overloadsAll looks at the first jobs by deadline, stand-ins included, for each count
// of them. Each processor's last job among them is a different one and ends by its own
// deadline, so their work must fit in the sum of their latest few deadlines.
func (s *snapshot) overloadsAll(processors int) bool {
	var demand, supply int64
	for i, j := range s.jobs {
		if j.NoDeadline || supply >= s.work {
			return false
		}
		demand += j.Duration
		supply += j.Deadline - s.origin
		if i >= processors {
			supply -= s.jobs[i-processors].Deadline - s.origin
		}
		if demand > supply {
			return true
		}
	}
	return false
}
