package kernel

// A Schedule says when and where each task runs.
type Schedule struct {
	Placements []Placement

	// Holdings has one entry for each use of a resource that has several
	// instances. The searches list them in the order of Placements.
	Holdings []Holding

	// Extra lists the processors that wide tasks hold besides the one in their
	// Placement, which is their lowest.
	Extra []ExtraProcessor
}

// A Placement starts a task on a processor. It finishes its duration later.
type Placement struct {
	Task      int
	Processor int
	Start     int64
}

// A Holding says which instance of a resource a task holds, counting from 0.
type Holding struct {
	Task     int
	Resource int
	Instance int
}

// An ExtraProcessor is a further processor that a wide task holds while it runs.
type ExtraProcessor struct {
	Task      int
	Processor int
}

// Reset empties s and keeps its memory.
func (s *Schedule) Reset() {
	s.Placements = s.Placements[:0]
	s.Holdings = s.Holdings[:0]
	s.Extra = s.Extra[:0]
}

// Makespan returns the latest finish, or 0 if s is empty.
func (s Schedule) Makespan(p *Problem) int64 {
	var latest int64
	for _, at := range s.Placements {
		latest = max(latest, at.Start+p.Tasks[at.Task].Duration)
	}
	return latest
}
