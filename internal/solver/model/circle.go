package model

// A Run is a task as it runs in one round of a table: Shift later than its own start.
// On a line each task has just one run, with no shift.
type Run struct {
	Task  int
	Shift int64
}

// Runs returns the runs of task i that can reach into the round that begins at 0.
// If those of all tasks keep clear of each other, the table repeats.
func (m *Model) Runs(i int) func(yield func(Run) bool) {
	return func(yield func(Run) bool) {
		t := &m.Tasks[i]
		shift := m.FirstShift(i)
		for yield(Run{i, shift}) && m.Wraps && t.Deadline+shift > m.Round {
			shift -= m.Round
		}
	}
}

// FirstShift returns the shift of task i's first run: the one that is released
// within the round that begins at 0.
func (m *Model) FirstShift(i int) int64 {
	if !m.Wraps {
		return 0
	}
	return -m.Tasks[i].Release / m.Round * m.Round
}

// CountRuns returns at least the number of runs of all tasks.
func (m *Model) CountRuns() (runs float64) {
	if !m.Wraps {
		return float64(len(m.Tasks))
	}
	for i := range m.Tasks {
		runs += float64((m.Tasks[i].Deadline+m.FirstShift(i))/m.Round + 1)
	}
	return runs
}

func (m *Model) noteWrapping() {
	if m.Round > 0 {
		from, to := m.Span()
		m.Wraps = to-from > m.Round
	}
}

// capWindows cuts windows that are several rounds long. A task that waits a whole
// round for nothing could as well run a round sooner, in the same place on the circle.
// So could all the jobs of a series together.
func (m *Model) capWindows() {
	follows := make([]bool, len(m.Tasks))
	var lastRelease, allWaits int64
	wait := func(lag int64) { allWaits = min(allWaits+max(lag, 0)+m.Round, maxHorizon) }
	for _, e := range m.Seams {
		follows[e.To] = true
		wait(e.Lag)
	}
	for i := range m.Tasks {
		lastRelease = max(lastRelease, m.Tasks[i].Release)
		for _, link := range m.Predecessors(i) {
			follows[i] = true
			wait(link.Lag)
		}
	}
	settledOffset := make([]int64, len(m.Series))
	for i := range m.Tasks {
		if t := &m.Tasks[i]; t.Series != 0 {
			wait(m.Round)
			offset := t.Release - t.Phase + m.Series[t.Series-1].Jitter
			if follows[i] {
				offset = Far
			}
			settledOffset[t.Series-1] = max(settledOffset[t.Series-1], offset)
		}
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		settled := t.Release
		if t.Series != 0 {
			settled = min(settledOffset[t.Series-1]+t.Phase, lastRelease+allWaits)
		} else if follows[i] {
			settled = lastRelease + allWaits
		}
		t.Deadline = min(t.Deadline, settled+m.Round-1+t.Duration)
	}
}

// Overlap reports whether task j runs while task i does, in any round, and in which run.
func (m *Model) Overlap(s *Schedule, i, j int) (run Run, overlaps bool) {
	run.Task = j
	if m.Wraps {
		// Take j's last run that starts before i finishes.
		ahead := m.Finish(s, i) - 1 - s.Start[j]
		run.Shift = ahead - (ahead%m.Round+m.Round)%m.Round
	}
	return run, s.Start[j]+run.Shift < m.Finish(s, i) && s.Start[i] < m.Finish(s, j)+run.Shift
}
