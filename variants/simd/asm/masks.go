package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These operations touch only some lanes. AVX-512 has mask registers for that, and
// AVX2 makes a vector of all ones in the lanes that are meant.

// A selection picks lanes by the 32 bits of a word in memory.
type selection struct {
	word   op.Mem
	spread reg.VecVirtual // the word in every lane, for AVX2
}

func (g *generator) selection(word op.Mem) selection {
	if g.evex {
		return selection{word: word}
	}
	return selection{spread: g.broadcast(word)}
}

// shortSelection picks among the first 16 lanes, by the 16 bits in memory.
func (g *generator) shortSelection(bits op.Mem) selection {
	if g.evex {
		return selection{word: bits}
	}
	spread := g.YMM()
	g.VPBROADCASTW(bits, spread)
	return selection{spread: spread}
}

// raiseSelected raises times to at least floor, in the lanes that are selected by
// the bits for vector number v.
func (g *generator) raiseSelected(s selection, v int, floor, times reg.VecVirtual) {
	if g.evex {
		mask := g.K()
		byWidth(g, g.KMOVW, g.KMOVB)(s.word.Offset(v*g.lanesPerVector()/8), mask)
		g.later(floor, times, mask, times)
		return
	}
	selected := g.YMM()
	g.VPSLLVD(byWidth(g, g.toSign, g.toSignWide).Offset(g.width()*v), s.spread, selected)
	g.VPSRAD(op.U8(31), selected, selected)
	g.VPAND(floor, selected, selected)
	g.later(selected, times, times)
}

// raiseWhereShared raises times to at least floor, in the lanes where a and b
// have a bit in common.
func (g *generator) raiseWhereShared(a, b, floor, times reg.VecVirtual) {
	if g.evex {
		mask := g.K()
		byWidth(g, g.VPTESTMD, g.VPTESTMQ)(a, b, mask)
		g.later(floor, times, mask, times)
		return
	}
	apart, zero := g.YMM(), g.zero()
	g.VPAND(a, b, apart)
	byWidth(g, g.VPCMPEQD, g.VPCMPEQQ)(zero, apart, apart)
	g.VPANDN(floor, apart, apart)
	g.later(apart, times, times)
}

// lowerWhereEqual lowers least to values, in the wide lanes where a equals b.
func (g *generator) lowerWhereEqual(a, b, values, least reg.VecVirtual) {
	if g.evex {
		mask := g.K()
		g.VPCMPEQQ(a, b, mask)
		g.lesser(least, values, mask, least)
		return
	}
	equal, lowered := g.YMM(), g.YMM()
	g.VPCMPEQQ(a, b, equal)
	g.lesser(least, values, lowered)
	g.VBLENDVPD(equal, lowered, least, least)
}

// noteEqual sets the bits of a word that stand for vector number v, in the lanes where
// a equals b. Vector 0 must come first.
func (g *generator) noteEqual(a reg.VecVirtual, b op.Op, v int, word reg.GPVirtual) {
	bits := word
	if v > 0 {
		bits = g.GP32()
	}
	compare := byWidth(g, g.VPCMPEQD, g.VPCMPEQQ)
	if g.evex {
		equal := g.K()
		compare(b, a, equal)
		g.KMOVW(equal, bits)
	} else {
		equal := g.YMM()
		compare(b, a, equal)
		byWidth(g, g.VMOVMSKPS, g.VMOVMSKPD)(equal, bits)
	}
	if v > 0 {
		g.SHLL(op.U8(v*g.lanesPerVector()), bits)
		g.ORL(bits, word)
	}
}

// A gap is a lane to remove from a column: those above it move down by one.
type gap struct {
	masks []reg.OpmaskVirtual // the lanes that move, for AVX-512
	ramp  op.Mem              // the same, for AVX2
}

func (g *generator) gap(lane reg.GPVirtual, vectors int) gap {
	if !g.evex {
		moving := g.address(g.ramp.Offset(rampMiddle))
		bytes := g.address(at(lane, 0).Idx(lane, 1))
		g.SHLQ(byWidth[op.U8](g, 1, 2), bytes)
		g.SUBQ(bytes, moving)
		return gap{ramp: at(moving, 0)}
	}
	moving := g.load64(op.I32(-1))
	g.SHLXQ(lane, moving, moving)
	masks := []reg.OpmaskVirtual{g.K()}
	g.KMOVQ(moving, masks[0])
	for v := 1; v < vectors; v++ {
		masks = append(masks, g.K())
		g.KSHIFTRQ(op.U8(g.lanesPerVector()*v), masks[0], masks[v])
	}
	return gap{masks: masks}
}

// closeGap changes vector number v of a column. Its top lane may come from lane 0
// of next.
func (g *generator) closeGap(gap gap, v int, this, next reg.VecVirtual) {
	if g.evex {
		byWidth(g, g.VALIGND, g.VALIGNQ)(op.U8(1), this, next, gap.masks[v], this)
		return
	}
	moved := g.YMM()
	g.VPERM2I128(op.U8(0x21), next, this, moved)
	g.VPALIGNR(op.U8(g.laneBytes()), this, moved, moved)
	g.VPBLENDVB(g.load(gap.ramp.Offset(g.width()*v)), moved, this, this)
}
