package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// ring generates what the sliding and the original kernels share: the counting, and
// the stack of frames. See ring.go in the package above for its data.
type ring struct {
	*generator
	state reg.Register // begins with a ringState, which begins with its progress

	depth, frame reg.GPVirtual
	untried      reg.GPVirtual // candidates, the choice included
	choice       reg.GPVirtual // the key of the task to place
}

// ringKernel begins a kernel, at the depth where its last stint paused.
func (g *generator) ringKernel(name string) *ring {
	args := g.function(name+g.laneName()+g.isa(), "func(state *byte)", "state")
	r := &ring{generator: g, state: args[0], untried: g.GP64(), choice: g.GP64(), frame: g.GP64()}
	r.depth = g.load64(r.counter("depth"))
	return r
}

func (r *ring) ringField(name string) op.Mem { return field(r.state, "ringState_"+name) }

func (r *ring) counter(name string) op.Mem { return field(r.state, "progress_"+name) }

// exits ends a kernel.
func (r *ring) exits() {
	r.Label("refund")
	r.ADDQ(r.untried, r.counter("left"))
	r.MOVQ(r.depth, r.counter("depth"))
	r.exit("paused", r.state, exitPaused)
	r.exit("exhausted", r.state, exitExhausted)
	r.exit("outOfBacktracks", r.state, exitOutOfBacktracks)
	r.exit("tooShallow", r.state, exitTooShallow)
	r.exit("found", r.state, exitFound)
	r.Label("leave")
	r.VZEROUPPER()
	r.RET()
}

// locate points frame to the ring's frame for a depth.
func (r *ring) locate(depth, frame reg.Register) {
	r.MOVQ(depth, frame)
	r.ANDQ(r.ringField("frameMask"), frame)
	r.IMULQ(r.ringField("frameSize"), frame)
	r.ADDQ(r.ringField("frames"), frame)
}

// windowSize sets size to N_k. With no task left it jumps to found.
func (r *ring) windowSize(size reg.Register) {
	r.MOVQ(r.ringField("n"), size)
	r.SUBQ(r.depth, size)
	r.JZ(to("found"))
	r.CMPQ(size, r.ringField("k"))
	r.CMOVQGT(r.ringField("k"), size)
}

// charge pays for the vertex, or pauses. Every task in the window is then untried.
func (r *ring) charge() {
	r.Comment("Charge for the vertex.")
	r.windowSize(r.untried)
	r.SUBQ(r.untried, r.counter("left"))
	r.JS(to("refund"))
}

// push records the choice in the frame, and makes it the top one if it has a
// candidate left. It leaves the depth at the child's.
func (r *ring) push() {
	top := r.load64(r.counter("top"))
	r.MOVQ(top, field(r.frame, "frameHeader_below"))
	r.MOVQ(r.choice, field(r.frame, "frameHeader_choice"))
	r.INCQ(r.depth)
	r.DECQ(r.untried)
	r.MOVQ(r.untried, field(r.frame, "frameHeader_untried"))
	r.CMOVQNE(r.depth, top)
	r.MOVQ(top, r.counter("top"))
	deepest := r.load64(r.ringField("deepest"))
	r.CMPQ(deepest, r.depth)
	r.CMOVQLT(r.depth, deepest)
	r.MOVQ(deepest, r.ringField("deepest"))
}

// pop counts a backtrack and steps back to the nearest frame that has a candidate
// left, or ends the search.
func (r *ring) pop() {
	r.MOVQ(r.counter("top"), r.depth)
	r.SUBQ(op.U8(1), r.depth)
	r.JS(to("exhausted"))
	r.SUBQ(op.U8(1), r.counter("backtracks"))
	r.JS(to("outOfBacktracks"))
	reach := r.load64(r.ringField("frameMask"))
	r.ADDQ(r.depth, reach)
	r.CMPQ(reach, r.ringField("deepest"))
	r.JLT(to("tooShallow"))

	r.locate(r.depth, r.frame)
	r.MOVQ(r.load64(field(r.frame, "frameHeader_below")), r.counter("top"))
	r.MOVQ(field(r.frame, "frameHeader_untried"), r.untried)
}

// The layout of a kernel.Placement.
const (
	placementTask      = 0
	placementProcessor = 8
	placementStart     = 16
	placementSize      = 24
)

// placement returns the address of the placement at a depth.
func (r *ring) placement(depth reg.Register) reg.GPVirtual {
	out := r.GP64()
	r.IMUL3Q(op.U8(placementSize), depth, out)
	r.ADDQ(r.ringField("placements"), out)
	return out
}
