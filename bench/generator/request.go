package generator

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/myopic-sched/myopic/kernel"
)

// Up to these sizes, masks settle a task's requests faster than times do.
const (
	maskProcessors = 16 // a power of two
	maskResources  = 32
)

// request draws each task's requests, and keeps those that do not conflict.
// Both ways give the same uses.
func (g *Generator) request() {
	p := &g.params
	if p.Processors <= maskProcessors && 0 < p.Resources && p.Resources <= maskResources && !g.hasWideTasks() {
		g.requestByMasks()
	} else {
		g.requestByTimes()
	}
}

// requestByMasks settles all of a task's requests at once. Tasks come in order of
// start, so only the latest on each processor can conflict with the next.
func (g *Generator) requestByMasks() {
	n := len(g.slots)
	g.masks = slices.Grow(g.masks[:0], 2*n)
	asked, shared := g.masks[:n], g.masks[n:2*n]
	tossMany(&g.random, g.params.Resources, newCoin(g.params.UseP), newCoin(g.params.ShareP), asked, shared)
	dropConflicts(g.slots, g.params.Processors, asked, shared)
	g.listUses(asked, shared)
}

// dropConflicts leaves in asked only what each task is granted.
func dropConflicts(slots []slot, processors int, asked, shared []uint32) {
	// By processor: the low half is what its task holds, and the high half what it holds exclusively.
	var holders [maskProcessors]uint64
	asked, shared = asked[:len(slots)], shared[:len(slots)]
	released := 0
	for i := range slots {
		// Processors never idle, so a task ends just when the next on its processor starts.
		for start := slots[i].start; released < len(slots) && slots[released].start == start; released++ {
			holders[slots[released].processor&(maskProcessors-1)] = 0
		}
		running := holders[0] | holders[1] | holders[2] | holders[3]
		for q := 4; q < processors; q++ {
			running |= holders[q]
		}
		held, heldExclusively := uint32(running), uint32(running>>32)
		granted := asked[i] &^ (heldExclusively | held&^shared[i])
		asked[i] = granted
		holders[slots[i].processor&(maskProcessors-1)] = uint64(granted) | uint64(granted&^shared[i])<<32
	}
}

// A useTable lists the uses of four neighbouring resources. Its index has a bit for
// each that is held, and above those a bit for each that would be shared.
type useTable [256]struct {
	uses  [4]kernel.Use
	count int32
}

var useTables = sync.OnceValue(func() []useTable {
	tables := make([]useTable, maskResources/4)
	for r := range maskResources {
		for index := range tables[r/4] {
			if entry := &tables[r/4][index]; index>>(r%4)&1 != 0 {
				entry.uses[entry.count] = kernel.Exclusive(r) + kernel.Use(index>>(4+r%4)&1)
				entry.count++
			}
		}
	}
	return tables
})

// listUses turns masks into lists.
func (g *Generator) listUses(granted, shared []uint32) {
	tables := useTables()[:(g.params.Resources+3)/4]
	room := len(granted)*g.params.Resources + 4
	uses := slices.Grow(g.uses[:0], room)[:room]
	count := 0
	for i, held := range granted {
		count = putUses(uses, count, tables, held, shared[i]&held)
		g.slots[i].endUse = count
	}
	g.uses = uses[:count]
}

// putUses writes one task's uses from an index on, and returns where they end. It
// copies four at a time and keeps those that count, since a loop over the bits would
// end with a mispredicted branch. Inlined, it would run out of registers.
//
//go:noinline
func putUses(uses []kernel.Use, at int, tables []useTable, held, shared uint32) int {
	modes := uint64(shared) << 4
	for k := range tables {
		entry := &tables[k][uint64(held)&0x0f|modes&0xf0]
		*(*[4]kernel.Use)(uses[at : at+4 : at+4]) = entry.uses
		at += int(entry.count)
		held >>= 4
		modes >>= 4
	}
	return at
}

// requestByTimes keeps the time at which each resource is free, for either mode of use.
func (g *Generator) requestByTimes() {
	asks, shares := newCoin(g.params.UseP), newCoin(g.params.ShareP)
	clear(g.resourceFree)
	g.uses = g.uses[:0]
	for i := range g.slots {
		s := &g.slots[i]
		for first := 0; first < g.params.Resources; first += 64 {
			n := min(g.params.Resources-first, 64)
			g.grant(s, first, asks.toss(&g.random, n), shares.toss(&g.random, n))
		}
		s.endUse = len(g.uses)
	}
}

// grant settles a task's requests for up to 64 resources. Whether one is granted
// is random, so a branch on it would be mispredicted: arithmetic stands in.
func (g *Generator) grant(s *slot, firstResource int, asked, shared uint64) {
	count := len(g.uses)
	uses := slices.Grow(g.uses, 64)[:count+64]
	free, start, finish := g.resourceFree, s.start, s.finish
	for ; asked != 0; asked &= asked - 1 {
		bit := bits.TrailingZeros64(asked)
		isShared := int64(shared >> bit & 1)
		exclusive := kernel.Exclusive(firstResource + bit)
		use := exclusive + kernel.Use(isShared)
		granted := (free[use] - start - 1) >> 63 // all ones if it is free by the start
		uses[count] = use
		count -= int(granted)
		free[exclusive] = max(free[exclusive], finish&granted)
		free[exclusive+1] = max(free[exclusive+1], finish&granted&(isShared-1))
	}
	g.uses = uses[:count]
}
