//go:build amd64 && !purego

package simd

import (
	"math"
	"math/bits"
)

// A tournament finds which of several processors or instances is free first. It is a
// binary tree in a slice: node 1 is the root, node i is the winner of nodes 2i and
// 2i+1, and the second half holds the leaves.
type tournament []entrant

type entrant struct {
	eat    int64
	number int
}

// tournamentSize gives the few-instance resources one depth, so that the loop in set is predictable.
func tournamentSize(entrants int) int { return 2 << bits.Len(uint(max(entrants, 4)-1)) }

// reset makes the given number of entrants free at time 0.
func (t tournament) reset(entrants int) {
	leaves := t[len(t)/2:]
	for i := range leaves {
		leaves[i] = entrant{0, i}
		if i >= entrants {
			leaves[i].eat = math.MaxInt64
		}
	}
	for i := len(t)/2 - 1; i > 0; i-- {
		t[i] = t[2*i]
	}
}

// winner returns the entrant with the least EAT. A tie goes to the lowest number.
func (t tournament) winner() entrant { return t[1] }

func (t tournament) eat(number int) int64 { return t[len(t)/2+number].eat }

// set changes an entrant's EAT, and returns the least of all.
//
//go:noinline
func (t tournament) set(number int, eat int64) int64 {
	node := uint(len(t)/2 + number)
	for ; node > 1; node /= 2 {
		t[node] = entrant{eat, number}
		// An odd node's rival has lower numbers, and so wins a tie.
		if rival := t[node^1]; rival.eat-int64(node&1) < eat {
			eat, number = rival.eat, rival.number
		}
	}
	t[1] = entrant{eat, number}
	return eat
}
