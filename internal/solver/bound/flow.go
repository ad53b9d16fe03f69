package bound

// A flow shares work among processors by augmenting paths.
type flow struct {
	room   []int64  // by processor
	shares [][]*arc // by processor: those that have had work
	all    []int

	// The last search for room.
	round   int
	reached []*source
	via     []*arc // by processor
}

// A source is the streams that have the same eligible processors.
type source struct {
	streams []*stream
	arcs    []arc
	round   int
	via     *arc // the work that it would give up
}

type arc struct {
	from      *source
	processor int
	work      int64
	listed    bool
}

func newFlow(processors int, room int64) *flow {
	f := &flow{shares: make([][]*arc, processors), via: make([]*arc, processors)}
	for q := range processors {
		f.room = append(f.room, room)
		f.all = append(f.all, q)
	}
	return f
}

func (f *flow) newSource(eligible []int) *source {
	if len(eligible) == 0 {
		eligible = f.all
	}
	s := new(source)
	for _, q := range eligible {
		s.arcs = append(s.arcs, arc{from: s, processor: q})
	}
	return s
}

// pour adds work from a source, and reports whether it all fits.
func (f *flow) pour(from *source, work int64) bool {
	for work > 0 {
		last := f.findRoom(from)
		if last == nil {
			return false
		}
		moved := min(work, f.room[last.processor])
		for a := last; a.from != from; a = f.via[a.from.via.processor] {
			moved = min(moved, a.from.via.work)
		}
		for a := last; ; a = f.via[a.from.via.processor] {
			f.add(a, moved)
			if a.from == from {
				break
			}
			a.from.via.work -= moved
		}
		f.room[last.processor] -= moved
		work -= moved
	}
	return true
}

func (f *flow) add(a *arc, work int64) {
	a.work += work
	if !a.listed {
		a.listed = true
		f.shares[a.processor] = append(f.shares[a.processor], a)
	}
}

// findRoom returns the last arc of a shortest path to a processor with room, or nil.
func (f *flow) findRoom(from *source) *arc {
	f.round++
	from.round = f.round
	f.reached = append(f.reached[:0], from)
	clear(f.via)
	for next := 0; next < len(f.reached); next++ {
		for k := range f.reached[next].arcs {
			a := &f.reached[next].arcs[k]
			if f.room[a.processor] > 0 {
				return a
			}
			if f.via[a.processor] == nil {
				f.via[a.processor] = a
				f.reachUsersOf(a.processor)
			}
		}
	}
	return nil
}

func (f *flow) reachUsersOf(processor int) {
	for _, share := range f.shares[processor] {
		if share.work > 0 && share.from.round != f.round {
			share.from.round = f.round
			share.from.via = share
			f.reached = append(f.reached, share.from)
		}
	}
}

func (f *flow) reachedProcessors() (processors []int) {
	for q, a := range f.via {
		if a != nil {
			processors = append(processors, q)
		}
	}
	return processors
}
