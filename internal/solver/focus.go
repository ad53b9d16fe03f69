package solver

import (
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/effort"
	"github.com/myopic-sched/myopic/internal/solver/greedy"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// A focus serves problems with processors to spare, where only the resources are
// scarce. It searches the tasks that hold resources, as if each had a processor to
// itself, which is many times faster, and then fits everything in.
type focus struct {
	m, core  *model.Model
	tasks    []int // those of core
	others   []int
	search   finder
	inserter *greedy.Inserter
	meter    *effort.Meter
}

// holdsResource reports whether t needs more than its processor.
func holdsResource(t *model.Task) bool { return len(t.Holds)+len(t.Choices) > 1 }

func newFocus(m *model.Model, from *model.Schedule, random *rand.Rand, meter *effort.Meter) *focus {
	f := &focus{m: m, inserter: greedy.NewInserter(m), meter: meter}
	for _, i := range m.ByDeadline() {
		if holdsResource(&m.Tasks[i]) {
			f.tasks = append(f.tasks, i)
		} else {
			f.others = append(f.others, i)
		}
	}
	f.core = m.Subset(f.tasks).WithoutProcessorChoices()
	f.search = greedy.NewShuffle(f.core, f.project(from), random, meter)
	meter.Spend(100 * len(m.Tasks))
	return f
}

// project keeps only the starts, which are all that a search takes from a schedule.
func (f *focus) project(s *model.Schedule) *model.Schedule {
	projected := f.core.NewSchedule()
	for k, i := range f.tasks {
		projected.Start[k] = s.Start[i]
	}
	return projected
}

func (f *focus) Improve(best *model.Schedule, limit int64) {
	f.m = f.m.Capped(limit)
	f.search.Improve(f.project(best), limit)
}

func (f *focus) Step() *model.Schedule {
	found := f.search.Step()
	if found == nil {
		return nil
	}
	whole := f.m.NewSchedule()
	if !f.inserter.Build(slices.Concat(pick(f.tasks, found.ByStart()), f.others), whole, f.meter) || f.m.Misses(whole) > 0 {
		return nil
	}
	return whole
}
