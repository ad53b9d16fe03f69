package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// original generates the search whose window holds every remaining task. See
// original.go in the package above for its data.
//
//	judge:
//		in each seat that waits for a slot just raised: T_est = max(T_est, finish)
//		charge for the window, or pause
//		if any T_est is past its latest start: go to backtrack
//		choose the task with the least key
//	place:
//		write the placement, and give the task's seat to the last in the window
//		go to judge
//	backtrack:
//		step back to the nearest frame that has a candidate left, or stop
//		give each task that was placed since then its seat again
//		choose the task with the least key above that frame's last choice
//		go to place
type original struct {
	*ring
	child          reg.GPVirtual
	raises, finish reg.VecVirtual // of the task just placed
}

func (o *original) get(name string) op.Mem { return field(o.state, "originalState_"+name) }

// column returns the address of one of the seatColumns.
func (o *original) column(name string) op.Mem {
	return at(o.load64(inner(o.get("columns"), "seatColumns_"+name)), 0)
}

func starts(frame reg.Register) op.Mem { return field(frame, "frameHeader__size") }

// pass begins a pass over the current frame, for the tasks that remain.
func (o *original) pass() *pass {
	remaining := o.load64(o.ringField("n"))
	o.SUBQ(o.depth, remaining)
	return o.newPass(o.get("columns"), starts(o.frame), remaining)
}

func (g *generator) original() {
	o := original{ring: g.ringKernel("original"), child: g.GP64(), raises: g.zero(), finish: g.zero()}
	o.locate(o.depth, o.frame)
	g.MOVQ(o.frame, o.child)

	g.Label("judge")
	o.judge()
	g.Label("place")
	o.place()
	g.JMP(to("judge"))
	g.Label("backtrack")
	o.backtrack()
	g.JMP(to("place"))
	o.exits()
}

func (o *original) judge() {
	p, waits := o.pass(), at(o.load64(o.get("waits")), 0)
	least, late := p.judge(starts(o.child), func(starts []reg.VecVirtual) {
		for v, start := range starts {
			o.raiseWhereShared(o.load(p.cell(waits, v)), o.raises, o.finish, start)
		}
	})
	o.MOVQ(o.child, o.frame)
	o.charge()
	o.testSigns(late)
	o.JNZ(to("backtrack"))
	o.MOVQ(o.leastLane(least), o.choice)
}

// A departure is a task that leaves the window, and the seats that change.
type departure struct{ rank, record, seat, last reg.GPVirtual }

func (d departure) field(name string) op.Mem { return field(d.record, "originalRecord_"+name) }

func (d departure) time(name string) op.Mem { return inner(d.field("times"), "scaledTimes_"+name) }

func (o *original) departure(key op.Op, depth reg.Register) departure {
	d := departure{rank: o.load64(key), record: o.GP64(), seat: o.GP64(), last: o.load64(o.ringField("n"))}
	o.ANDQ(o.get("rankMask"), d.rank)
	o.MOVL(o.seatOf(d.rank), d.seat.As32())
	o.MOVQ(d.rank, d.record)
	o.IMULQ(o.get("recordSize"), d.record)
	o.ADDQ(o.get("records"), d.record)
	o.SUBQ(depth, d.last)
	o.DECQ(d.last)
	return d
}

func (o *original) seatOf(rank reg.Register) op.Mem {
	return at(o.load64(o.get("seatOf")), 0).Idx(rank, 4)
}

// shuffle copies a lane of a column to another, and then fills the first from memory.
func (o *original) shuffle(column op.Mem, from, to reg.Register, filling op.Mem) {
	value := o.GP64()
	o.loadLane(o.lane(column, from), value)
	o.storeLane(value, o.lane(column, to))
	o.loadLane(filling, value)
	o.storeLane(value, o.lane(column, from))
}

// moveRank notes that the task in one seat has moved to another.
func (o *original) moveRank(from, to reg.GPVirtual) {
	ranks, rank := o.column("ranks"), o.GP64()
	o.loadLane(o.lane(ranks, from), rank)
	o.storeLane(rank, o.lane(ranks, to))
	o.MOVL(to.As32(), o.seatOf(rank))
}

func (o *original) place() {
	d := o.departure(o.choice, o.depth)
	start := o.lane(starts(o.frame), d.seat)
	o.add(o.spread(d.time("duration")), o.spread(start), o.finish)
	o.move(o.spread(d.field("raises")), o.raises)

	o.Comment("Write the placement.")
	out, value := o.placement(o.depth), o.GP64()
	o.MOVL(d.field("task"), value.As32())
	o.MOVQ(value, at(out, placementTask))
	o.MOVL(d.field("processor"), value.As32())
	o.MOVQ(value, at(out, placementProcessor))
	o.loadLane(start, value)
	o.MOVQ(value, at(out, placementStart))

	o.Comment("The last task takes the seat, and leaves its own empty.")
	zero, never := o.ramp, o.get("never")
	o.shuffle(starts(o.frame), d.last, d.seat, zero)
	o.shuffle(at(o.load64(o.get("waits")), 0), d.last, d.seat, zero)
	o.shuffle(o.column("latest"), d.last, d.seat, never)
	o.shuffle(o.column("bases"), d.last, d.seat, never)
	o.moveRank(d.last, d.seat)
	o.push()
	o.locate(o.depth, o.child)
}

func (o *original) backtrack() {
	undone := o.load64(o.depth)
	o.pop()

	o.Label("undo")
	o.DECQ(undone)
	o.locate(undone, o.child)
	d := o.departure(field(o.child, "frameHeader_choice"), undone)
	o.shuffle(starts(o.child), d.seat, d.last, at(o.placement(undone), placementStart))
	o.shuffle(at(o.load64(o.get("waits")), 0), d.seat, d.last, d.field("waits"))
	o.shuffle(o.column("latest"), d.seat, d.last, d.time("latest"))
	o.shuffle(o.column("bases"), d.seat, d.last, d.time("base"))
	o.moveRank(d.seat, d.last)
	o.storeLane(d.rank, o.lane(o.column("ranks"), d.seat))
	o.CMPQ(undone, o.depth)
	o.JNE(to("undo"))

	floor := o.load64(field(o.frame, "frameHeader_choice"))
	o.INCQ(floor)
	o.MOVQ(o.pass().nextKey(floor), o.choice)
}
