package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A pass goes over a window of any size, which lies in memory, a block of seats at a
// time. The original and the seated kernels are built from passes. See seats.go in the
// package above for their data.
type pass struct {
	*generator
	columns op.Mem       // a seatColumns
	starts  op.Mem       // the frame's T_est
	seats   reg.Register // how many there are

	seat       reg.GPVirtual // the first in the current block
	bases      reg.GPVirtual
	keep, flip reg.VecVirtual
}

const seatsPerBlock = 16

func (g *generator) newPass(columns, starts op.Mem, seats reg.Register) *pass {
	p := &pass{generator: g, columns: columns, starts: starts, seats: seats, seat: g.GP64()}
	p.bases = g.load64(p.get("bases"))
	p.keep = g.spread(p.get("keep"))
	p.flip = g.spread(p.get("flip"))
	return p
}

func (p *pass) get(name string) op.Mem { return inner(p.columns, "seatColumns_"+name) }

// cell addresses vector number v of the current block, in a column.
func (p *pass) cell(column op.Mem, v int) op.Mem { return p.lane(column.Offset(p.width()*v), p.seat) }

// eachBlock runs body on the T_est of each block of seats.
func (p *pass) eachBlock(body func(starts []reg.VecVirtual)) {
	loop := p.newLabel("block")
	p.XORL(p.seat.As32(), p.seat.As32())
	p.Label(loop)
	var starts []reg.VecVirtual
	for v := range seatsPerBlock / p.lanesPerVector() {
		starts = append(starts, p.load(p.cell(p.starts, v)))
	}
	body(starts)
	p.ADDQ(op.U8(seatsPerBlock), p.seat)
	p.CMPQ(p.seat, p.seats)
	p.JLT(to(loop))
}

// key turns T_est into the key, in the same register: base + ((T_est & keep) ^ flip).
func (p *pass) key(start reg.VecVirtual, v int) reg.VecVirtual {
	if p.evex {
		const andThenXor = 0x6a
		p.VPTERNLOGD(op.U8(andThenXor), p.flip, p.keep, start)
	} else {
		p.VPAND(p.keep, start, start)
		p.VPXOR(p.flip, start, start)
	}
	p.add(p.cell(at(p.bases, 0), v), start, start)
	return start
}

// judge makes a child's frame from its parent's.
//
//	for each block of seats:
//		let delay raise their T_est, and write them to the child's frame
//	return the least key, and a vector with a negative lane if any task is late
func (p *pass) judge(child op.Mem, delay func(starts []reg.VecVirtual)) (least, late reg.VecVirtual) {
	latest := at(p.load64(p.get("latest")), 0)
	least, late = p.greatest(), p.zero()
	p.eachBlock(func(starts []reg.VecVirtual) {
		delay(starts)
		for v, start := range starts {
			p.move(start, p.cell(child, v))
			slack := p.load(p.cell(latest, v))
			p.subtract(start, slack, slack)
			p.or(slack, late, late)
			p.lesser(least, p.key(start, v), least)
		}
	})
	return least, late
}

// leastFrom returns the least number that is at least floorNumber. For each vector of
// seats, lower is given T_est and must lower least to the numbers, less the floor.
func (p *pass) leastFrom(floorNumber reg.GPVirtual, lower func(v int, start, floor, least reg.VecVirtual)) reg.GPVirtual {
	floor, least := p.spreadRegister(floorNumber), p.greatest()
	p.eachBlock(func(starts []reg.VecVirtual) {
		for v, start := range starts {
			lower(v, start, floor, least)
		}
	})
	above := p.leastLane(least)
	p.ADDQ(floorNumber, above)
	return above
}

// nextKey returns the least key that is at least floorKey.
func (p *pass) nextKey(floorKey reg.GPVirtual) reg.GPVirtual {
	return p.leastFrom(floorKey, func(v int, start, floor, least reg.VecVirtual) {
		key := p.key(start, v)
		p.subtractFloor(floor, key)
		p.lesser(least, key, least)
	})
}
