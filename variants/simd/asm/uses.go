package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// gatherUses turns each task's list of uses into a word of bits. It reads 16 uses
// at once and ignores those past the list's end, which is safe within a page.
func (g *generator) gatherUses() {
	const atOnce, pageSize = 16, 4096
	args := g.function("gatherUses", "func(uses, masks *byte, n, firstSlot int)", "uses", "masks", "n", "firstSlot")
	slice, masks, n, firstSlot := args[0], args[1], args[2], args[3].(reg.GPVirtual)
	first, readable := g.YMM(), g.address(g.ramp)
	g.VMOVD(firstSlot.As32(), first.AsX())
	g.VPBROADCASTD(first.AsX(), first)

	g.Label("task")
	list, length, inPage := g.load64(at(slice, 0)), g.load64(at(slice, 8)), g.GP64()
	g.TESTQ(length, length)
	g.CMOVQEQ(readable, list)
	g.CMPQ(length, op.U8(atOnce))
	g.JGT(to("oneByOne"))
	g.MOVQ(list, inPage)
	g.ANDL(op.U32(pageSize-1), inPage.As32())
	g.CMPQ(inPage, op.U32(pageSize-4*atOnce))
	g.JGT(to("oneByOne"))
	lengths, bits := g.broadcast(at(slice, 8)), g.pair()
	for half, bit := range bits {
		slots := g.load(at(list, 32*half))
		g.VPSUBD(first, slots, slots)
		g.VPCMPGTD(g.laneNumbers.Offset(32*half), lengths, bit)
		g.VPSRLD(op.U8(31), bit, bit)
		g.VPSLLVD(slots, bit, bit)
	}
	g.VPOR(bits[0], bits[1], bits[0])
	g.VMOVD(g.reduce(bits[0], func(v ...op.Op) { g.VPOR(v[0], v[1], v[2]) }), at(masks, 0))

	g.Label("next")
	g.LEAQ(field(slice, "const_taskSize"), slice)
	g.ADDQ(op.U8(4), masks)
	g.DECQ(n)
	g.JNZ(to("task"))
	g.VZEROUPPER()
	g.RET()

	g.Label("oneByOne")
	mask, slot := g.GP32(), g.GP32()
	g.XORL(mask, mask)
	g.Label("use")
	g.MOVL(mask, at(masks, 0))
	g.SUBQ(op.U8(1), length)
	g.JS(to("next"))
	g.MOVL(at(list, 0).Idx(length, 4), slot)
	g.SUBL(firstSlot.As32(), slot)
	g.CMPL(slot, op.U8(32))
	g.JCC(to("use"))
	g.BTSL(slot, mask)
	g.JMP(to("use"))
}
