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
	multiply, doubles := s.newLabel("multiply"), s.newLabel("doubleKeys")
	s.CMPQ(s.plan("keying"), op.U8(multipliedKeys))
	s.JE(to(multiply))
	if !s.wide {
		s.JGT(to(doubles))
	}
	s.chooseInLanes(beyond, retry, s.shift)
	s.JMP(to("place"))
	s.Label(multiply)
	s.chooseInLanes(beyond, retry, s.multiply)
	if !s.wide {
		s.JMP(to("place"))
		s.Label(doubles)
		s.chooseInDoubles(beyond, retry)
	}
}

func (s *sliding) chooseInLanes(beyond op.Mem, retry bool, scale func(...op.Op)) {
	slope := s.spread(s.plan("slope"))
	var least, floor reg.VecVirtual
	if retry {
		s.Comment("Less the next possible key, those already tried wrap round to the top.")
		s.MOVQ(field(s.frame, "frameHeader_choice"), s.choice)
		s.INCQ(s.choice)
		floor = s.spreadRegister(s.choice)
	}
	if s.wide && !s.evex {
		least = s.greatest()
	}
	for v, start := range s.start {
		key, tag := s.vector(), s.load(beyond.Offset(s.width()*v))
		s.or(byWidth(s.generator, s.laneNumbers, s.laneNumbersWide).Offset(s.width()*v), tag, tag)
		scale(slope, start, key)
		s.add(s.column(s.frame, baseColumn, v), key, key)
		s.or(tag, key, key)
		if retry {
			s.subtractFloor(floor, key)
		}
		if least == nil {
			least = key
		} else {
			s.lesser(least, key, least)
		}
	}
	if !retry {
		s.firstLane(s.reduce(least, s.lesser), s.choice)
		return
	}
	s.ADDQ(s.leastLane(least), s.choice)
}

// chooseInDoubles computes the keys in doubles, which hold them exactly, four at a
// time. All ones is not a number, and the minimum passes over it.
func (s *sliding) chooseInDoubles(beyond op.Mem, retry bool) {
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
	s.CMPQ(i, s.ringField("k"))
	s.JLT(to(loop))

	other := s.XMM()
	s.VEXTRACTF128(op.U8(1), least, other)
	s.VMINPD(other, least.AsX(), least.AsX())
	s.VUNPCKHPD(least.AsX(), least.AsX(), other)
	s.VMINPD(other, least.AsX(), other)
	s.VCVTTSD2SIQ(other, s.choice)
}
