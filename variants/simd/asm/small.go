package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// small generates the search for up to 32 tasks. See small.go in the package
// above for its data.
//
//	visit:
//		charge for the window, or pause
//		if any key in the window is past its late key: go to backtrack
//		choose the least key; if few tasks remain, go on in the tail
//	place:
//		raise the key of each task that conflicts with the choice
//		mark the choice's lane as gone, and go to visit
//	backtrack:
//		reload the nearest frame that has a candidate left, or stop
//		choose its least untried key, and go to place
//
// Its speed is the length of one chain: the least key, its lane, that task's
// conflicts, the new keys. So with AVX-512 it also keeps to 256-bit registers, as
// a 512-bit one would add a step to the minimum.
type small struct {
	*generator
	set, state reg.Register // a smallSet, and a smallState, which begins with its progress

	depth, left reg.GPVirtual
	frame       reg.GPVirtual // the first free one
	remaining   reg.GPVirtual // a bit for each task
	untried     reg.GPVirtual // candidates, the choice included
	choice      reg.GPVirtual // the least key, with its lane among eight in the high half
	least       reg.VecVirtual

	keys       pair // of every task; all ones once it is placed
	candidates pair // the same, with all ones outside the window and where tried
	base, late pair
}

// A pair of registers has a 16-bit lane for each task.
type pair [2]reg.VecVirtual

func (g *generator) pair() pair { return pair{g.YMM(), g.YMM()} }

func (g *generator) loadPair(m op.Mem, p pair) pair {
	for half := range p {
		g.VMOVDQU(m.Offset(32*half), p[half])
	}
	return p
}

func (g *generator) storePair(p pair, m op.Mem) {
	for half := range p {
		g.VMOVDQU(p[half], m.Offset(32*half))
	}
}

func (g *generator) small() {
	args := g.function("small"+g.isa(), "func(set, state *byte)", "set", "state")
	s := small{generator: g, set: args[0], state: args[1], untried: g.GP64(), choice: g.GP64(), least: g.YMM(), candidates: g.pair()}
	s.depth, s.left = g.load64(field(s.state, "progress_depth")), g.load64(field(s.state, "progress_left"))
	s.frame = g.address(field(s.state, "smallState_frames"))
	g.ADDQ(field(s.state, "progress_top"), s.frame)
	s.keys = g.loadPair(field(s.state, "smallState_keys"), g.pair())
	s.remaining, s.base, s.late = g.load64(field(s.state, "smallState_remaining")), g.pair(), g.pair()
	s.loadConstants()
	s.hideBeyondWindow(s.keys)

	g.Label("visit")
	s.visit()
	g.Label("place")
	s.place()
	g.JMP(to("visit"))
	g.Label("backtrack")
	s.backtrack()
	g.JMP(to("place"))
	g.Label("tail")
	s.tail()

	g.Label("refund")
	g.MOVQ(s.remaining, field(s.state, "smallState_remaining"))
	g.ADDQ(s.untried, s.left)
	g.storePair(s.keys, field(s.state, "smallState_keys"))
	g.SUBQ(g.address(field(s.state, "smallState_frames")), s.frame)
	g.MOVQ(s.frame, field(s.state, "progress_top"))
	g.MOVQ(s.depth, field(s.state, "progress_depth"))
	g.exit("paused", s.state, exitPaused)
	g.exit("exhausted", s.state, exitExhausted)
	g.exit("outOfBacktracks", s.state, exitOutOfBacktracks)
	g.exit("found", s.state, exitFound)
	g.Label("leave")
	g.MOVQ(s.left, field(s.state, "progress_left"))
	g.VZEROUPPER()
	g.RET()
}

func (s *small) loadConstants() {
	s.loadPair(field(s.set, "smallSet_base"), s.base)
	s.loadPair(field(s.set, "smallSet_late"), s.late)
}

// hideBeyondWindow makes the candidates of keys. At depth d the window is what
// remains of the first d + k tasks.
func (s *small) hideBeyondWindow(keys pair) {
	end := s.load64(field(s.set, "smallSet_k"))
	s.ADDQ(s.depth, end)
	s.NEGQ(end)
	mask := at(s.address(s.ramp), rampMiddle).Idx(end, 2)
	for half := range keys {
		s.VPOR(mask.Offset(32*half), keys[half], s.candidates[half])
	}
}

func (s *small) visit() {
	s.Comment("Charge for the vertex.")
	s.MOVQ(field(s.set, "smallSet_n"), s.untried)
	s.SUBQ(s.depth, s.untried)
	s.JZ(to("found"))
	s.CMPQ(s.untried, field(s.set, "smallSet_k"))
	s.CMOVQGT(field(s.set, "smallSet_k"), s.untried)
	s.SUBQ(s.untried, s.left)
	s.JS(to("refund"))

	s.Comment("Is it strongly feasible? The bias makes all ones the least signed number.")
	bias, late := s.YMM(), s.pair()
	s.VPBROADCASTW(field(s.set, "smallSet_bias"), bias)
	for half := range late {
		s.VPADDW(bias, s.candidates[half], late[half])
		s.VPCMPGTW(s.late[half], late[half], late[half])
	}
	s.VPOR(late[0], late[1], late[0])
	anyLate := s.GP32()
	s.VPMOVMSKB(late[0], anyLate)
	s.TESTL(anyLate, anyLate)
	s.JNZ(to("backtrack"))
	s.CMPQ(s.depth, field(s.set, "smallSet_tailDepth"))
	s.JE(to("tail"))

	best := s.minimum(s.candidates)
	s.VMOVD(best, s.choice.As32())
	s.VPBROADCASTW(best, s.least)
}

// minimum returns the least key in word 0, and its lane among eight in word 1.
func (s *small) minimum(keys pair) reg.VecVirtual {
	both, high := s.YMM(), s.XMM()
	s.VPMINUW(keys[0], keys[1], both)
	s.VEXTRACTI128(op.U8(1), both, high)
	s.VPMINUW(both.AsX(), high, high)
	s.VPHMINPOSUW(high, high)
	return high
}

func (s *small) place() {
	s.Comment("The key's low bits name the group of eight.")
	s.MOVL(s.choice.As32(), field(s.state, "smallState_choices").Idx(s.depth, 4))
	task := s.GP64()
	s.MOVL(s.choice.As32(), task.As32())
	s.SHRL(op.U8(16), task.As32())
	s.ANDL(op.U8(3), s.choice.As32())
	s.LEAQ(at(task, 0).Idx(s.choice, 8), task)

	// This is the critical chain, so it goes first.
	step, delayed := s.YMM(), s.pair()
	s.VPBROADCASTD(field(s.set, "smallSet_step").Idx(task, 4), step)
	for half := range delayed {
		s.VPADDW(s.least, s.base[half], delayed[half])
		s.VPADDW(step, delayed[half], delayed[half])
	}
	raise := s.conflictsOf(task, delayed)

	back := s.load64(task)
	s.NEGQ(back)
	own := s.loadPair(at(s.address(s.oneHot), oneHotMiddle).Idx(back, 2), s.pair())
	s.push(own)

	s.Comment("Place the task: it leaves, and those that conflict with it wait for its finish.")
	s.INCQ(s.depth)
	s.BTRL(task.As32(), s.remaining.As32())
	s.hideBeyondWindow(s.keys)
	for half := range own {
		s.VPOR(own[half], s.candidates[half], s.candidates[half])
		s.VPOR(own[half], s.keys[half], s.keys[half])
	}
	raise(s.candidates)
	raise(s.keys)
}

// conflictsOf returns a function that raises keys to delayed, in the lanes of the
// tasks that conflict with the given one.
func (s *small) conflictsOf(task reg.Register, delayed pair) (raise func(keys pair)) {
	conflicts := field(s.set, "smallSet_conflicts").Idx(task, 4)
	if s.evex {
		masks := [2]reg.OpmaskVirtual{s.K(), s.K()}
		for half, mask := range masks {
			s.KMOVW(conflicts.Offset(2*half), mask)
		}
		return func(keys pair) {
			for half, mask := range masks {
				s.VPMAXUW(delayed[half], keys[half], mask, keys[half])
			}
		}
	}
	bits := s.YMM()
	s.VMOVDQU(s.laneBits, bits)
	for half := range delayed {
		mask := s.YMM()
		s.VPBROADCASTW(conflicts.Offset(2*half), mask)
		s.VPAND(bits, mask, mask)
		s.VPCMPEQW(bits, mask, mask)
		s.VPAND(mask, delayed[half], delayed[half])
	}
	return func(keys pair) {
		for half := range keys {
			s.VPMAXUW(delayed[half], keys[half], keys[half])
		}
	}
}

func (s *small) push(own pair) {
	s.Comment("Save the vertex with its next choice ready, and keep the frame only if there is one.")
	for half := range own {
		s.VPOR(own[half], s.candidates[half], s.candidates[half])
	}
	s.storePair(s.keys, field(s.frame, "smallFrame_keys"))
	s.storePair(s.candidates, field(s.frame, "smallFrame_candidates"))
	s.VMOVD(s.minimum(s.candidates), field(s.frame, "smallFrame_choice"))
	s.MOVL(s.depth.As32(), field(s.frame, "smallFrame_depth"))
	s.MOVL(s.remaining.As32(), field(s.frame, "smallFrame_remaining"))
	above := s.address(field(s.frame, "smallFrame__size"))
	s.DECL(s.untried.As32())
	s.MOVL(s.untried.As32(), field(s.frame, "smallFrame_untried"))
	s.CMOVQNE(above, s.frame)
}

func (s *small) backtrack() {
	s.CMPQ(s.frame, s.address(field(s.state, "smallState_frames")))
	s.JE(to("exhausted"))
	s.SUBQ(op.U8(1), field(s.state, "progress_backtracks"))
	s.JS(to("outOfBacktracks"))
	s.LEAQ(field(s.frame, "-smallFrame__size"), s.frame)
	s.MOVL(field(s.frame, "smallFrame_choice"), s.choice.As32())
	s.VPBROADCASTW(field(s.frame, "smallFrame_choice"), s.least)
	s.MOVL(field(s.frame, "smallFrame_depth"), s.depth.As32())
	s.MOVL(field(s.frame, "smallFrame_untried"), s.untried.As32())
	s.MOVL(field(s.frame, "smallFrame_remaining"), s.remaining.As32())
	s.loadPair(field(s.frame, "smallFrame_keys"), s.keys)
	s.loadPair(field(s.frame, "smallFrame_candidates"), s.candidates)
}
