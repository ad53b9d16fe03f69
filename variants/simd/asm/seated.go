package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// seated generates the passes that the seated kernel calls from Go. See seated_window.go
// in the package above for their data.
type seated struct {
	*pass
	view reg.Register
}

// seatedPass begins a function whose arguments are a view, a frame, a count of seats and two more.
func (g *generator) seatedPass(name string) (s *seated, a, b reg.GPVirtual) {
	const signature = "func(view, starts *byte, seats, a, b int64) int64"
	args := g.function(name+g.laneName()+g.isa(), signature, "view", "starts", "seats", "a", "b")
	s = &seated{g.newPass(field(args[0], "windowView_columns"), at(args[1], 0), args[2]), args[0]}
	return s, args[3].(reg.GPVirtual), args[4].(reg.GPVirtual)
}

// list addresses a field of the view's waiting list.
func (s *seated) list(name string) op.Mem {
	return field(s.view, "windowView_ledger+ledger_waitingList+waitingList_"+name)
}

// cellSize is the bytes in a cell of the waiting list.
const cellSize = seatsPerBlock / 8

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
	firstDelay, endDelay := g.load64(s.list("delays")), g.load64(s.list("delays").Offset(8))
	const delaySizeBits = 4
	g.SHLQ(op.U8(delaySizeBits), endDelay)
	g.ADDQ(firstDelay, endDelay)
	delayed, waiters := g.load64(s.list("delayed")), g.load64(s.list("waiters"))
	finish := g.spreadRegister(finishTime)
	least, late := s.judge(at(child, 0), func(starts []reg.VecVirtual) {
		s.raiseBlock(at(delayed, 0), finish, starts)
		g.CMPQ(firstDelay, endDelay)
		g.JEQ(to("delayed"))
		delay := g.load64(firstDelay)
		g.Label("delay")
		row := g.load64(field(delay, "delay_row"))
		s.raiseBlock(at(waiters, 0).Idx(row, cellSize), g.spread(field(delay, "delay_until")), starts)
		g.ADDQ(op.U8(1<<delaySizeBits), delay)
		g.CMPQ(delay, endDelay)
		g.JNE(to("delay"))
		g.Label("delayed")
		g.ADDQ(op.U8(cellSize), delayed)
		g.ADDQ(op.U8(cellSize), waiters)
	})
	g.testSigns(late)
	g.JNZ(to("late"))
	s.answer(g.leastLane(least))
	g.Label("late")
	s.answer(g.load64(op.I32(-1)))
}

// raiseBlock raises to floor the starts of the seats whose bits are set in a cell.
func (s *seated) raiseBlock(cell op.Mem, floor reg.VecVirtual, starts []reg.VecVirtual) {
	waiting := s.shortSelection(cell)
	for v, start := range starts {
		s.raiseSelected(waiting, v, floor, start)
	}
}

// seatedNext finds a vertex's next candidate.
//
//	return the least key that is at least floor
func (g *generator) seatedNext() {
	s, floorKey, _ := g.seatedPass("next")
	s.answer(s.nextKey(floorKey))
}

// seatedTie breaks a tie, where a key is H alone because the rank does not fit beside it.
//
//	among the seats whose key is h, return the least rank that is at least floor
//	if there is none: return a number above every rank
func (g *generator) seatedTie() {
	s, hKey, floorRank := g.seatedPass("tie")
	ranks, h := at(g.load64(s.get("ranks")), 0), g.spreadRegister(hKey)
	s.answer(s.leastFrom(floorRank, func(v int, start, floor, least reg.VecVirtual) {
		rank := g.load(s.cell(ranks, v))
		g.subtractFloor(floor, rank)
		g.lowerWhereEqual(s.key(start, v), h, rank, least)
	}))
}

// mergeRows finds the seats that a task delays, 256 at a time.
//
//	delayed = the first row
//	for each use:
//		delayed |= its resource's exclusive row, and the row of the other mode
func (g *generator) mergeRows() {
	args := g.function("mergeRows", "func(list, uses *byte, count, first, blocks int)", "list", "uses", "count", "first", "blocks")
	list, uses, count, first, blocks := args[0], args[1], args[2], args[3], args[4]
	get := func(name string) op.Mem { return field(list, "waitingList_"+name) }
	waiters, delayed := g.load64(get("waiters")), g.load64(get("delayed"))

	g.Label("cells")
	merged, i := g.load(at(waiters, 0).Idx(first, cellSize)), g.load64(count)
	g.Label("use")
	g.DECQ(i)
	g.JS(to("merged"))
	otherMode := g.GP64()
	g.MOVL(at(uses, 0).Idx(i, 4), otherMode.As32())
	g.ANDL(get("rowMask"), otherMode.As32())
	g.XORQ(op.U8(1), otherMode)
	exclusive := g.load64(otherMode)
	g.ANDQ(op.I8(-2), exclusive)
	for _, row := range []reg.Register{otherMode, exclusive} {
		g.IMULQ(get("rowCells"), row)
		g.VPOR(at(waiters, 0).Idx(row, cellSize), merged, merged)
	}
	g.JMP(to("use"))

	g.Label("merged")
	g.move(merged, at(delayed, 0))
	g.ADDQ(op.U8(g.width()), waiters)
	g.ADDQ(op.U8(g.width()), delayed)
	g.SUBQ(op.U8(g.width()/cellSize), blocks)
	g.JGT(to("cells"))
	g.VZEROUPPER()
	g.RET()
}
