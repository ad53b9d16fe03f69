package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// seated generates the passes over a window of any size. Each goes through the seats a
// block at a time. See seated_window.go in the package above for their data.
type seated struct {
	*generator
	view, starts, blocks reg.Register

	block, offset reg.GPVirtual // the block's number, and its place in a column in bytes
	bases         reg.GPVirtual
	keep, flip    reg.VecVirtual
}

const seatsPerBlock = 16

// seatedPass begins a function whose arguments are a view, a frame, a count of blocks and two more.
func (g *generator) seatedPass(name string) (s *seated, a, b reg.GPVirtual) {
	const signature = "func(view, starts *byte, blocks, a, b int64) int64"
	args := g.function(name+g.laneName()+g.isa(), signature, "view", "starts", "blocks", "a", "b")
	s = &seated{generator: g, view: args[0], starts: args[1], blocks: args[2], block: g.GP64(), offset: g.GP64()}
	s.bases, s.keep, s.flip = g.load64(s.get("bases")), g.spread(s.get("keep")), g.spread(s.get("flip"))
	return s, args[3].(reg.GPVirtual), args[4].(reg.GPVirtual)
}

func (s *seated) get(name string) op.Mem { return field(s.view, "windowView_"+name) }

// listField addresses a field of a view's waiting list.
func listField(view reg.Register, name string) op.Mem {
	return field(view, "windowView_waitingList+waitingList_"+name)
}

// cell addresses vector number v of the current block, in a column.
func (s *seated) cell(column reg.Register, v int) op.Mem {
	return at(column, s.width()*v).Idx(s.offset, 1)
}

// eachBlock runs body on the T_est of each block of seats.
func (s *seated) eachBlock(body func(starts []reg.VecVirtual)) {
	s.XORL(s.block.As32(), s.block.As32())
	s.XORL(s.offset.As32(), s.offset.As32())
	s.Label("block")
	var starts []reg.VecVirtual
	for v := range seatsPerBlock / s.lanesPerVector() {
		starts = append(starts, s.load(s.cell(s.starts, v)))
	}
	body(starts)
	s.ADDQ(op.U32(seatsPerBlock*s.laneBytes()), s.offset)
	s.INCQ(s.block)
	s.CMPQ(s.block, s.blocks)
	s.JLT(to("block"))
}

// key turns T_est into the key, in the same register: base + ((T_est & keep) ^ flip).
func (s *seated) key(start reg.VecVirtual, v int) reg.VecVirtual {
	if s.evex {
		const andThenXor = 0x6a
		s.VPTERNLOGD(op.U8(andThenXor), s.flip, s.keep, start)
	} else {
		s.VPAND(s.keep, start, start)
		s.VPXOR(s.flip, start, start)
	}
	s.add(s.cell(s.bases, v), start, start)
	return start
}

// least returns the least lane of a vector.
func (s *seated) least(lanes reg.VecVirtual) reg.GPVirtual {
	least := s.GP64()
	s.firstLane(s.reduce(lanes, s.lesser), least)
	return least
}

func (s *seated) answer(result reg.GPVirtual) {
	s.Store(result, s.ReturnIndex(0))
	s.VZEROUPPER()
	s.RET()
}

// seatedVisit makes a child's frame from its parent's, and judges the child.
//
//	for each seat:
//		if its bit is set in delayed: T_est = max(T_est, finish)
//		for each further delay:
//			if its bit is set in that delay's row: T_est = max(T_est, the delay's time)
//		write T_est to the child's frame
//	if any T_est is past its latest start: return -1
//	return the least key
func (g *generator) seatedVisit() {
	s, child, finishTime := g.seatedPass("visit")
	g.ADDQ(s.starts, child)
	delayed, latest := g.load64(listField(s.view, "delayed")), g.load64(s.get("latest"))
	firstDelay, endDelay := g.load64(listField(s.view, "delays")), g.load64(listField(s.view, "delays").Offset(8))
	const delaySizeBits = 4
	g.SHLQ(op.U8(delaySizeBits), endDelay)
	g.ADDQ(firstDelay, endDelay)
	finish, least, late := g.spreadRegister(finishTime), g.greatest(), g.zero()
	s.eachBlock(func(starts []reg.VecVirtual) {
		s.raiseBlock(delayed, finish, starts)
		g.CMPQ(firstDelay, endDelay)
		g.JEQ(to("judge"))
		delay := g.load64(firstDelay)
		g.Label("delay")
		row := g.load64(field(delay, "delay_row"))
		g.ADDQ(listField(s.view, "waiters"), row)
		s.raiseBlock(row, g.spread(field(delay, "delay_until")), starts)
		g.ADDQ(op.U8(1<<delaySizeBits), delay)
		g.CMPQ(delay, endDelay)
		g.JNE(to("delay"))

		g.Label("judge")
		for v, start := range starts {
			g.move(start, s.cell(child, v))
			slack := g.load(s.cell(latest, v))
			g.subtract(start, slack, slack)
			g.or(slack, late, late)
			g.lesser(least, s.key(start, v), least)
		}
	})
	g.testSigns(late)
	g.JNZ(to("late"))
	s.answer(s.least(least))
	g.Label("late")
	s.answer(g.load64(op.I32(-1)))
}

// raiseBlock raises to floor the starts of the seats whose bits are set in a row.
func (s *seated) raiseBlock(row reg.Register, floor reg.VecVirtual, starts []reg.VecVirtual) {
	waiting := s.selection(at(row, 0).Idx(s.block, 4))
	for v, start := range starts {
		s.raiseSelected(waiting, v, floor, start)
	}
}

// seatedNext finds a vertex's next candidate.
//
//	return the least key that is at least floor
func (g *generator) seatedNext() {
	s, floorKey, _ := g.seatedPass("next")
	floor, least := g.spreadRegister(floorKey), g.greatest()
	s.eachBlock(func(starts []reg.VecVirtual) {
		for v, start := range starts {
			key := s.key(start, v)
			g.subtractFloor(floor, key)
			g.lesser(least, key, least)
		}
	})
	above := s.least(least)
	g.ADDQ(floorKey, above)
	s.answer(above)
}

// seatedTie breaks a tie, where a key is H alone because the rank does not fit beside it.
//
//	among the seats whose key is h, return the least rank that is at least floor
//	if there is none: return a number above every rank
func (g *generator) seatedTie() {
	s, hKey, floorRank := g.seatedPass("tie")
	ranks := g.load64(s.get("ranks"))
	h, floor, least := g.spreadRegister(hKey), g.spreadRegister(floorRank), g.greatest()
	s.eachBlock(func(starts []reg.VecVirtual) {
		for v, start := range starts {
			rank := g.load(s.cell(ranks, v))
			g.subtractFloor(floor, rank)
			g.lowerWhereEqual(s.key(start, v), h, rank, least)
		}
	})
	above := s.least(least)
	g.ADDQ(floorRank, above)
	s.answer(above)
}

// mergeRows finds the seats that a task delays, 128 at a time.
//
//	delayed = the exclusive waiters in the first row
//	for each use:
//		delayed |= the exclusive waiters in its resource's row
//		if the use is exclusive: delayed |= the shared waiters too
//
// A shift drops the shared waiters, who are in the high half of each cell.
func (g *generator) mergeRows() {
	args := g.function("mergeRows", "func(view, uses *byte, count, first, blocks int)", "view", "uses", "count", "first", "blocks")
	view, uses, count, first, blocks := args[0], args[1], args[2], args[3], args[4]
	get := func(name string) op.Mem { return listField(view, name) }
	waiters, delayed := g.load64(get("waiters")), g.load64(get("delayed"))
	rowMask, rowCells := g.load64(get("rowMask")), g.load64(get("rowCells"))

	g.Label("cells")
	merged, i := g.load(at(waiters, 0).Idx(first, 4)), g.load64(count)
	g.VPSLLD(op.U8(seatsPerBlock), merged, merged)
	g.Label("use")
	g.DECQ(i)
	g.JS(to("merged"))
	row, use := g.GP64(), at(uses, 0).Idx(i, 4)
	g.MOVL(use, row.As32())
	g.SHRL(op.U8(1), row.As32())
	g.ANDQ(rowMask, row)
	g.IMULQ(rowCells, row)
	drop, cells := g.broadcast(use), g.load(at(waiters, 0).Idx(row, 4))
	g.VPSLLD(op.U8(31), drop, drop)
	g.VPSRLD(op.U8(27), drop, drop) // 16 if the use is shared
	g.VPSLLVD(drop, cells, cells)
	g.VPOR(cells, merged, merged)
	g.JMP(to("use"))

	g.Label("merged")
	high := g.YMM()
	g.VPSRLD(op.U8(seatsPerBlock), merged, high)
	g.VPOR(high, merged, merged)
	g.move(merged, at(delayed, 0))
	g.ADDQ(op.U8(g.width()), waiters)
	g.ADDQ(op.U8(g.width()), delayed)
	g.SUBQ(op.U8(g.lanesPerVector()), blocks)
	g.JGT(to("cells"))
	g.VZEROUPPER()
	g.RET()
}
