//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"

	"github.com/myopic-sched/myopic/kernel"
)

// A tournament finds which of several processors or instances is free first. It is a
// binary tree: node 1 is the root, node i is the lesser of nodes 2i and 2i+1, and the
// second half holds the leaves. A node is an EAT in ticks above its entrant's number,
// so a tie goes to the lowest number.
type tournament struct {
	nodes  array[uint64]
	leaves int
	last   uint64 // the greatest number
}

// numberBits holds the number of any processor or instance.
const numberBits = 12

// tournamentSize returns the nodes that it takes. Up to four entrants have one depth, so
// that the loop in set is predictable.
func tournamentSize(entrants int) int { return 2 << bits.Len(uint(max(entrants, 4)-1)) }

// newTournament makes each entrant free at time 0.
func newTournament(nodes []uint64, entrants int) tournament {
	leaves := len(nodes) / 2
	for i := range leaves {
		nodes[leaves+i] = uint64(i)
		if i >= entrants {
			nodes[leaves+i] = math.MaxUint64
		}
	}
	for i := leaves - 1; i > 0; i-- {
		nodes[i] = nodes[2*i]
	}
	return tournament{arrayOf(nodes), leaves, uint64(entrants - 1)}
}

func (t *tournament) winner() int { return int(*t.nodes.at(1) % (1 << numberBits)) }

// set changes an entrant's EAT, and returns the winner.
//
//go:noinline
func (t *tournament) set(number int, ticks uint64) int {
	least := ticks<<numberBits | uint64(number)
	if ticks == kernel.MaxSpan {
		// This one time does not fit. It enters as the last entrant, one tick earlier, and
		// so wins only if the last entrant is indeed free no later than any other.
		least = (kernel.MaxSpan-1)<<numberBits | t.last
	}
	nodes := t.nodes
	for node := t.leaves + number; node > 1; node >>= 1 {
		*nodes.at(node) = least
		least = min(least, *nodes.at(node ^ 1))
	}
	*nodes.at(1) = least
	return int(least % (1 << numberBits))
}
