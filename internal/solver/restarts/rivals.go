package restarts

import (
	"math/bits"

	"github.com/myopic-sched/myopic/internal/solver/model"
)

// taskSets are sets of tasks, laid end to end. Task 0 is the highest bit of a set's first word.
type taskSets struct {
	all   []uint64
	words int // in each
}

func newTaskSets(sets, tasks int) taskSets {
	words := (tasks + 63) / 64
	return taskSets{make([]uint64, sets*words), words}
}

func (s taskSets) at(set int) []uint64 { return s.all[set*s.words:][:s.words] }

func (s taskSets) add(set, task int) { s.all[set*s.words+task>>6] |= 1 << 63 >> (task & 63) }

// findRivals returns, for each task, those whose holds clash with its own. A task
// that holds anything exclusively is among them itself.
func findRivals(m *model.Model) taskSets {
	clashing := newTaskSets(2*m.Units(), len(m.Tasks)) // by hold
	for i := range m.Tasks {
		for _, h := range m.Tasks[i].Holds {
			clashing.add(int(h^1), i) // a hold always clashes with the other mode
		}
	}
	for unit := range m.Units() {
		for w, exclusiveHolders := range clashing.at(2*unit + 1) {
			clashing.at(2 * unit)[w] |= exclusiveHolders
		}
	}
	rivals := newTaskSets(len(m.Tasks), len(m.Tasks))
	for i := range m.Tasks {
		for w := range rivals.words {
			var word uint64
			for _, h := range m.Tasks[i].Holds {
				word |= clashing.all[int(h)*clashing.words+w]
			}
			rivals.all[i*rivals.words+w] = word
		}
	}
	return rivals
}

func rivalFacts(tasks int) int { return (tasks + tasksPerFact - 1) / tasksPerFact }

// recordRivals writes each task's set into its record.
func (l *lanes) recordRivals(rivals taskSets) {
	const factsPerWord = 64 / tasksPerFact
	for i := range l.terms {
		facts := l.record(i)[rivalsFact:][:rivalFacts(len(l.terms))]
		for f := range facts {
			word := rivals.at(i)[f/factsPerWord]
			facts[f] = uint16(bits.RotateLeft64(word, tasksPerFact*(f+1)))
		}
	}
}

// members returns the sum of the sizes of the sets.
func (s taskSets) members() (count int) {
	for _, word := range s.all {
		count += bits.OnesCount64(word)
	}
	return count
}

// sums returns, for each of as many sets as there are tasks, the sum of its members'
// weights. It takes the weights a binary digit at a time, and so 64 tasks at once.
func (s taskSets) sums(weights []uint16) []uint16 {
	var all uint16
	for _, weight := range weights {
		all |= weight
	}
	sums := make([]uint16, len(weights))
	for digit := range bits.Len16(all) {
		for w := range s.words {
			var withDigit uint64
			for k, weight := range weights[64*w : min(64*w+64, len(weights))] {
				withDigit |= uint64(weight>>digit&1) << 63 >> k
			}
			for i := range sums {
				sums[i] += uint16(bits.OnesCount64(s.all[i*s.words+w]&withDigit)) << digit
			}
		}
	}
	return sums
}
