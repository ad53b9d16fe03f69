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
//		in each lane that waits for a raised EAT: T_est = max(T_est, finish)
//		if tasks have a choice: take a processor, and make each lane wait for one
//		go to visit
//	backtrack:
//		step back to the nearest frame that has a candidate left, or stop
//		choose the lane with the least key above that frame's last choice
//		go to place
type sliding struct {
	*generator
	lanes int
	state reg.Register // a slidingState, which begins with its progress

	depth, frame reg.GPVirtual
	untried      reg.GPVirtual    // candidates, the choice included
	choice       reg.GPVirtual    // the key of the task to place, which ends in its lane
	start        []reg.VecVirtual // T_est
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

func (s *sliding) counter(name string) op.Mem { return field(s.state, "progress_"+name) }

func (s *sliding) column(frame reg.Register, column, v int) op.Mem {
	return field(frame, "frameHeader__size").Offset(s.laneBytes()*s.lanes*column + s.width()*v)
}

// recordField addresses a field of a task's record.
func (s *sliding) recordField(record reg.Register, name string) op.Mem {
	return field(record, byWidth(s.generator, "narrowRecord_", "wideRecord_")+name)
}

func (g *generator) sliding(lanes int) {
	args := g.function(fmt.Sprint("sliding", lanes, g.laneName(), g.isa()), "func(state *byte)", "state")
	s := sliding{generator: g, lanes: lanes, state: args[0], untried: g.GP64(), choice: g.GP64(), frame: g.GP64()}
	for range lanes / g.lanesPerVector() {
		s.start = append(s.start, g.vector())
	}
	s.depth = g.load64(s.counter("depth"))
	s.enter()

	g.Label("visit")
	s.visit()
	g.Label("place")
	s.place()
	g.JMP(to("visit"))
	g.Label("backtrack")
	s.backtrack()
	g.JMP(to("place"))

	g.Label("refund")
	g.ADDQ(s.untried, s.counter("left"))
	g.MOVQ(s.depth, s.counter("depth"))
	g.exit("paused", s.state, exitPaused)
	g.exit("exhausted", s.state, exitExhausted)
	g.exit("outOfBacktracks", s.state, exitOutOfBacktracks)
	g.exit("tooShallow", s.state, exitTooShallow)
	g.exit("found", s.state, exitFound)
	g.Label("leave")
	g.VZEROUPPER()
	g.RET()
}

// locate points frame to the ring's frame for the current depth.
func (s *sliding) locate(frame reg.Register) {
	s.MOVQ(s.depth, frame)
	s.ANDQ(s.get("frameMask"), frame)
	s.IMULQ(s.plan("frameSize"), frame)
	s.ADDQ(s.get("ring"), frame)
}

// enter loads the vertex at the current depth.
func (s *sliding) enter() {
	s.locate(s.frame)
	for v, start := range s.start {
		s.move(s.column(s.frame, startColumn, v), start)
	}
}

// windowSize sets size to N_k. With no task left it jumps to found.
func (s *sliding) windowSize(size reg.Register) {
	s.MOVQ(s.plan("n"), size)
	s.SUBQ(s.depth, size)
	s.JZ(to("found"))
	s.CMPQ(size, s.plan("k"))
	s.CMOVQGT(s.plan("k"), size)
}

// beyond returns a column in memory that is all ones beyond the window's size.
func (s *sliding) beyond(size reg.Register) op.Mem {
	lanes := s.load64(size)
	s.NEGQ(lanes)
	return at(s.address(s.lane(at(s.address(s.ramp), rampMiddle), lanes)), 0)
}

func (s *sliding) visit() {
	s.Comment("Charge for the vertex.")
	s.windowSize(s.untried)
	s.SUBQ(s.untried, s.counter("left"))
	s.JS(to("refund"))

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
	s.MOVQ(s.counter("top"), s.depth)
	s.SUBQ(op.U8(1), s.depth)
	s.JS(to("exhausted"))
	s.SUBQ(op.U8(1), s.counter("backtracks"))
	s.JS(to("outOfBacktracks"))
	reach := s.load64(s.get("frameMask"))
	s.ADDQ(s.depth, reach)
	s.CMPQ(reach, s.get("deepest"))
	s.JLT(to("tooShallow"))

	s.enter()
	s.MOVQ(s.load64(field(s.frame, "frameHeader_below")), s.counter("top"))
	s.MOVQ(field(s.frame, "frameHeader_untried"), s.untried)
	size := s.GP64()
	s.windowSize(size)
	s.choose(s.beyond(size), true)
}

// push records the choice in the frame, and makes it the top one if it has a
// candidate left. It leaves the depth at the child's.
func (s *sliding) push() {
	top := s.load64(s.counter("top"))
	s.MOVQ(top, field(s.frame, "frameHeader_below"))
	s.MOVQ(s.choice, field(s.frame, "frameHeader_choice"))
	s.INCQ(s.depth)
	s.DECQ(s.untried)
	s.MOVQ(s.untried, field(s.frame, "frameHeader_untried"))
	s.CMOVQNE(s.depth, top)
	s.MOVQ(top, s.counter("top"))
	deepest := s.load64(s.get("deepest"))
	s.CMPQ(deepest, s.depth)
	s.CMOVQLT(s.depth, deepest)
	s.MOVQ(deepest, s.get("deepest"))
}
