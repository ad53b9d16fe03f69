package generator

import (
	"math/bits"
	"slices"
	"sync"
	"unsafe"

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
	g.random = tossMany(g.random, g.params.Resources, newCoin(g.params.UseP), newCoin(g.params.ShareP), asked, shared)
	dropConflicts(g.slots, g.params.Processors, asked, shared)
	g.listUses(asked, shared)
}

// dropConflicts leaves in asked only what each task is granted.
func dropConflicts(slots []slot, processors int, asked, shared []uint32) {
	var latest [maskProcessors]holder // by processor
	others := latest[min(fewProcessors, processors):processors]
	asked, shared = asked[:len(slots)], shared[:len(slots)]
	// The last task enters the array a turn late, so that the next need not wait to read it back.
	var last holder
	var lastProcessor int32
	for i := range slots {
		s := &slots[i]
		running := latest[0].at(s.start) | latest[1].at(s.start) | latest[2].at(s.start) | latest[3].at(s.start)
		for q := range others {
			running |= others[q].at(s.start)
		}
		running |= last.at(s.start)
		latest[lastProcessor&(maskProcessors-1)] = last
		held, heldExclusively := uint32(running), uint32(running>>32)
		granted := asked[i] &^ (heldExclusively | held&^shared[i])
		last = holder{uint64(granted) | uint64(granted&^shared[i])<<32, s.finish}
		lastProcessor = s.processor
		asked[i] = granted
	}
}

// A holder is a task that has resources.
type holder struct {
	masks  uint64 // the low half is all that it holds, and the high half what it holds exclusively
	finish int64
}

// at returns the masks if the task is still running at a time, without a branch.
func (h holder) at(time int64) uint64 { return h.masks & uint64((time-h.finish)>>63) }

// A useTable lists the uses of four neighbouring resources. Its index has a bit for
// each that is held, and above those a bit for each that is shared.
type useTable struct {
	uses  [256][4]kernel.Use
	count [256]uint8
}

var useTables = sync.OnceValue(func() *[maskResources / 4]useTable {
	tables := new([maskResources / 4]useTable)
	for r := range maskResources {
		table := &tables[r/4]
		for index := range table.count {
			if index>>(r%4)&1 != 0 {
				table.uses[index][table.count[index]] = kernel.Exclusive(r) + kernel.Use(index>>(4+r%4)&1)
				table.count[index]++
			}
		}
	}
	return tables
})

// listUses turns masks into lists.
func (g *Generator) listUses(granted, shared []uint32) {
	const spare = maskResources // what the last task may write past its list
	room := len(granted)*g.params.Resources + spare
	uses := slices.Grow(g.uses[:0], room)[:room]
	count := putUses(&uses[0], useTables(), g.slots, granted, shared)
	g.uses = uses[:count]
}

// putUses writes the lists from first on, and returns their length in all. It copies
// four uses at a time and keeps those that count, since a loop over the bits would end
// with a mispredicted branch. Checks of bounds would double its time.
func putUses(first *kernel.Use, tables *[maskResources / 4]useTable, slots []slot, granted, shared []uint32) int {
	count := 0
	put := func(table *useTable, index uint8) {
		to := unsafe.Add(unsafe.Pointer(first), uintptr(count)*unsafe.Sizeof(*first))
		*(*[4]kernel.Use)(to) = table.uses[index]
		count += int(table.count[index])
	}
	granted, shared = granted[:len(slots)], shared[:len(slots)]
	for i, held := range granted {
		// Each byte is an index: of the even tables, and of the odd ones.
		even := held&0x0f0f0f0f | shared[i]<<4&0xf0f0f0f0
		odd := held>>4&0x0f0f0f0f | shared[i]&0xf0f0f0f0
		put(&tables[0], uint8(even))
		put(&tables[1], uint8(odd))
		put(&tables[2], uint8(even>>8))
		if held>>12 != 0 {
			put(&tables[3], uint8(odd>>8))
			put(&tables[4], uint8(even>>16))
			put(&tables[5], uint8(odd>>16))
			put(&tables[6], uint8(even>>24))
			put(&tables[7], uint8(odd>>24))
		}
		slots[i].endUse = count
	}
	return count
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
