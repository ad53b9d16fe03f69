package packing

import (
	"slices"

	"github.com/myopic-sched/myopic/internal/solver/method"
)

// A Search is a [method.Method] that ends with a schedule or a conflict. It gives each
// task in turn, longest first, to each processor that has room for it.
type Search struct {
	bins
	order []int
	path  []int // for each task placed: which of its eligible processors it has
	next  int   // the first of those that the next task has not tried
	left  int64 // the durations of the tasks that are not placed
}

// MaxSearched is the most tasks for which a complete search has any hope.
const MaxSearched = 64

const movesPerStep, workPerProcessor = 256, 4

// NewSearch returns a search for a model that [Fits].
func NewSearch(goal method.Goal, means method.Means) *Search {
	s := &Search{bins: newBins(goal, means)}
	s.order = s.longestFirst()
	for _, task := range s.order {
		s.left += s.duration(task)
	}
	return s
}

// Aim backs up until the loads fit the new room. What failed before fails still.
func (s *Search) Aim(goal method.Goal) {
	s.aim(goal)
	for slices.Max(s.loads) > s.room {
		s.retreat()
	}
}

// Step searches for a short while.
func (s *Search) Step() method.Report {
	for range movesPerStep {
		switch {
		case len(s.path) == len(s.order):
			return method.Report{Schedule: s.schedule()}
		case !s.Meter.Spend(workPerProcessor * len(s.every)):
			return method.Report{}
		case s.hasRoom() && s.descend():
		case len(s.path) == 0:
			return method.Report{Conflict: s.goal.Model.EveryTask()}
		default:
			s.retreat()
		}
	}
	return method.Report{}
}

// hasRoom reports whether the tasks that are left could fill the gaps that the shortest of them fits.
func (s *Search) hasRoom() bool {
	shortest := s.duration(s.order[len(s.order)-1])
	wanted := s.left
	for _, load := range s.loads {
		if gap := s.room - load; gap >= shortest {
			wanted -= min(gap, wanted)
		}
	}
	return wanted == 0
}

// descend places the next task on a processor that it has not tried, or reports that none will do.
func (s *Search) descend() bool {
	task := s.order[len(s.path)]
	eligible := s.eligible(task)
	for at := s.next; at < len(eligible); at++ {
		load := s.loads[eligible[at]]
		// Of processors that are alike and have the same load, the first stands for all.
		if load+s.duration(task) > s.room || alike(s.goal.Model) && slices.Contains(s.loads[:at], load) {
			continue
		}
		s.give(task, eligible[at])
		s.left -= s.duration(task)
		s.path = append(s.path, at)
		s.next = 0
		return true
	}
	return false
}

// retreat takes back the last task, which will try its next processor.
func (s *Search) retreat() {
	depth := len(s.path) - 1
	task := s.order[depth]
	processor := s.eligible(task)[s.path[depth]]
	s.tasks[processor] = s.tasks[processor][:len(s.tasks[processor])-1]
	s.loads[processor] -= s.duration(task)
	s.left += s.duration(task)
	s.next = s.path[depth] + 1
	s.path = s.path[:depth]
}
