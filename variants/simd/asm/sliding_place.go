package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A step makes the child's frame from its parent's.
type step struct {
	*sliding
	child            reg.GPVirtual
	placed, entering reg.GPVirtual // records
	finish           reg.VecVirtual
	gap              gap
}

// The values of Go's model type.
const (
	pinnedTasks = iota
	freeTasks
)

func (s *sliding) place() {
	t := step{sliding: s, child: s.GP64(), placed: s.GP64()}
	lane := s.load64(s.choice)
	s.ANDL(op.U8(s.lanes-1), lane.As32())
	s.MOVL(s.lane(s.column(s.frame, recordColumn, 0), lane), t.placed.As32())
	s.ADDQ(s.plan("records"), t.placed)
	start := s.lane(s.column(s.frame, startColumn, 0), lane)
	t.finish = s.spread(start)
	s.add(s.spread(t.recordField(t.placed, "duration")), t.finish, t.finish)

	s.Comment("Write the placement.")
	out, value := s.placement(s.depth), s.GP64()
	s.MOVL(t.recordField(t.placed, "task"), value.As32())
	s.MOVQ(value, at(out, placementTask))
	s.MOVL(t.recordField(t.placed, "barred"), value.As32())
	s.MOVQ(value, at(out, placementProcessor))
	s.loadLane(start, value)
	s.ADDQ(s.plan("origin"), value)
	s.MOVQ(value, at(out, placementStart))

	t.entering = s.address(at(s.depth, s.lanes))
	s.IMULQ(s.plan("recordSize"), t.entering)
	s.ADDQ(s.plan("records"), t.entering)
	s.push()
	s.locate(s.depth, t.child)
	t.gap = s.gap(lane, len(s.start))

	s.CMPB(s.plan("instances"), op.U8(0))
	s.JNE(to("instances"))
	t.slideStarts(t.raiseEATs())
	t.slideWaits(func(word reg.Register) op.Mem {
		_, raises := t.masks(t.placed, word)
		return raises
	})
	s.Label("raised")
	s.Comment("Slide the other columns.")
	t.slide(latestColumn, t.recordField(t.entering, "latest"), s.spread)
	t.slide(baseColumn, t.recordField(t.entering, "base"), s.spread)
	t.slide(recordColumn, t.recordField(t.entering, "offset"), s.broadcast)
	s.CMPQ(s.plan("model"), op.U8(pinnedTasks))
	s.JE(to("placed"))
	t.takeProcessor()
	s.Label("placed")
	for v, start := range s.start {
		s.move(start, s.column(t.child, startColumn, v))
	}
	s.MOVQ(t.child, s.frame)
	s.JMP(to("visit"))

	s.Label("instances")
	t.slideStarts(t.holdInstances())
	t.slideWaits(func(word reg.Register) op.Mem { return t.get("atFinish").Idx(word, 4) })
	t.waitForInstances()
	s.JMP(to("raised"))
}

// eachWord loops over the words of the masks. It gives body the word's number,
// and a cursor that starts at from and moves by stride.
func (t *step) eachWord(from op.Op, stride int, body func(word, cursor reg.GPVirtual)) {
	word, cursor, loop := t.GP64(), t.load64(from), t.newLabel("word")
	t.XORQ(word, word)
	t.Label(loop)
	body(word, cursor)
	t.ADDQ(op.U32(stride), cursor)
	t.INCQ(word)
	t.CMPQ(word, t.plan("words"))
	t.JLT(to(loop))
}

// masks addresses a word of a record's waits, and of its raises.
func (t *step) masks(record, word reg.Register) (waits, raises op.Mem) {
	waits = t.recordField(record, "_size").Idx(word, 8)
	return waits, waits.Offset(4)
}

// raiseEATs writes the child's EATs, and returns in lane 0 the entering task's
// T_est at the parent. That does not wait for the choice to be known.
func (t *step) raiseEATs() reg.VecVirtual {
	t.Comment("Only a task that enters reads the EATs, so skip them once all have.")
	start := t.spread(t.recordField(t.entering, "arrival"))
	t.CMPQ(t.address(at(t.depth, t.lanes)), t.ringField("n"))
	t.JGT(to("allEntered"))
	t.eachWord(t.plan("eats"), t.laneBytes()*slotsPerWord, func(word, cursor reg.GPVirtual) {
		waitsWord, _ := t.masks(t.entering, word)
		_, raisesWord := t.masks(t.placed, word)
		waits, raises := t.selection(waitsWord), t.selection(raisesWord)
		for v := range slotsPerWord / t.lanesPerVector() {
			times := t.load(at(t.frame, t.width()*v).Idx(cursor, 1))
			t.raiseSelected(waits, v, times, start)
			t.raiseSelected(raises, v, t.finish, times)
			t.move(times, at(t.child, t.width()*v).Idx(cursor, 1))
		}
	})
	t.reduce(start, t.later)
	t.Label("allEntered")
	return start
}

func (t *step) slideStarts(entering reg.VecVirtual) {
	for v, start := range t.start {
		next := entering
		if v+1 < len(t.start) {
			next = t.start[v+1]
		}
		t.closeGap(t.gap, v, start, next)
	}
}

// slideWaits is told where to find a word of the slots whose EAT is now the finish.
func (t *step) slideWaits(atFinish func(word reg.Register) op.Mem) {
	t.Comment("Each task that waits for a slot just raised now waits for the finish.")
	t.eachWord(op.U32(0), t.laneBytes()*t.lanes, func(word, cursor reg.GPVirtual) {
		entering, _ := t.masks(t.entering, word)
		raises := t.broadcast(atFinish(word))
		column := func(frame reg.Register) op.Mem { return t.column(frame, waitsColumn, 0).Idx(cursor, 1) }
		t.slideColumn(column(t.frame), column(t.child), entering, t.broadcast, func(v int, waits reg.VecVirtual) {
			t.raiseWhereShared(waits, raises, t.finish, t.start[v])
		})
	})
}

// A filler puts a field of a record in every lane.
type filler func(op.Op) reg.VecVirtual

func (t *step) slide(column int, entering op.Mem, fill filler) {
	from, to := t.column(t.frame, column, 0), t.column(t.child, column, 0)
	t.slideColumn(from, to, entering, fill, func(int, reg.VecVirtual) {})
}

// slideColumn copies a column without the placed task and with the entering one,
// and shows each new vector to use.
func (t *step) slideColumn(from, to, entering op.Mem, fill filler, use func(v int, lanes reg.VecVirtual)) {
	this := t.load(from)
	for v := range t.start {
		var next reg.VecVirtual
		if v+1 < len(t.start) {
			next = t.load(from.Offset(t.width() * (v + 1)))
		} else {
			next = fill(entering)
		}
		t.closeGap(t.gap, v, this, next)
		t.move(this, to.Offset(t.width()*v))
		use(v, this)
		this = next
	}
}
