package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Where tasks have a choice of processor, a frame ends with 64 bits for each
// processor: its EAT above its number, so that the least is the one to take.

// eachProcessor loops over the processors from first, which must exist, and
// below limit.
func (t *step) eachProcessor(first, limit int, body func(processor reg.GPVirtual)) {
	processor, loop, done := t.load64(op.U32(first)), t.newLabel("processor"), t.newLabel("done")
	t.Label(loop)
	body(processor)
	t.INCQ(processor)
	if limit < maxProcessors {
		t.CMPQ(processor, op.U8(limit))
		t.JE(to(done))
	}
	t.CMPQ(processor, t.plan("processors"))
	t.JLT(to(loop))
	t.Label(done)
}

const maxProcessors = 64

// numberBits returns how far up an entry its EAT lies.
func (t *step) numberBits() op.U8 { return byWidth[op.U8](t.generator, 32, 6) }

func (t *step) processorTimes(frame reg.Register) op.Mem {
	times := t.load64(t.plan("processorTimes"))
	t.ADDQ(frame, times)
	return at(times, 0)
}

func (t *step) keepLesser(value, least reg.Register) {
	t.CMPQ(value, least)
	t.CMOVQCS(value, least)
}

// takeProcessor gives the placed task its processor, and makes the rest wait for theirs.
func (t *step) takeProcessor() {
	t.CMPQ(t.plan("model"), op.U8(freeTasks))
	t.JE(to("anyProcessor"))
	t.slideBarred()
	t.JZ(to("anyProcessor"))
	t.takeEligible()
	t.waitForEligible()
	t.JMP(to("placed"))
	t.Label("anyProcessor")
	t.takeAny()
}

// slideBarred sets the zero flag if the placed task and all those in lanes may
// run anywhere.
func (t *step) slideBarred() {
	barred := t.broadcast(t.recordField(t.placed, "barred"))
	t.or(t.broadcast(t.recordField(t.placed, "barred").Offset(4)), barred, barred)
	for half := range 2 {
		from, to := t.column(t.frame, barredColumn+half, 0), t.column(t.child, barredColumn+half, 0)
		entering := t.recordField(t.entering, "barred").Offset(4 * half)
		t.slideColumn(from, to, entering, t.broadcast, func(_ int, lanes reg.VecVirtual) {
			t.or(lanes, barred, barred)
		})
	}
	if t.evex {
		some := t.K()
		t.VPTESTMD(barred, barred, some)
		t.KORTESTW(some, some)
	} else {
		t.VPTEST(barred, barred)
	}
}

func (t *step) takeAny() {
	t.Comment("The next free processor is this one or the runner-up, and neither waits for the choice.")
	least, second := t.load64(op.I32(-1)), t.load64(op.I32(-1))
	from, times := t.processorTimes(t.frame), t.processorTimes(t.child)
	t.eachProcessor(0, maxProcessors, func(processor reg.GPVirtual) {
		entry, loser := t.load64(from.Idx(processor, 8)), t.load64(least)
		t.MOVQ(entry, times.Idx(processor, 8))
		t.keepLesser(entry, least)
		t.CMOVQCC(entry, loser)
		t.keepLesser(loser, second)
	})
	t.occupy(least, times)
	t.SHRQ(t.numberBits(), second)
	floor := t.spreadRegister(second)
	t.lesser(t.finish, floor, floor)
	for _, start := range t.start {
		t.later(floor, start, start)
	}
}

func (t *step) takeEligible() {
	t.Comment("Take the eligible processor that is free first.")
	barred, least := t.load64(t.recordField(t.placed, "barred")), t.load64(op.I32(-1))
	from, times := t.processorTimes(t.frame), t.processorTimes(t.child)
	t.eachProcessor(0, maxProcessors, func(processor reg.GPVirtual) {
		entry, never := t.load64(from.Idx(processor, 8)), t.load64(barred)
		t.MOVQ(entry, times.Idx(processor, 8))
		t.SARQ(op.U8(63), never)
		t.ORQ(never, entry)
		t.keepLesser(entry, least)
		t.ADDQ(barred, barred)
	})
	t.occupy(least, times)
}

// occupy keeps the processor whose entry is least until the finish.
func (t *step) occupy(least reg.GPVirtual, times op.Mem) {
	t.ANDL(op.U8(maxProcessors-1), least.As32())
	t.MOVQ(least, at(t.placement(t.depth), placementProcessor-placementSize)) // the depth is already the child's
	entry := t.GP64()
	t.firstLane(t.finish.AsX(), entry)
	t.SHLQ(t.numberBits(), entry)
	t.ORQ(least, entry)
	t.MOVQ(entry, times.Idx(least, 8))
}

func (t *step) waitForEligible() {
	times := t.processorTimes(t.child)
	t.Comment("Each task waits for the first free processor that is not barred to it.")
	for v, start := range t.start {
		floor, enough := t.greatest(), t.newLabel("enough")
		t.lowerToEligible(times, 0, t.load(t.column(t.child, barredColumn+1, v)), floor)
		t.CMPQ(t.plan("processors"), op.U8(32))
		t.JLE(to(enough))
		t.lowerToEligible(times, 32, t.load(t.column(t.child, barredColumn, v)), floor)
		t.Label(enough)
		if t.wide {
			t.VPSRLQ(t.numberBits(), floor, floor)
		}
		t.later(floor, start, start)
	}
}

// lowerToEligible lowers floor to the EAT of each of 32 processors, in the lanes
// to which it is not barred. A wide lane takes the whole entry.
func (t *step) lowerToEligible(times op.Mem, first int, barred, floor reg.VecVirtual) {
	t.eachProcessor(first, first+32, func(processor reg.GPVirtual) {
		time := t.vector()
		t.VPSRAD(op.U8(31), barred, time)
		t.or(t.spread(byWidth(t.generator, times.Offset(4), times).Idx(processor, 8)), time, time)
		t.lesser(floor, time, floor)
		t.VPADDD(barred, barred, barred)
	})
}
