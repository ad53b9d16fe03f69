package model

// Features is a set of kinds of constraint. A method declares those that it
// supports, and is left out of a model that has others.
type Features uint

// The kinds of constraint. Windows and exclusive holds need no declaring.
const (
	SharedHolds  Features = 1 << iota // in holds or choices
	SeveralUnits                      // a task has more than one hold or choice
	Choices
	WideChoices // a choice takes more than one unit
	Pools
	Precedences // order within a round
	Seams       // order between rounds
	Jitter      // a series binds more tightly than its jobs' windows do
	Circle      // see [Model.Wraps]

	// Everything is for a method that leaves every constraint to placement or to other methods.
	Everything = Circle<<1 - 1
)

// Features returns the kinds of constraint that m has.
func (m *Model) Features() Features {
	var all Features
	add := func(feature Features, present bool) {
		if present {
			all |= feature
		}
	}
	for i := range m.Tasks {
		t := &m.Tasks[i]
		for _, h := range t.Holds {
			add(SharedHolds, h.Shared())
		}
		for _, c := range t.Choices {
			add(SharedHolds, c.Shared)
			add(WideChoices, c.Count > 1)
		}
		add(SeveralUnits, len(t.Holds)+len(t.Choices) > 1)
	}
	for k := range m.Series {
		earliest, latest := m.Offsets(&m.Series[k])
		add(Jitter, latest-earliest > m.Series[k].Jitter)
	}
	add(Choices, m.Slots > 0)
	add(Pools, len(m.Pools) > 0)
	add(Precedences, m.Ordered())
	add(Seams, len(m.Seams) > 0)
	add(Circle, m.Wraps)
	return all
}

// Offsets returns the least and the greatest offset that any job of a series may have.
func (m *Model) Offsets(series *Series) (earliest, latest int64) {
	earliest, latest = Far, -Far
	for _, i := range series.Jobs {
		t := &m.Tasks[i]
		earliest = min(earliest, t.Release-t.Phase)
		latest = max(latest, t.LatestStart()-t.Phase)
	}
	return earliest, latest
}
