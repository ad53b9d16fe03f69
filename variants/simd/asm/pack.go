package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These help to pack a small set. Each compares every task with every other,
// which for 32 tasks is quicker than anything that must branch.

// eachTask loads a column of 32 words, and runs body for each of the first n
// tasks, with that task's word from another column in every lane.
func (g *generator) eachTask(column, own, n reg.Register, body func(all [4]reg.VecVirtual, word reg.VecVirtual) (result op.Mem, value reg.Register)) {
	var all [4]reg.VecVirtual
	for i := range all {
		all[i] = g.YMM()
		g.VMOVDQU(at(column, 32*i), all[i])
	}
	g.Label("task")
	word := g.YMM()
	g.VPBROADCASTD(at(own, -4).Idx(n, 4), word)
	result, value := body(all, word)
	g.MOVL(value, result.Offset(-4).Idx(n, 4))
	g.DECQ(n)
	g.JNZ(to("task"))
	g.VZEROUPPER()
	g.RET()
}

// signs packs four vectors of masks into 32 bits. Packing shuffles them in groups
// of four; reorder, if given, is the permutation that puts them back.
func (g *generator) signs(masks [4]reg.VecVirtual, reorder reg.VecVirtual) reg.GPVirtual {
	g.VPACKSSDW(masks[1], masks[0], masks[0])
	g.VPACKSSDW(masks[3], masks[2], masks[2])
	g.VPACKSSWB(masks[2], masks[0], masks[0])
	if reorder != nil {
		g.VPERMD(masks[0], reorder, masks[0])
	}
	bits := g.GP32()
	g.VPMOVMSKB(masks[0], bits)
	return bits
}

func (g *generator) rank() {
	args := g.function("rank", "func(keys, ranks *[32]int32, n int)", "keys", "ranks", "n")
	g.eachTask(args[0], args[0], args[2], func(keys [4]reg.VecVirtual, key reg.VecVirtual) (op.Mem, reg.Register) {
		var less [4]reg.VecVirtual
		for i := range less {
			less[i] = g.YMM()
			g.VPCMPGTD(keys[i], key, less[i])
		}
		count := g.signs(less, nil)
		g.POPCNTL(count, count)
		return at(args[1], 0), count
	})
}

func (g *generator) conflicts() {
	args := g.function("addConflicts", "func(waits, raises, conflicts *[32]uint32, n int)", "waits", "raises", "conflicts", "n")
	zero, reorder, bytes := g.YMM(), g.YMM(), g.GP64()
	g.VPXOR(zero, zero, zero)
	g.MOVQ(op.U64(0x07_03_06_02_05_01_04_00), bytes)
	g.VMOVQ(bytes, reorder.AsX())
	g.VPMOVZXBD(reorder.AsX(), reorder)
	g.eachTask(args[0], args[1], args[3], func(waits [4]reg.VecVirtual, raises reg.VecVirtual) (op.Mem, reg.Register) {
		var apart [4]reg.VecVirtual
		for i := range apart {
			apart[i] = g.YMM()
			g.VPAND(waits[i], raises, apart[i])
			g.VPCMPEQD(zero, apart[i], apart[i])
		}
		bits := g.signs(apart, reorder)
		g.NOTL(bits)
		g.ORL(at(args[2], -4).Idx(args[3], 4), bits)
		return at(args[2], 0), bits
	})
}
