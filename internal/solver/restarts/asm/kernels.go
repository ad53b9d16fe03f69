package main

import (
	op "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These repeat constants of package restarts, since avo takes only numbers as operands.
// Its tests fail if the two disagree.
const (
	tasksPerFact  = 16
	factsPerFetch = 8
	allOnes       = 0xffff
	lastTick      = 0x5fff
	fadeShift     = 7
)

// choose emits:
//
//	for each task j:
//		where the next bit of rivals is set:
//			earliest[j] = max(earliest[j], finish)
//			bias[j] += relief
//		key = earliest[j] + bias[j], saturating
//		least = min(least, key)
//		where key == least: task = j
func (g *generator) choose() {
	arguments := g.kernel("choose", "l", "task")
	l, task := arguments[0], arguments[1]
	earliestAt, biasAt := g.pointer(l, "lanes_earliest"), g.pointer(l, "lanes_bias")
	facts := g.pointer(l, "lanes_facts")
	rivalsAt := g.address(indexed(facts, "rivalsFact"))
	finish := g.loadRow(field(g.pointer(l, "lanes_latest"), "latest_finish"))
	relief := g.loadRow(indexed(facts, "reliefFact"))
	least, next := g.splatRow(op.U32(allOnes)), g.splatRow(op.U32(0))
	j, one := g.splat(op.U32(0)), g.splat(op.U32(1))
	left, count := g.length(l, "lanes_earliest"), g.GP64()

	nextFact := g.label("fact")
	rivals := g.loadRow(at(rivalsAt))
	g.MOVQ(op.U32(tasksPerFact), count)
	g.CMPQ(left, count)
	g.CMOVQLT(left, count)
	g.repeat("task", count, func() {
		for p, part := range g.parts() {
			isRival := g.negative(rivals[p])
			g.VPADDW(rivals[p], rivals[p], rivals[p])
			key := g.update(at(earliestAt).Offset(part), isRival, g.VPMAXUW, finish[p])
			g.VPADDUSW(g.update(at(biasAt).Offset(part), isRival, g.VPADDW, relief[p]), key, key)
			g.VPMINUW(key, least[p], least[p])
			g.replace(g.equal(key, least[p]), j, next[p])
		}
		g.VPADDW(one, j, j)
		g.nextRow(earliestAt, biasAt)
	})
	g.nextRow(rivalsAt)
	g.SUBQ(op.U8(tasksPerFact), left)
	g.JG(nextFact)

	for p, part := range g.parts() {
		g.move(next[p], at(task).Offset(part))
	}
	g.leave()
}

// place emits:
//
//	for each lane, with j its task:
//		start = earliest[j]
//		earliest[j] = ^start
//	for each eight facts:
//		load them from each lane's record, and transpose them into eight rows
//	finish = min(start + duration, lastTick)
func (g *generator) place() {
	arguments := g.kernel("place", "l", "task")
	l, task := arguments[0], arguments[1]
	taskOf := func(lane int) reg.GPVirtual {
		j := g.GP64()
		g.MOVWQZX(at(task).Offset(laneBytes*lane), j)
		return j
	}

	g.Comment("Note each lane's start")
	latest := g.pointer(l, "lanes_latest")
	earliest := g.pointer(l, "lanes_earliest")
	for first := 0; first < lanes; first += lanesPerBlock {
		starts := g.XMM()
		g.VPXOR(starts, starts, starts)
		for k := range lanesPerBlock {
			offset := taskOf(first + k)
			g.SHLQ(op.U8(rowShift), offset)
			cell := at(earliest).Idx(offset, 1).Offset(laneBytes * (first + k))
			g.VPINSRW(op.U8(k), cell, starts, starts)
			g.NOTW(cell)
		}
		g.VMOVDQU(starts, field(latest, "latest_start").Offset(laneBytes*first))
	}

	g.Comment("Fetch the records")
	records, factsAt := g.pointer(l, "lanes_records"), g.pointer(l, "lanes_facts")
	recordLength, left := g.length(l, "lanes_facts"), g.length(l, "lanes_facts")
	nextFetch := g.label("fetch")
	for _, part := range g.parts() {
		var byLane []reg.VecVirtual
		for i := range lanesPerBlock {
			byLane = append(byLane, g.blocks(func(block int) op.Mem {
				j := taskOf(part/laneBytes + lanesPerBlock*block + i)
				g.IMULQ(recordLength, j)
				return at(records).Idx(j, laneBytes)
			}))
		}
		for f, fact := range g.transpose(byLane) {
			g.move(fact, at(factsAt).Offset(rowBytes*f+part))
		}
	}
	g.ADDQ(op.U8(factsPerFetch*laneBytes), records)
	g.ADDQ(op.U32(factsPerFetch*rowBytes), factsAt)
	g.SUBQ(op.U8(factsPerFetch), left)
	g.JG(nextFetch)

	g.Comment("Work out the finishes")
	duration := indexed(g.pointer(l, "lanes_facts"), "durationFact")
	limit := g.splat(op.U32(lastTick))
	for _, part := range g.parts() {
		finish := g.load(field(latest, "latest_start").Offset(part))
		g.VPADDW(duration.Offset(part), finish, finish)
		g.VPMINUW(limit, finish, finish)
		g.move(finish, field(latest, "latest_finish").Offset(part))
	}
	g.leave()
}

// claim emits:
//
//	for each claim:
//		where wanted > 0, eligible != 0 and ownMode <= start:
//			wanted -= 1
//			otherMode = max(otherMode, finish)
//			exclusive = max(exclusive, finish)
func (g *generator) claim() {
	l := g.kernel("claim", "l")[0]
	latest, c := g.pointer(l, "lanes_latest"), g.pointer(l, "lanes_claims")
	start, finish := g.loadRow(field(latest, "latest_start")), g.loadRow(field(latest, "latest_finish"))
	one := g.splat(op.U32(1))
	g.repeat("claim", g.length(l, "lanes_claims"), func() {
		wantedAt, eligible := at(g.pointer(c, "claim_wanted")), at(g.pointer(c, "claim_eligible"))
		ownMode, otherMode := at(g.pointer(c, "claim_ownMode")), at(g.pointer(c, "claim_otherMode"))
		exclusive := at(g.pointer(c, "claim_exclusive"))
		for p, part := range g.parts() {
			// Subtraction stops at 0, so any wait clears the 1 of an eligible lane.
			wait := g.apply(g.VPSUBUSW, start[p], g.load(ownMode.Offset(part)))
			offered := g.apply(g.VPSUBUSW, wait, g.apply(g.VPMINUW, eligible.Offset(part), one))
			wanted := g.load(wantedAt.Offset(part))
			g.move(g.apply(g.VPSUBUSW, offered, wanted), wantedAt.Offset(part))
			taken := g.equal(one, g.apply(g.VPMINUW, offered, wanted))
			g.update(otherMode.Offset(part), taken, g.VPMAXUW, finish[p])
			g.update(exclusive.Offset(part), taken, g.VPMAXUW, finish[p])
		}
		g.LEAQ(field(c, "claim__size"), c)
	})
	g.leave()
}

// clamp emits:
//
//	for each clamp:
//		result = min(max(value, floor), ceiling)
func (g *generator) clamp() {
	l := g.kernel("clamp", "l")[0]
	c := g.pointer(l, "lanes_clamps")
	g.repeat("clamp", g.length(l, "lanes_clamps"), func() {
		value, floor := g.pointer(c, "clamp_value"), g.pointer(c, "clamp_floor")
		ceiling, result := g.pointer(c, "clamp_ceiling"), g.pointer(c, "clamp_result")
		for _, part := range g.parts() {
			v := g.load(at(value).Offset(part))
			g.VPMAXUW(at(floor).Offset(part), v, v)
			g.VPMINUW(at(ceiling).Offset(part), v, v)
			g.move(v, at(result).Offset(part))
		}
		g.LEAQ(field(c, "clamp__size"), c)
	})
	g.leave()
}

// blame emits:
//
//	for each task j:
//		roll the dice
//		lateness = max(0, ^earliest[j] - latestStart)
//		worst = max(worst, lateness)
//		total += lateness, saturating
//		urgency[j] -= urgency[j] >> fadeShift
//		where lateness > 0: urgency[j] += nudge * dice >> 16, saturating
//		earliest[j] = release
//		bias[j] = min(the task's bias + (deadline * deadlineShare >> 16), biasLimit)
//		bias[j] -= reach * urgency[j] >> 16
func (g *generator) blame() {
	l := g.kernel("blame", "l")[0]
	latest := g.pointer(l, "lanes_latest")
	reach := g.apply(g.VPBROADCASTW, field(l, "lanes_reach"))
	nudge := g.apply(g.VPBROADCASTW, field(l, "lanes_nudge"))
	zero, ones := g.splat(op.U32(0)), g.splat(op.U32(allOnes))
	for _, part := range g.parts() {
		terms := g.pointer(l, "lanes_terms")
		term := func(name string) reg.VecVirtual { return g.apply(g.VPBROADCASTW, field(terms, name)) }
		urgencyAt := g.pointer(l, "lanes_urgency")
		earliestAt, biasAt := g.pointer(l, "lanes_earliest"), g.pointer(l, "lanes_bias")
		dice := g.load(field(latest, "latest_dice").Offset(part))
		deadlineShare := g.load(op.NewDataAddr(op.Symbol{Name: "·deadlineShares"}, part))
		worst, total := g.apply(g.move, zero), g.apply(g.move, zero)
		g.repeat("task", g.length(l, "lanes_terms"), func() {
			g.xor(g.apply(g.VPSLLD, op.U8(13), dice), dice, dice)
			g.xor(g.apply(g.VPSRLD, op.U8(17), dice), dice, dice)
			g.xor(g.apply(g.VPSLLD, op.U8(5), dice), dice, dice)

			start := g.apply(g.xor, at(earliestAt).Offset(part), ones)
			lateness := g.apply(g.VPSUBUSW, term("terms_latestStart"), start)
			g.VPMAXUW(lateness, worst, worst)
			g.VPADDUSW(lateness, total, total)

			urgency := g.load(at(urgencyAt).Offset(part))
			g.VPSUBW(g.apply(g.VPSRLW, op.U8(fadeShift), urgency), urgency, urgency)
			push := g.apply(g.VPMULHUW, nudge, dice)
			g.replace(g.equal(zero, lateness), zero, push)
			g.VPADDUSW(push, urgency, urgency)
			g.move(urgency, at(urgencyAt).Offset(part))

			g.move(term("terms_release"), at(earliestAt).Offset(part))
			bias := g.apply(g.VPMULHUW, deadlineShare, term("terms_deadline"))
			g.VPADDUSW(term("terms_bias"), bias, bias)
			g.VPMINUW(term("terms_biasLimit"), bias, bias)
			g.VPSUBW(g.apply(g.VPMULHUW, reach, urgency), bias, bias)
			g.move(bias, at(biasAt).Offset(part))
			g.LEAQ(field(terms, "terms__size"), terms)
			g.nextRow(urgencyAt, earliestAt, biasAt)
		})
		g.move(dice, field(latest, "latest_dice").Offset(part))
		g.move(worst, field(latest, "latest_worst").Offset(part))
		g.move(total, field(latest, "latest_total").Offset(part))
	}
	g.leave()
}
