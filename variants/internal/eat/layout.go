// Package eat keeps every earliest available time in one flat table of slots, so
// that a task's requirements can be a bit mask over the slots.
//
// The slots are, in order: one for each [kernel.Use], which holds the least EAT
// among the resource's instances; one for each processor; one for the least EAT
// of all processors; and a pair for each instance of a resource that has several.
package eat

import (
	"math/bits"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/order"
)

// A Layout says where a problem's slots lie.
type Layout struct {
	firstProcessor, anyProcessor, slots int

	pooled    bool    // some resource has several instances
	instances []int32 // by resource
	firstPair []int32 // by resource, where pooled
}

// Reset lays out the slots of p, reusing the memory of l.
func (l *Layout) Reset(p *kernel.Problem) {
	l.firstProcessor = 2 * len(p.Resources)
	l.anyProcessor = l.firstProcessor + len(p.Processors)
	l.slots = l.anyProcessor + 1
	l.instances = order.Instances(p, l.instances)
	l.pooled = slices.ContainsFunc(l.instances, func(n int32) bool { return n > 1 })
	if !l.pooled {
		return
	}
	l.firstPair = slices.Grow(l.firstPair[:0], len(l.instances))
	for _, n := range l.instances {
		l.firstPair = append(l.firstPair, int32(l.slots))
		if n > 1 {
			l.slots += 2 * int(n)
		}
	}
}

// processorSlot returns the one slot that says when t can have a processor. A
// task with a choice among some of the processors has none.
func (l *Layout) processorSlot(t *kernel.Task) (slot int, ok bool) {
	switch len(t.Processors) {
	case 0:
		return l.anyProcessor, true
	case 1:
		return l.firstProcessor + t.Processors[0], true
	}
	return 0, false
}

// A Word is 64 bits of a mask, from slot Base on. A mask leaves out its empty
// words, so its size does not grow with the number of resources.
type Word struct {
	Bits uint64
	Base int
}

// AppendMask appends the mask of the slots that t waits for. It returns the
// processors of a task with a choice among some, which a mask cannot express.
func (l *Layout) AppendMask(words []Word, t *kernel.Task) (_ []Word, choice []int) {
	first := len(words)
	add := func(slot int) {
		if base := slot &^ 63; len(words) == first || words[len(words)-1].Base != base {
			words = append(words, Word{Base: base})
		}
		words[len(words)-1].Bits |= 1 << (slot & 63)
	}
	for _, u := range t.Uses {
		add(int(u))
	}
	slot, ok := l.processorSlot(t)
	if !ok {
		return words, t.Processors
	}
	add(slot)
	return words, nil
}

// Signature folds into one word the slots that t waits for, and those that
// placing it may raise. Placing a can delay b only if a's raises meet b's waits.
func (l *Layout) Signature(t *kernel.Task) (waits, raises uint64) {
	for _, u := range t.Uses {
		waits |= 1 << (u & 63)
	}
	var processors uint64
	for _, q := range t.Processors {
		processors |= 1 << ((l.firstProcessor + q) & 63)
	}
	if len(t.Processors) == 0 {
		processors = bits.RotateLeft64(1<<min(l.anyProcessor-l.firstProcessor, 64)-1, l.firstProcessor)
	}
	return waits | processors, RaisedBy(waits) | processors
}

// RaisedBy returns the slots that a mask of uses raises. Any use raises the
// resource's exclusive slot, which is even; exclusive use raises the shared one too.
func RaisedBy(uses uint64) uint64 {
	const even = 0x5555555555555555
	exclusive, shared := uses&even, uses&^even
	return exclusive | exclusive<<1 | shared>>1
}

// Exact reports whether signatures tell all: placing a raises b's T_est to a's
// finish if they meet. That takes one bit a slot, single instances, and pinned
// tasks.
func (l *Layout) Exact(p *kernel.Problem) bool {
	if l.pooled || l.anyProcessor > 64 {
		return false
	}
	for i := range p.Tasks {
		if len(p.Tasks[i].Processors) != 1 && len(p.Processors) > 1 {
			return false
		}
	}
	return true
}

// Pinned returns the processor in an exact signature.
func (l *Layout) Pinned(waits uint64) int { return bits.Len64(waits) - 1 - l.firstProcessor }
