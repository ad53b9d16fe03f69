package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the operations on 32-bit lanes that AVX2 and AVX-512 spell differently.

// width returns the bytes in a vector.
func (g *generator) width() int {
	if g.evex {
		return 64
	}
	return 32
}

func (g *generator) vector() reg.VecVirtual {
	if g.evex {
		return g.ZMM()
	}
	return g.YMM()
}

func (g *generator) move(from, to op.Op) {
	if g.evex {
		g.VMOVDQU32(from, to)
	} else {
		g.VMOVDQU(from, to)
	}
}

func (g *generator) load(m op.Mem) reg.VecVirtual {
	v := g.vector()
	g.move(m, v)
	return v
}

func (g *generator) broadcast(word op.Op) reg.VecVirtual {
	v := g.vector()
	g.VPBROADCASTD(word, v)
	return v
}

func (g *generator) or(a, b, result op.Op) {
	if g.evex {
		g.VPORD(a, b, result)
	} else {
		g.VPOR(a, b, result)
	}
}

// reduce folds the lanes of v with combine, and returns the result in lane 0.
func (g *generator) reduce(v reg.VecVirtual, combine func(...op.Op)) reg.Register {
	other := g.YMM()
	if g.evex {
		g.VEXTRACTI64X4(op.U8(1), v, other)
		combine(other, v.AsY(), v.AsY())
	}
	g.VEXTRACTI128(op.U8(1), v.AsY(), other.AsX())
	combine(other.AsX(), v.AsX(), v.AsX())
	for _, swap := range []op.U8{0b01_00_11_10, 0b10_11_00_01} {
		g.VPSHUFD(swap, v.AsX(), other.AsX())
		combine(other.AsX(), v.AsX(), v.AsX())
	}
	return v.AsX()
}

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

// raiseSelected raises times to at least floor, in the lanes that are selected by
// the bits for vector number v.
func (g *generator) raiseSelected(s selection, v int, floor, times reg.VecVirtual) {
	if g.evex {
		mask := g.K()
		g.KMOVW(s.word.Offset(2*v), mask)
		g.VPMAXSD(floor, times, mask, times)
		return
	}
	selected := g.YMM()
	g.VPSLLVD(g.toSign.Offset(32*v), s.spread, selected)
	g.VPSRAD(op.U8(31), selected, selected)
	g.VPAND(floor, selected, selected)
	g.VPMAXSD(selected, times, times)
}

// raiseWhereShared raises times to at least floor, in the lanes where a and b
// have a bit in common.
func (g *generator) raiseWhereShared(a, b, floor, times reg.VecVirtual) {
	if g.evex {
		mask := g.K()
		g.VPTESTMD(a, b, mask)
		g.VPMAXSD(floor, times, mask, times)
		return
	}
	apart, zero := g.YMM(), g.YMM()
	g.VPXOR(zero, zero, zero)
	g.VPAND(a, b, apart)
	g.VPCMPEQD(zero, apart, apart)
	g.VPANDN(floor, apart, apart)
	g.VPMAXSD(apart, times, times)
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
		g.ADDQ(bytes, bytes)
		g.SUBQ(bytes, moving)
		return gap{ramp: at(moving, 0)}
	}
	moving := g.load64(op.I32(-1))
	g.SHLXQ(lane, moving, moving)
	masks := []reg.OpmaskVirtual{g.K()}
	g.KMOVQ(moving, masks[0])
	for v := 1; v < vectors; v++ {
		masks = append(masks, g.K())
		g.KSHIFTRQ(op.U8(16*v), masks[0], masks[v])
	}
	return gap{masks: masks}
}

// closeGap changes vector number v of a column. Its top lane may come from lane 0
// of next.
func (g *generator) closeGap(gap gap, v int, this, next reg.VecVirtual) {
	if g.evex {
		g.VALIGND(op.U8(1), this, next, gap.masks[v], this)
		return
	}
	moved := g.YMM()
	g.VPERM2I128(op.U8(0x21), next, this, moved)
	g.VPALIGNR(op.U8(4), this, moved, moved)
	g.VPBLENDVB(g.load(gap.ramp.Offset(32*v)), moved, this, this)
}
