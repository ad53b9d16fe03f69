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
func (m *Model) capWindows() {
	tied := make([]bool, len(m.Tasks))
	var lastRelease, allWaits int64
	wait := func(task int, lag int64) {
		tied[task] = true
		allWaits = min(allWaits+max(lag, 0)+m.Round, maxHorizon)
	}
	for _, e := range m.Seams {
		wait(int(e.To), e.Lag)
	}
	for i := range m.Tasks {
		lastRelease = max(lastRelease, m.Tasks[i].Release)
		for _, link := range m.Predecessors(i) {
			wait(i, link.Lag)
		}
		if m.Tasks[i].Series != 0 {
			wait(i, m.Round)
		}
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		settled := t.Release
		if tied[i] {
			settled = lastRelease + allWaits
		}
		t.Deadline = min(t.Deadline, settled+m.Round-1+t.Duration)
	}
}
