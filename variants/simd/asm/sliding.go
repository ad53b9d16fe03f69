package main

import (
	"fmt"

	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// sliding generates the search for any number of tasks, with a window of up to
// the given number of lanes. See sliding.go in the package above for its data.
//
//	visit:
//		charge for the window, or pause
//		if any T_est is past its latest start: go to backtrack
//		choose the lane with the least key
//	place:
//		write the placement, and raise the EATs that the task holds to its finish
//		close its gap in each column, and let the next task in at the top
//		in each lane that waits for a raised EAT: T_est = max(T_est, that EAT)
//		if tasks have a choice: take a processor, and make each lane wait for one
//		go to visit
//	backtrack:
//		step back to the nearest frame that has a candidate left, or stop
//		choose the lane with the least key above that frame's last choice
//		go to place
type sliding struct {
	*ring // the choice ends in its lane
	lanes int
	start []reg.VecVirtual // T_est
}

// The columns of a frame, as Go's constants have them.
const (
	startColumn = iota
	latestColumn
	baseColumn
	recordColumn
	barredColumn // two of them
	_
	waitsColumn // one for each word
)

// slotsPerWord EATs follow the columns, for each word of a mask.
const slotsPerWord = 32

func (s *sliding) get(name string) op.Mem { return field(s.state, "slidingState_"+name) }

// plan addresses a field of the set's plan.
func (s *sliding) plan(name string) op.Mem { return s.get("plan+plan_" + name) }

func (s *sliding) column(frame reg.Register, column, v int) op.Mem {
	return field(frame, "frameHeader__size").Offset(s.laneBytes()*s.lanes*column + s.width()*v)
}

// recordField addresses a field of a task's record.
func (s *sliding) recordField(record reg.Register, name string) op.Mem {
	return field(record, byWidth(s.generator, "narrowRecord_", "wideRecord_")+name)
}

func (g *generator) sliding(lanes int) {
	s := sliding{ring: g.ringKernel(fmt.Sprint("sliding", lanes)), lanes: lanes}
	for range lanes / g.lanesPerVector() {
		s.start = append(s.start, g.vector())
	}
	s.locate(s.depth, s.frame)
	s.enter()

	g.Label("visit")
	s.visit()
	g.Label("place")
	s.place()
	g.Label("backtrack")
	s.backtrack()
	g.JMP(to("place"))
	s.exits()
}

// enter loads the vertex of the current frame.
func (s *sliding) enter() {
	for v, start := range s.start {
		s.move(s.column(s.frame, startColumn, v), start)
	}
}

// beyond returns a column in memory that is all ones beyond the window's size.
func (s *sliding) beyond(size reg.Register) op.Mem {
	lanes := s.load64(size)
	s.NEGQ(lanes)
	return at(s.address(s.lane(at(s.address(s.ramp), rampMiddle), lanes)), 0)
}

func (s *sliding) visit() {
	s.charge()

	s.Comment("Is it strongly feasible? A late task's slack has its sign set.")
	beyond := s.beyond(s.untried)
	var late reg.VecVirtual
	for v, start := range s.start {
		slack, outside := s.load(s.column(s.frame, latestColumn, v)), s.load(beyond.Offset(s.width()*v))
		s.subtract(start, slack, slack)
		s.VANDNPS(slack, outside, slack)
		if late == nil {
			late = slack
		} else {
			s.or(slack, late, late)
		}
	}
	s.testSigns(late)
	s.JNZ(to("backtrack"))
	s.choose(beyond, false)
}

func (s *sliding) backtrack() {
	s.pop()
	s.enter()
	size := s.GP64()
	s.windowSize(size)
	s.choose(s.beyond(size), true)
}
