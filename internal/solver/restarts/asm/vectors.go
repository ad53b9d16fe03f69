package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These are the operations on 16-bit lanes that AVX2 and AVX-512 spell differently.
// A mask is a mask register with AVX-512, and a vector of all ones or zeros with AVX2.

// parts returns the offset of each vector in a row.
func (g *generator) parts() []int {
	if g.evex {
		return []int{0}
	}
	return []int{0, rowBytes / 2}
}

func (g *generator) vector() reg.VecVirtual {
	if g.evex {
		return g.ZMM()
	}
	return g.YMM()
}

// either returns the instruction for the set in hand.
func (g *generator) either(avx2, avx512 func(...op.Op)) func(...op.Op) {
	if g.evex {
		return avx512
	}
	return avx2
}

// apply returns a new vector that holds the result of an instruction.
func (g *generator) apply(instruction func(...op.Op), operands ...op.Op) reg.VecVirtual {
	result := g.vector()
	instruction(append(operands, result)...)
	return result
}

func (g *generator) move(operands ...op.Op) {
	g.either(func(o ...op.Op) { g.VMOVDQU(o[0], o[1]) }, g.VMOVDQU64)(operands...)
}

func (g *generator) and(operands ...op.Op) {
	g.either(func(o ...op.Op) { g.VPAND(o[0], o[1], o[2]) }, g.VPANDD)(operands...)
}

func (g *generator) xor(operands ...op.Op) {
	g.either(func(o ...op.Op) { g.VPXOR(o[0], o[1], o[2]) }, g.VPXORD)(operands...)
}

func (g *generator) load(m op.Mem) reg.VecVirtual { return g.apply(g.move, m) }

// loadRow returns the vectors of a row.
func (g *generator) loadRow(m op.Mem) (vectors []reg.VecVirtual) {
	for _, part := range g.parts() {
		vectors = append(vectors, g.load(m.Offset(part)))
	}
	return vectors
}

// splat returns a vector with a constant in every lane.
func (g *generator) splat(value op.Constant) reg.VecVirtual {
	scalar, low := g.GP32(), g.XMM()
	g.MOVL(value, scalar)
	g.VMOVD(scalar, low)
	return g.apply(g.VPBROADCASTW, low)
}

// splatRow returns the vectors of a row with a constant in every lane.
func (g *generator) splatRow(value op.Constant) (vectors []reg.VecVirtual) {
	for range g.parts() {
		vectors = append(vectors, g.splat(value))
	}
	return vectors
}

// equal returns the mask of lanes in which a and b are equal.
func (g *generator) equal(a op.Op, b reg.VecVirtual) reg.Register {
	var mask reg.Register = g.YMM()
	if g.evex {
		mask = g.K()
	}
	g.VPCMPEQW(a, b, mask)
	return mask
}

// negative returns the mask of lanes whose highest bit is set.
func (g *generator) negative(v reg.VecVirtual) reg.Register {
	if !g.evex {
		return g.apply(g.VPSRAW, op.U8(15), v)
	}
	mask := g.K()
	g.VPMOVW2M(v, mask)
	return mask
}

// update combines a vector in memory with operand, in the lanes of a mask, and returns
// the result too. The instruction must be commutative, and do nothing with an operand of 0.
func (g *generator) update(m op.Mem, mask reg.Register, instruction func(...op.Op), operand op.Op) reg.VecVirtual {
	var v reg.VecVirtual
	if g.evex {
		v = g.load(m)
		instruction(operand, v, mask, v)
	} else {
		v = g.apply(g.and, operand, mask)
		instruction(m, v, v)
	}
	g.move(v, m)
	return v
}

// replace copies the lanes of a mask from one vector to another.
func (g *generator) replace(mask reg.Register, from, to reg.VecVirtual) {
	if g.evex {
		g.VPBLENDMW(from, to, mask, to)
	} else {
		g.VPBLENDVB(mask, from, to, to)
	}
}

// blocks returns a vector whose 128-bit blocks come from the addresses that source gives.
func (g *generator) blocks(source func(block int) op.Mem) reg.VecVirtual {
	v := g.vector()
	if !g.evex {
		g.VBROADCASTI128(source(0), v)
		g.VINSERTI128(op.U8(1), source(1), v, v)
		return v
	}
	g.VBROADCASTI32X4(source(0), v)
	for block := 1; block < 4; block++ {
		g.VINSERTI32X4(op.U8(block), source(block), v, v)
	}
	return v
}

// transpose turns eight vectors about: in each 128-bit block, lane j of vector i
// becomes lane i of vector j.
func (g *generator) transpose(in []reg.VecVirtual) []reg.VecVirtual {
	for range 3 {
		var out []reg.VecVirtual
		for i, a := range in[:4] {
			out = append(out, g.apply(g.VPUNPCKLWD, in[i+4], a), g.apply(g.VPUNPCKHWD, in[i+4], a))
		}
		in = out
	}
	return in
}
