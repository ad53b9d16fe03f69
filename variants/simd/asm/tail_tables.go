package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A roster is what the tail's tables are made from. A lane that has no task holds
// some other task's figures, and is never chosen.
type roster struct {
	latest    reg.VecVirtual // one more than the latest start, in both halves
	bits      reg.VecVirtual // each task's own, among the 32
	conflicts pair           // of four tasks each, in both halves
}

// gather moves the remaining tasks into eight lanes, in their order.
func (t *tail) gather() roster {
	t.storePair(t.keys, field(t.state, "smallState_keys"))
	keys, base, late, step, conflicts, bits := t.XMM(), t.XMM(), t.XMM(), t.XMM(), pair{t.XMM(), t.XMM()}, pair{t.XMM(), t.XMM()}
	for i := range tailLanes {
		lane, bit := t.GP64(), t.GP32()
		t.BLSIL(t.remaining.As32(), bit)
		t.TZCNTL(t.remaining.As32(), lane.As32())
		t.BLSRL(t.remaining.As32(), t.remaining.As32())
		t.ANDL(op.U8(31), lane.As32())
		t.MOVB(lane.As8(), t.get("lanes").Offset(i))
		t.insertWord(i, field(t.state, "smallState_keys").Idx(lane, 2), keys)
		t.insertWord(i, field(t.set, "smallSet_base").Idx(lane, 2), base)
		t.insertWord(i, field(t.set, "smallSet_late").Idx(lane, 2), late)
		t.insertWord(i, field(t.set, "smallSet_step").Idx(lane, 4), step)
		t.insertDouble(i%4, field(t.set, "smallSet_conflicts").Idx(lane, 4), conflicts[i/4])
		t.insertDouble(i%4, bit, bits[i/4])
	}
	t.starts, t.toKey = t.XMM(), t.XMM()
	t.VPBROADCASTW(field(t.set, "smallSet_bias"), t.toKey)
	t.VPSUBW(t.toKey, base, t.toKey)
	t.VPSUBW(t.toKey, keys, t.starts)
	t.VPADDW(base, step, step)
	t.durations = t.join(step, step)
	t.VPSUBW(base, late, late)
	t.VPXOR(t.leastWords, late, late)
	for half, others := range conflicts {
		t.VPANDN(others, bits[half], others)
		conflicts[half] = t.join(others, others)
	}
	return roster{latest: t.join(late, late), bits: t.join(bits[0], bits[1]), conflicts: conflicts}
}

func (t *tail) insertWord(lane int, word op.Mem, v reg.VecVirtual) {
	if lane == 0 {
		t.VPBROADCASTW(word, v)
	} else {
		t.VPINSRW(op.U8(lane), word, v, v)
	}
}

func (t *tail) insertDouble(lane int, word op.Op, v reg.VecVirtual) {
	if lane == 0 {
		t.VMOVD(word, v)
	} else {
		t.VPINSRD(op.U8(lane), word, v, v)
	}
}

// join returns a register that has low and high as its halves.
func (t *tail) join(low, high reg.VecVirtual) reg.VecVirtual {
	both := t.YMM()
	t.VPXOR(both, both, both) // for avo, which would take the upper half to be live from the start
	t.VMOVDQA(low, both.AsX())
	t.VINSERTI128(op.U8(1), high, both, both)
	return both
}

// tabulate writes the caps and the limits. It works on lanes j and j + 4 at once,
// in the two halves of a register.
func (t *tail) tabulate(r roster) {
	var imposed [4]reg.VecVirtual
	for j := range imposed {
		imposed[j] = t.imposedBy(r, j)
	}
	// ofTwo returns the limits set by lanes j and j + 1, by which of them remain.
	ofTwo := func(j, remain int) reg.VecVirtual {
		limits := [2]op.Op{t.absent.Offset(32 * j), t.absent.Offset(32 * (j + 1))}
		for i := range limits {
			if remain>>i&1 == 1 {
				limits[i] = imposed[j+i]
			}
		}
		least := t.YMM()
		t.VMOVDQU(limits[0], least)
		t.VPMINSW(limits[1], least, least)
		return least
	}
	lower := []reg.VecVirtual{ofTwo(0, 0), ofTwo(0, 1), ofTwo(0, 2), ofTwo(0, 3)}
	for high := range 4 {
		upper := ofTwo(2, high)
		for low := range lower {
			least := t.YMM()
			t.VPMINSW(lower[low], upper, least)
			t.VMOVDQU(least, t.get("limits").Offset(32*(4*high+low)))
		}
	}
}

// imposedBy returns the limits that lane j sets while it remains, and writes its caps.
func (t *tail) imposedBy(r roster, j int) reg.VecVirtual {
	apart, own, zero := t.pair(), t.YMM(), t.YMM()
	t.VPSHUFD(op.U8(0x55*j), r.bits, own)
	t.VPXOR(zero, zero, zero)
	for half := range apart {
		t.VPAND(r.conflicts[half], own, apart[half])
		t.VPCMPEQD(zero, apart[half], apart[half])
	}
	t.VPACKSSDW(apart[1], apart[0], apart[0])

	caps, limits := t.YMM(), t.YMM()
	t.VPXOR(t.greatestWords, apart[0], caps)
	t.VMOVDQU(caps.AsX(), t.get("caps").Offset(16*j))
	t.VEXTRACTI128(op.U8(1), caps, t.get("caps").Offset(16*(j+4)))

	t.VPSHUFB(t.wordPairs.Offset(32*j), r.latest, limits)
	t.VPSUBUSW(t.durations, limits, limits)
	t.VPOR(apart[0], limits, limits)
	t.VPXOR(t.leastWords, limits, limits)
	return limits
}

// tailConstants are the tail's tables that never change. The least and the greatest
// are signed.
type tailConstants struct {
	leastWords, greatestWords op.Mem
	thirdByte                 op.Mem // a shuffle that spreads it
	wordPairs                 op.Mem // four shuffles, which spread words j and j + 4
	absent                    op.Mem // four pairs of limits, for when lanes j and j + 4 are gone
}

func (g *generator) tailTables() tailConstants {
	const least, greatest = 0x8000, 0x7fff
	words := func(name string, vectors int, word func(lane, i int) int) op.Mem {
		return g.table(name, 4*vectors, func(quad int) op.Constant {
			var four uint64
			for i := range 4 {
				four |= uint64(word(quad/4+quad%4/2*4, quad%2*4+i)) << (16 * i)
			}
			return op.U64(four)
		})
	}
	return tailConstants{
		leastWords:    words("leastWords", 1, func(_, _ int) int { return least }),
		greatestWords: words("greatestWords", 1, func(_, _ int) int { return greatest }),
		thirdByte:     words("thirdByte", 1, func(_, _ int) int { return 0x0202 }),
		wordPairs:     words("wordPairs", 4, func(lane, _ int) int { return 0x0100 + 0x0202*lane }),
		absent: words("absent", 4, func(lane, i int) int {
			if i == lane {
				return least
			}
			return greatest
		}),
	}
}
