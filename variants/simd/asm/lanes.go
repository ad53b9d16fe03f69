package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the operations on lanes, which all but the small kernel share.
// Each is spelt for AVX2 or AVX-512, and for narrow lanes of 32 bits or wide ones of 64.
//
// AVX2 has no minimum or maximum of 64-bit integers. But integers from 0 to
// greatestWide keep their order when they are read as doubles, so those serve.

// greatestWide is a finite double that is above every time and key.
const greatestWide = 0x7fe0 << 48

// width returns the bytes in a vector.
func (g *generator) width() int {
	if g.evex {
		return 64
	}
	return 32
}

func (g *generator) laneBytes() int { return byWidth(g, 4, 8) }

func (g *generator) lanesPerVector() int { return g.width() / g.laneBytes() }

// byWidth returns whichever suits the lanes.
func byWidth[T any](g *generator, narrow, wide T) T {
	if g.wide {
		return wide
	}
	return narrow
}

// lane addresses one lane of a column in memory.
func (g *generator) lane(column op.Mem, lane reg.Register) op.Mem {
	return column.Idx(lane, uint8(g.laneBytes()))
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

func (g *generator) zero() reg.VecVirtual {
	v := g.vector()
	g.VPXOR(v.AsY(), v.AsY(), v.AsY())
	return v
}

// broadcast puts a 32-bit word in every lane. A wide lane gets it twice.
func (g *generator) broadcast(word op.Op) reg.VecVirtual {
	v := g.vector()
	g.VPBROADCASTD(word, v)
	return v
}

// spread puts a number as wide as a lane, such as a time, in every lane.
func (g *generator) spread(number op.Op) reg.VecVirtual {
	v := g.vector()
	byWidth(g, g.VPBROADCASTD, g.VPBROADCASTQ)(number, v)
	return v
}

func (g *generator) spreadRegister(number reg.GPVirtual) reg.VecVirtual {
	x := g.XMM()
	g.VMOVQ(number, x)
	return g.spread(x)
}

// loadLane reads one lane from memory.
func (g *generator) loadLane(m op.Mem, to reg.GPVirtual) {
	if g.wide {
		g.MOVQ(m, to)
	} else {
		g.MOVL(m, to.As32())
	}
}

// storeLane writes one lane to memory.
func (g *generator) storeLane(from reg.GPVirtual, m op.Mem) {
	if g.wide {
		g.MOVQ(from, m)
	} else {
		g.MOVL(from.As32(), m)
	}
}

// firstLane reads lane 0 of a 128-bit register.
func (g *generator) firstLane(x reg.Register, to reg.GPVirtual) {
	if g.wide {
		g.VMOVQ(x, to)
	} else {
		g.VMOVD(x, to.As32())
	}
}

func (g *generator) or(a, b, result op.Op) {
	if g.evex {
		g.VPORD(a, b, result)
	} else {
		g.VPOR(a, b, result)
	}
}

func (g *generator) add(operands ...op.Op)      { byWidth(g, g.VPADDD, g.VPADDQ)(operands...) }
func (g *generator) subtract(operands ...op.Op) { byWidth(g, g.VPSUBD, g.VPSUBQ)(operands...) }
func (g *generator) shift(operands ...op.Op)    { byWidth(g, g.VPSLLVD, g.VPSLLVQ)(operands...) }

// multiply keeps the low bits of the product. Its operands are a, b and the result.
func (g *generator) multiply(operands ...op.Op) {
	if g.evex || !g.wide {
		byWidth(g, g.VPMULLD, g.VPMULLQ)(operands...)
		return
	}
	a, b, result := operands[0], operands[1], operands[2]
	highByLow := func(x, y op.Op) reg.VecVirtual {
		product := g.YMM()
		g.VPSRLQ(op.U8(32), x, product)
		g.VPMULUDQ(y, product, product)
		return product
	}
	middle := highByLow(a, b)
	g.VPADDQ(highByLow(b, a), middle, middle)
	g.VPSLLQ(op.U8(32), middle, middle)
	g.VPMULUDQ(a, b, result)
	g.VPADDQ(middle, result, result)
}

// later is the maximum of two times.
func (g *generator) later(operands ...op.Op) {
	if g.evex {
		byWidth(g, g.VPMAXSD, g.VPMAXSQ)(operands...)
	} else {
		byWidth(g, g.VPMAXSD, g.VMAXPD)(operands...)
	}
}

// lesser is the minimum of two times or keys. It passes over a lane of all ones in its
// second operand, which as a double is not a number.
func (g *generator) lesser(operands ...op.Op) {
	if g.evex {
		byWidth(g, g.VPMINUD, g.VPMINUQ)(operands...)
	} else {
		byWidth(g, g.VPMINUD, g.VMINPD)(operands...)
	}
}

// greatest returns a vector from which to start a minimum.
func (g *generator) greatest() reg.VecVirtual {
	if g.wide {
		return g.spread(g.ceiling)
	}
	return g.load(g.ramp.Offset(rampMiddle))
}

// reduce folds the lanes of v with combine, and returns the result in lane 0.
func (g *generator) reduce(v reg.VecVirtual, combine func(...op.Op)) reg.Register {
	const swapHalves, swapNeighbours = 0b01_00_11_10, 0b10_11_00_01
	other := g.YMM()
	if g.evex {
		g.VEXTRACTI64X4(op.U8(1), v, other)
		combine(other, v.AsY(), v.AsY())
	}
	g.VEXTRACTI128(op.U8(1), v.AsY(), other.AsX())
	combine(other.AsX(), v.AsX(), v.AsX())
	for _, swap := range byWidth(g, []op.U8{swapHalves, swapNeighbours}, []op.U8{swapHalves}) {
		g.VPSHUFD(swap, v.AsX(), other.AsX())
		combine(other.AsX(), v.AsX(), v.AsX())
	}
	return v.AsX()
}

// leastLane returns the least lane of a vector.
func (g *generator) leastLane(v reg.VecVirtual) reg.GPVirtual {
	least := g.GP64()
	g.firstLane(g.reduce(v, g.lesser), least)
	return least
}

// testSigns clears the zero flag if any lane is negative.
func (g *generator) testSigns(v reg.VecVirtual) {
	if !g.evex {
		byWidth(g, g.VTESTPS, g.VTESTPD)(v, v)
		return
	}
	signs := g.K()
	byWidth(g, g.VPMOVD2M, g.VPMOVQ2M)(v, signs)
	g.KORTESTW(signs, signs)
}

// subtractFloor takes floor from each key, so that lesser passes over those below it.
// They wrap round to the top, which only a double does not count as great.
func (g *generator) subtractFloor(floor, keys reg.VecVirtual) {
	g.subtract(floor, keys, keys)
	if g.wide && !g.evex {
		below := g.zero()
		g.VPCMPGTQ(keys, below, below)
		g.VPOR(below, keys, keys)
	}
}
