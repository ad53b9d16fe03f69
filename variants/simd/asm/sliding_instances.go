package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Where a resource has several instances, each word of slots has a row of EATs for
// each instance, after the row that holds the least of them.
const maxInstances = 4

// exclusiveSlots has the bit of the first of each resource's two slots.
const exclusiveSlots = 0x5555_5555

// leastRow is the number of the row that comes before those of the instances.
const leastRow = -1

// row addresses vector number v in the row of an instance.
func (t *step) row(frame, cursor reg.Register, instance, v int) op.Mem {
	return at(frame, (1+instance)*slotsPerWord*t.laneBytes()+t.width()*v).Idx(cursor, 1)
}

func (t *step) eachWordOfInstances(body func(word, cursor reg.GPVirtual)) {
	t.eachWord(t.plan("eats"), (1+maxInstances)*slotsPerWord*t.laneBytes(), body)
}

// holdInstances writes the child's EATs, and returns in lane 0 the entering task's
// T_est at the parent.
//
//	for each slot that the placed task waits for:
//		take the lowest instance whose EAT is the least
//		raise that instance's EATs to the finish
//	for each slot: least = the minimum over the instances
//	note the slots whose least is now the finish, and the others whose least has risen
func (t *step) holdInstances() reg.VecVirtual {
	start := t.spread(t.recordField(t.entering, "arrival"))
	t.eachWordOfInstances(func(word, cursor reg.GPVirtual) {
		t.chooseInstances(word, cursor)
		waitsWord, _ := t.masks(t.entering, word)
		atFinish, unchanged := t.GP32(), t.GP32()
		for v := range slotsPerWord / t.lanesPerVector() {
			was := t.load(t.row(t.frame, cursor, leastRow, v))
			t.raiseSelected(t.selection(waitsWord), v, was, start)
			least := t.raiseInstances(cursor, v)
			t.move(least, t.row(t.child, cursor, leastRow, v))
			t.noteEqual(least, t.finish, v, atFinish)
			t.noteEqual(least, was, v, unchanged)
		}
		t.MOVL(atFinish, t.get("atFinish").Idx(word, 4))
		t.ORL(atFinish, unchanged)
		t.NOTL(unchanged)
		t.MOVL(unchanged, t.get("risen").Idx(word, 4))
	})
	t.reduce(start, t.later)
	return start
}

// chooseInstances notes the slots that the placed task raises in each instance. It also
// records the instance that it takes of each resource, in the two bits of that resource's slots.
func (t *step) chooseInstances(word, cursor reg.GPVirtual) {
	waits, raises := t.masks(t.placed, word)
	pending, numbers := t.GP32(), t.GP32()
	t.MOVL(waits, pending)
	t.XORL(numbers, numbers)
	for instance := range maxInstances {
		taken := pending
		if instance < maxInstances-1 {
			taken = t.GP32()
			for v := range slotsPerWord / t.lanesPerVector() {
				t.noteEqual(t.load(t.row(t.frame, cursor, instance, v)), t.row(t.frame, cursor, leastRow, v), v, taken)
			}
			t.ANDL(pending, taken)
			t.XORL(taken, pending)
			t.ADDL(t.resourcesOf(pending), numbers)
		}
		const bothSlots = 3
		raised := t.resourcesOf(taken)
		t.IMUL3L(op.U8(bothSlots), raised, raised)
		t.ANDL(raises, raised)
		t.MOVL(raised, t.get("raised").Offset(4*instance))
	}
	place := t.load64(t.depth)
	t.IMULQ(t.plan("words"), place)
	t.ADDQ(word, place)
	t.SHLQ(op.U8(2), place)
	t.ADDQ(t.get("taken"), place)
	t.MOVL(numbers, at(place, 0))
}

// resourcesOf returns the exclusive slot of each resource that has either slot in a mask.
func (t *step) resourcesOf(slots reg.GPVirtual) reg.GPVirtual {
	resources := t.GP32()
	t.RORXL(op.U8(1), slots, resources)
	t.ORL(slots, resources)
	t.ANDL(op.U32(exclusiveSlots), resources)
	return resources
}

// raiseInstances writes vector number v of each instance's row, and returns their minimum.
func (t *step) raiseInstances(cursor reg.GPVirtual, v int) (least reg.VecVirtual) {
	for instance := range maxInstances {
		times := t.load(t.row(t.frame, cursor, instance, v))
		t.raiseSelected(t.selection(t.get("raised").Offset(4*instance)), v, t.finish, times)
		t.move(times, t.row(t.child, cursor, instance, v))
		if least == nil {
			least = times
		} else {
			t.lesser(least, times, least)
		}
	}
	return least
}

// waitForInstances covers the slots where another instance is now the first to be free.
//
//	for each slot whose least EAT has risen, but not to the finish:
//		in each lane that waits for it: T_est = max(T_est, that EAT)
func (t *step) waitForInstances() {
	t.eachWordOfInstances(func(word, cursor reg.GPVirtual) {
		risen, slot, waits := t.GP64(), t.GP64(), t.GP64()
		loop, done := t.newLabel("risen"), t.newLabel("done")
		t.IMUL3Q(op.U32(t.laneBytes()*t.lanes), word, waits)
		t.ADDQ(t.child, waits)
		t.MOVL(t.get("risen").Idx(word, 4), risen.As32())
		t.TESTQ(risen, risen)
		t.JZ(to(done))
		t.Label(loop)
		t.TZCNTQ(risen, slot)
		eat := t.spread(t.lane(at(t.address(t.row(t.child, cursor, leastRow, 0)), 0), slot))
		bit := t.broadcast(at(t.address(t.slotBits), 0).Idx(slot, 4))
		for v, start := range t.start {
			t.raiseWhereShared(t.load(t.column(waits, waitsColumn, v)), bit, eat, start)
		}
		t.BLSRQ(risen, risen)
		t.JNZ(to(loop))
		t.Label(done)
	})
}
