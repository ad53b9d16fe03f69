package restarts

var plain = kernels{choosePlain, placePlain, claimPlain, clampPlain, blamePlain}

// choosePlain delays the rivals of the task just placed, and sets task to the one of
// least key. A tie goes to the last.
func choosePlain(l *lanes, task *row) {
	for lane := range Lanes {
		finish := l.latest.finish[lane]
		relief := l.facts[reliefFact][lane]
		var rivals, next uint16
		least := uint16(allOnes)
		for j := range l.earliest {
			if j%tasksPerFact == 0 {
				rivals = l.facts[rivalsFact+j/tasksPerFact][lane]
			}
			isRival := -(rivals >> (tasksPerFact - 1)) // a mask, since a branch would be unpredictable
			rivals <<= 1
			earliest := max(l.earliest[j][lane], finish&isRival)
			bias := l.bias[j][lane] + relief&isRival
			l.earliest[j][lane] = earliest
			l.bias[j][lane] = bias
			if key := saturatingSum(earliest, bias); key <= least {
				least, next = key, uint16(j)
			}
		}
		task[lane] = next
	}
}

// placePlain starts each lane's task as early as it can, and fetches its record.
func placePlain(l *lanes, task *row) {
	for lane, j := range task {
		start := l.earliest[j][lane]
		l.earliest[j][lane] = ^start
		for f, fact := range l.record(int(j)) {
			l.facts[f][lane] = fact
		}
		l.latest.start[lane] = start
		l.latest.finish[lane] = min(start+l.facts[durationFact][lane], lastTick)
	}
}

// claimPlain makes the claims, in order.
func claimPlain(l *lanes) {
	for _, c := range l.claims {
		for lane, finish := range l.latest.finish {
			if c.wanted[lane] > 0 && c.eligible[lane] != 0 && c.ownMode[lane] <= l.latest.start[lane] {
				c.wanted[lane]--
				c.otherMode[lane] = max(c.otherMode[lane], finish)
				c.exclusive[lane] = max(c.exclusive[lane], finish)
			}
		}
	}
}

// clampPlain carries out the clamps, in order.
func clampPlain(l *lanes) {
	for _, c := range l.clamps {
		for lane := range Lanes {
			c.result[lane] = min(max(c.value[lane], c.floor[lane]), c.ceiling[lane])
		}
	}
}

// fadeShift makes each round forget one part in 128 of an urgency.
const fadeShift = 7

// blamePlain sums up the lateness of the last descent, makes its late tasks more
// urgent by a random amount, and sets every task up for the next.
func blamePlain(l *lanes) {
	l.latest.worst = row{}
	l.latest.total = row{}
	for j, terms := range l.terms {
		for k, die := range l.latest.dice {
			die ^= die << 13 // Marsaglia's xorshift32, whose halves serve two lanes
			die ^= die >> 17
			l.latest.dice[k] = die ^ die<<5
		}
		for lane := range Lanes {
			start := ^l.earliest[j][lane]
			lateness := start - min(start, terms.latestStart)
			l.latest.worst[lane] = max(l.latest.worst[lane], lateness)
			l.latest.total[lane] = saturatingSum(l.latest.total[lane], lateness)
			urgency := l.urgency[j][lane] - l.urgency[j][lane]>>fadeShift
			if lateness > 0 {
				roll := uint16(l.latest.dice[lane/2] >> (lane % 2 * 16))
				urgency = saturatingSum(urgency, fractionOf(l.nudge, roll))
			}
			l.urgency[j][lane] = urgency
			l.earliest[j][lane] = terms.release
			bias := saturatingSum(terms.bias, fractionOf(terms.deadline, deadlineShares[lane]))
			l.bias[j][lane] = min(bias, terms.biasLimit) - fractionOf(l.reach, urgency)
		}
	}
}

func saturatingSum(a, b uint16) uint16 { return uint16(min(uint32(a)+uint32(b), allOnes)) }

// fractionOf returns so many 65,536ths of whole.
func fractionOf(whole, fraction uint16) uint16 { return uint16(uint32(whole) * uint32(fraction) >> 16) }
