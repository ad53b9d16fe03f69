package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// tail generates the small kernel's search of a subtree whose root is strongly
// feasible and has all its tasks in the window, eight at most. See tail.go in the
// package above for its idea and its data.
type tail struct {
	*small
	tasks  reg.GPVirtual // a bit for each lane that remains
	cost   reg.GPVirtual // of a child: one less than the tasks that remain
	tried  reg.GPVirtual // candidates
	paid   reg.GPVirtual // candidates that cost no further backtrack: those tried, or the first
	low    reg.GPVirtual // four times the first four bits of tasks
	starts reg.VecVirtual
	viable reg.VecVirtual // keys, with all ones where tried or where the child fails
	best   reg.VecVirtual // the choice

	toKey, durations reg.VecVirtual // what to add to a start
}

func (t *tail) get(name string) op.Mem { return field(t.state, "smallState_tail+tailState_"+name) }

// frame returns a function that addresses the fields of the current vertex's frame.
func (t *tail) frame() func(name string) op.Mem {
	offset := t.GP64()
	t.IMUL3Q(op.U8(tailFrameSize), t.cost, offset)
	return func(name string) op.Mem { return t.get("frames+tailFrame_"+name).Idx(offset, 1) }
}

const (
	tailLanes     = 8
	tailFrameSize = 48
)

func (s *small) tail() {
	t := tail{small: s, tasks: s.GP64(), cost: s.GP64(), tried: s.GP64(), paid: s.GP64(), low: s.GP64(), viable: s.XMM(), best: s.XMM()}
	t.Comment("A subtree is too short to need a pause, so it may draw on the reserve.")
	t.ADDQ(field(t.state, "progress_reserve"), t.left)
	t.MOVQ(t.small.frame, t.get("resume"))
	t.tabulate(t.gather())
	t.LEAQ(at(t.untried, -1), t.cost)
	t.BZHIL(t.untried.As32(), t.load64(op.I32(-1)).As32(), t.tasks.As32())
	t.lowBits()

	t.Label("tailVisit")
	t.visit()
	t.CMPW(t.choice.As16(), op.U16(0xffff))
	t.JE(to("tailSpent"))
	t.Label("tailPlace")
	t.place()
	t.JMP(to("tailVisit"))

	t.Label("tailSpent")
	t.Comment("Every child that is left fails.")
	t.charge(t.address(at(t.cost, 1)))
	t.CMPQ(t.depth, field(t.set, "smallSet_tailDepth"))
	t.JE(to("tailExhausted"))
	t.pop()
	t.CMPW(t.choice.As16(), op.U16(0xffff))
	t.JE(to("tailSpent"))
	t.JMP(to("tailPlace"))

	t.Label("tailExhausted")
	t.SUBQ(field(t.state, "progress_reserve"), t.left)
	t.MOVQ(t.get("resume"), t.small.frame)
	t.loadConstants()
	t.JMP(to("backtrack"))

	t.Label("tailFound")
	t.SUBQ(field(t.state, "progress_reserve"), t.left)
	t.JMP(to("found"))

	t.Label("tailCut")
	t.MOVQ(t.cost, t.get("cost"))
	t.SUBQ(t.tried, t.paid)
	t.MOVQ(t.paid, t.get("free"))
	t.exit("cut", t.state, exitCut)
}

func (t *tail) lowBits() {
	t.RORXL(op.U8(32-2), t.tasks.As32(), t.low.As32())
	t.ANDL(op.U8(4*0xf), t.low.As32())
}

func (t *tail) visit() {
	t.Comment("A child fails if its task would start after its limit.")
	high, keys := t.load64(t.tasks), t.XMM()
	t.ANDL(op.U32(0xf0), high.As32())
	t.VMOVDQU(t.get("limits").Idx(t.low, 8), t.viable)
	t.VPMINSW(t.get("limits").Offset(16).Idx(high, 2), t.viable, t.viable)
	t.VPCMPGTW(t.viable, t.starts, t.viable)
	t.VPADDW(t.toKey, t.starts, keys)
	t.VPOR(keys, t.viable, t.viable)
	t.VPHMINPOSUW(t.viable, t.best)
	t.VMOVD(t.best, t.choice.As32())
	t.XORL(t.tried.As32(), t.tried.As32())
	t.MOVL(op.U32(1), t.paid.As32())
}

func (t *tail) place() {
	lane := t.load64(t.choice)
	t.SHRL(op.U8(16), lane.As32())

	finish, spread := t.XMM(), t.XMM()
	t.VPSHUFB(t.thirdByte, t.best, spread)
	t.VPADDB(spread, spread, spread)
	t.VPADDB(t.wordPairs, spread, spread)
	t.VPADDW(t.durations.AsX(), t.starts, finish)
	t.VPSHUFB(spread, finish, finish)
	t.VPMINSW(t.get("caps").Idx(t.address(at(lane, 0).Idx(lane, 1)), 8), finish, finish)

	rank := t.rank(lane)
	t.charge(rank)

	t.Comment("Note the choice as the search above would.")
	home := t.GP32()
	t.MOVBLZX(t.get("lanes").Idx(lane, 1), home)
	t.ANDL(op.U8(7), home)
	t.MOVW(t.choice.As16(), field(t.state, "smallState_choices").Idx(t.depth, 4))
	t.MOVW(home.As16(), field(t.state, "smallState_choices").Offset(2).Idx(t.depth, 4))
	t.TESTQ(t.cost, t.cost)
	t.JZ(to("tailFound"))

	t.Comment("Save the vertex with its next choice ready.")
	frame := t.frame()
	t.VPOR(t.shifted(t.oneHot.Offset(oneHotMiddle), lane), t.viable, t.viable)
	t.VPHMINPOSUW(t.viable, t.best)
	t.VMOVDQU(t.starts, frame("starts"))
	t.VMOVDQU(t.viable, frame("viable"))
	t.VMOVD(t.best, frame("choice"))
	t.MOVL(rank.As32(), frame("tried"))
	t.MOVL(t.tasks.As32(), frame("tasks"))

	t.VPMAXSW(finish, t.starts, t.starts)
	bit := t.load64(op.U32(4))
	t.SHLXL(lane.As32(), bit.As32(), bit.As32())
	t.ANDNL(t.low.As32(), bit.As32(), t.low.As32())
	t.BTRL(lane.As32(), t.tasks.As32())
	t.INCQ(t.depth)
	t.DECQ(t.cost)
}

// rank returns the choice's place among all the vertex's candidates, counting from 1.
func (t *tail) rank(lane reg.Register) reg.GPVirtual {
	keys, least, rank := t.XMM(), t.XMM(), t.GP64()
	t.VPADDW(t.toKey, t.starts, keys)
	t.VPSUBW(t.shifted(t.ramp.Offset(rampMiddle-2), lane), keys, keys) // later lanes lose ties
	t.VPBROADCASTW(t.best, least)
	t.VPMINUW(keys, least, least)
	t.VPCMPEQW(keys, least, keys)
	t.VPACKSSWB(keys, keys, keys)
	t.VPMOVMSKB(keys, rank.As32())
	t.ANDL(t.tasks.As32(), rank.As32())
	t.POPCNTL(rank.As32(), rank.As32())
	return rank
}

// charge pays for the children of the untried candidates up to the given rank.
func (t *tail) charge(rank reg.GPVirtual) {
	evaluations, backtracks := t.load64(rank), t.load64(rank)
	t.SUBQ(t.tried, evaluations)
	t.IMULQ(t.cost, evaluations)
	t.SUBQ(t.paid, backtracks)
	t.CMPQ(t.left, evaluations)
	t.JLT(to("tailCut"))
	t.CMPQ(field(t.state, "progress_backtracks"), backtracks)
	t.JLT(to("tailCut"))
	t.SUBQ(evaluations, t.left)
	t.SUBQ(backtracks, field(t.state, "progress_backtracks"))
}

func (t *tail) pop() {
	t.DECQ(t.depth)
	t.INCQ(t.cost)
	frame := t.frame()
	t.MOVL(frame("choice"), t.choice.As32())
	t.VMOVD(frame("choice"), t.best)
	t.MOVL(frame("tried"), t.tried.As32())
	t.MOVL(t.tried.As32(), t.paid.As32())
	t.MOVL(frame("tasks"), t.tasks.As32())
	t.lowBits()
	t.VMOVDQU(frame("starts"), t.starts)
	t.VMOVDQU(frame("viable"), t.viable)
}

// shifted addresses a table so that the given entry falls in a lane of 16 bits.
func (t *tail) shifted(entry op.Mem, lane reg.Register) op.Mem {
	start := t.address(entry)
	t.SUBQ(lane, start)
	t.SUBQ(lane, start)
	return at(start, 0)
}
