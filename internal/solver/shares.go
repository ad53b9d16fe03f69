package solver

import (
	"github.com/myopic-sched/myopic/internal/solver/beam"
	model "github.com/myopic-sched/myopic/internal/solver/independent"
)

// shares divide the work of a race among the methods. One with none takes no part.
// The two complete methods always have some.
type shares struct {
	learning, tree, rolling, focus, beam, wheel, shuffle, trade, probe int64
}

// shares favours the methods that were measured to do best on models of this shape.
func (c *race) shares() (share shares) {
	s, n := shapeOf(c.m), len(c.m.Tasks)
	switch {
	case s.spread:
		share = shares{learning: 4, tree: 3, rolling: 6, wheel: 1, shuffle: 1}
	case s.choosing && !s.busy && s.holders > 1: // a test rig
		share = shares{learning: 2, tree: 1, focus: 8, wheel: 1, shuffle: 1, beam: 1}
	case s.entangled: // the paper's sets
		share = shares{learning: 4, tree: 1, rolling: 1, beam: 6, wheel: 3, shuffle: 1}
	case s.choosing: // packing tasks on to processors
		share = shares{learning: 2, tree: 2, rolling: 1, beam: 1, wheel: 1, shuffle: 2, trade: 4}
	default: // an open shop
		share = shares{learning: 20, tree: 1, rolling: 1, beam: 1, wheel: 1, shuffle: 2}
	}
	if s.alike {
		share.tree *= 2
	}
	if n > beam.MaxTasks {
		share.beam = 0
	}
	if n <= stride+lookahead || c.minimizing {
		share.rolling = 0
	}
	if n <= maxProbeTasks && c.minimizing {
		share.probe = max(1, share.learning/4)
	}
	if c.nested {
		return shares{learning: share.learning, tree: share.tree}
	}
	return share
}

// A shape is what decides which methods suit a model.
type shape struct {
	spread    bool // most windows are a small part of the whole span
	choosing  bool // some task has a choice of processor
	alike     bool // every task may take any processor
	busy      bool // the processors have little time to spare
	entangled bool // tasks hold several resources each
	holders   int  // the tasks that hold any
}

const (
	spreadWindow   = 0.25 // of the span, on average
	busyLoad       = 0.75
	entangledNeeds = 2.25 // on average, counting the processor
)

func shapeOf(m *model.Model) shape {
	s := shape{alike: m.Pools[0].Uniform}
	var work, windows, needs float64
	for i := range m.Tasks {
		t := &m.Tasks[i]
		work, windows, needs = work+float64(t.Duration), windows+float64(t.Deadline-t.Release), needs+float64(len(t.Holds)+len(t.Choices))
		if _, chooses := t.ProcessorChoice(); chooses {
			s.choosing = true
		}
		if holdsResource(t) {
			s.holders++
		}
	}
	from, to := m.Span()
	n, span := float64(len(m.Tasks)), float64(to-from)
	s.spread, s.busy, s.entangled = windows < spreadWindow*span*n, work > busyLoad*span*float64(m.Pools[0].Size), needs > entangledNeeds*n
	return s
}
