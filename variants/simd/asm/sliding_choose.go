package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The values of Go's keying type.
const (
	shiftedKeys = iota
	multipliedKeys
)

// choose sets the choice to the least key in the window or, when retrying, to the
// least that is greater than the frame's last choice.
func (s *sliding) choose(beyond op.Mem, retry bool) {
	multiply, wide := s.newLabel("multiply"), s.newLabel("wideKeys")
	s.CMPQ(s.plan("keying"), op.U8(multipliedKeys))
	s.JE(to(multiply))
	s.JGT(to(wide))
	s.chooseNarrow(beyond, retry, s.VPSLLVD)
	s.JMP(to("place"))
	s.Label(multiply)
	s.chooseNarrow(beyond, retry, s.VPMULLD)
	s.JMP(to("place"))
	s.Label(wide)
	s.chooseWide(beyond, retry)
}

func (s *sliding) chooseNarrow(beyond op.Mem, retry bool, scale func(...op.Op)) {
	slope := s.broadcast(s.plan("slope"))
	var least, floor reg.VecVirtual
	if retry {
		s.Comment("Less the next possible key, those already tried wrap round to the top.")
		s.MOVL(field(s.frame, "frameHeader_choice"), s.choice.As32())
		s.INCL(s.choice.As32())
		floor = s.vector()
		s.VMOVD(s.choice.As32(), floor.AsX())
		s.VPBROADCASTD(floor.AsX(), floor)
	}
	for v, start := range s.start {
		key, tag := s.vector(), s.load(beyond.Offset(s.width()*v))
		s.or(s.laneNumbers.Offset(s.width()*v), tag, tag)
		scale(slope, start, key)
		s.VPADDD(s.column(s.frame, baseColumn, v), key, key)
		s.or(tag, key, key)
		if retry {
			s.VPSUBD(floor, key, key)
		}
		if least == nil {
			least = key
		} else {
			s.VPMINUD(key, least, least)
		}
	}
	if !retry {
		s.VMOVD(s.reduce(least, s.VPMINUD), s.choice.As32())
		return
	}
	above := s.GP32()
	s.VMOVD(s.reduce(least, s.VPMINUD), above)
	s.ADDL(above, s.choice.As32())
}

// chooseWide computes the keys in doubles, which hold them exactly, four at a
// time. All ones is not a number, and the minimum passes over it.
func (s *sliding) chooseWide(beyond op.Mem, retry bool) {
	least, last, i := s.YMM(), s.YMM(), s.GP64()
	s.VBROADCASTSD(s.plan("infinity"), least)
	if retry {
		s.VXORPD(last, last, last)
		s.VCVTSI2SDQ(field(s.frame, "frameHeader_choice"), last.AsX(), last.AsX())
		s.VBROADCASTSD(last.AsX(), last)
	}
	lanes, loop := s.address(s.laneDoubles), s.newLabel("fourKeys")
	s.XORQ(i, i)
	s.Label(loop)
	key, term, weight := s.YMM(), s.YMM(), s.YMM()
	s.VMOVUPD(at(lanes, 0).Idx(i, 8), key)
	for _, column := range []int{latestColumn, baseColumn, startColumn} {
		s.VCVTDQ2PD(s.column(s.frame, column, 0).Idx(i, 4), term)
		s.VBROADCASTSD(s.plan("weights").Offset(8*column), weight)
		s.VMULPD(weight, term, term)
		s.VADDPD(term, key, key)
	}
	if retry {
		const lessOrEqual = 2
		s.VCMPPD(op.U8(lessOrEqual), last, key, term)
		s.VORPD(term, key, key)
	}
	s.VPMOVSXDQ(beyond.Idx(i, 4), term)
	s.VORPD(term, key, key)
	s.VMINPD(least, key, least)
	s.ADDQ(op.U8(4), i)
	s.CMPQ(i, s.plan("k"))
	s.JLT(to(loop))

	other := s.XMM()
	s.VEXTRACTF128(op.U8(1), least, other)
	s.VMINPD(other, least.AsX(), least.AsX())
	s.VUNPCKHPD(least.AsX(), least.AsX(), other)
	s.VMINPD(other, least.AsX(), other)
	s.VCVTTSD2SIQ(other, s.choice)
}
