package shape

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

const (
	rigMachines    = 100
	rigInstruments = 10
	longestTest    = 800

	choosyShare     = 0.2 // of the tests, those that only some machines can run
	mostEligible    = 40
	instrumentShare = 0.3 // of the tests, those that hold instruments
)

// rig is a suite of tests with no deadlines, on a hundred machines.
func rig(random *rand.Rand, tests int) *kernel.Problem {
	p := &kernel.Problem{Processors: kernel.Numbered(rigMachines), Resources: singles("instrument", rigInstruments)}
	for i := range tests {
		test := kernel.Task{Name: fmt.Sprint("test", i), Duration: 1 + random.Int64N(longestTest), NoDeadline: true}
		if random.Float64() < choosyShare {
			test.Processors = some(random, rigMachines, mostEligible)
		}
		if random.Float64() < instrumentShare {
			for _, instrument := range some(random, rigInstruments, rigInstruments) {
				test.Uses = append(test.Uses, kernel.Exclusive(instrument))
			}
		}
		p.Tasks = append(p.Tasks, test)
	}
	return p
}

// some returns from one to most different numbers below n, in order.
func some(random *rand.Rand, n, most int) []int {
	chosen := random.Perm(n)[:1+random.IntN(most)]
	slices.Sort(chosen)
	return chosen
}
