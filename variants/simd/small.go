//go:build amd64 && !purego

package simd

import (
	"context"
	"math"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
	"github.com/myopic-sched/myopic/variants/internal/eat"
	"github.com/myopic-sched/myopic/variants/internal/formula"
)

// The small kernel gives each task a 16-bit lane, and keeps nothing but its key:
// 4 × H, plus the number of its group of eight lanes. VPHMINPOSUW finds the least
// of eight and its lane in one instruction. H must rise with T_est, so that a
// greater key stands for a later start.
const (
	smallLanes = 32
	groupBits  = 2
	gone       = math.MaxUint16 // the key of a lane with no task to place
	maxSmallH  = gone>>groupBits - 1
)

// A smallSet has a lane for each task, by deadline.
type smallSet struct {
	n, k int64
	bias uint16

	keys [smallLanes]uint16 // at the root
	base [smallLanes]uint16 // the key at T_est = 0
	late [smallLanes]uint16 // the key at the latest start, plus bias

	// A task placed with key x raises each lane in its conflicts to at least
	// x + step + that lane's base. Each step is in both halves of its word.
	conflicts, step [smallLanes]uint32

	task, processor [smallLanes]uint8
	origin          int64
	perKey          uint64 // 2^32 over the keys in a tick, rounded up
}

type smallState struct {
	frames   [smallLanes + 1]smallFrame // of the ancestors with a candidate left
	keys     [smallLanes]uint16
	choices  [smallLanes]uint32 // by depth: the key, under its lane among eight
	progress progress
}

//lint:ignore U1000 only the assembly uses a frame's fields
type smallFrame struct {
	keys, candidates       [smallLanes]uint16
	choice, depth, untried uint32
	_                      [20]byte
}

//go:noescape
func smallAVX2(set *smallSet, progress *progress, state *smallState)

//go:noescape
func smallAVX512(set *smallSet, progress *progress, state *smallState)

// rank counts, for each of the first n keys, the keys that are less.
//
//go:noescape
func rank(keys, ranks *[smallLanes]int32, n int)

// addConflicts sets bit j of conflicts[i] if raises[i] meets waits[j], for i < n.
//
//go:noescape
func addConflicts(waits, raises, conflicts *[smallLanes]uint32, n int)

func (s *smallState) search(ctx context.Context, t *set, out *kernel.Outcome) {
	s.keys = t.small.keys
	s.progress.begin(&t.options)
	for more := true; more; more = s.progress.resume(ctx) {
		if t.path == kernel.AVX512 {
			smallAVX512(&t.small, &s.progress, s)
		} else {
			smallAVX2(&t.small, &s.progress, s)
		}
	}
	s.progress.report(t, out)
	if out.Stop == kernel.Found {
		out.Schedule.Placements = columns.Sized(out.Schedule.Placements, int(t.small.n))
		t.small.decode(&s.choices, out.Schedule.Placements)
	}
}

func (t *smallSet) decode(choices *[smallLanes]uint32, placements []kernel.Placement) {
	for depth := range placements {
		choice := choices[depth%smallLanes]
		lane := (choice%(1<<groupBits)*8 + choice>>16) % smallLanes
		start := uint64(uint16(choice)-t.base[lane]) * t.perKey >> 32
		placements[depth] = kernel.Placement{Task: int(t.task[lane]), Processor: int(t.processor[lane]), Start: t.origin + int64(start)}
	}
}

// pack reports whether p fits the small kernel, and fills t if it does.
func (t *smallSet) pack(p *kernel.Problem, o *kernel.Options) bool {
	h, n, firstProcessor := formula.Of(o), len(p.Tasks), 2*len(p.Resources)
	if n == 0 || n > smallLanes || h.Start < 1 || firstProcessor+len(p.Processors) > 64 {
		return false
	}
	var order, ranks [smallLanes]int32
	origin, first, last := int64(math.MaxInt64), int64(math.MaxInt64), int64(0)
	for i := range p.Tasks {
		task := &p.Tasks[i]
		if task.Duration == 0 || task.Arrival > task.Deadline-task.Duration || len(task.Processors) != 1 && len(p.Processors) > 1 {
			return false
		}
		origin, first, last = min(origin, task.Arrival), min(first, task.Deadline), max(last, task.Deadline)
		order[i] = int32(task.Deadline-p.Tasks[0].Deadline)*smallLanes + int32(i)
	}
	if h.Base(last-first, 0)+h.Start*(last-origin) > maxSmallH {
		return false
	}
	for i := n; i < smallLanes; i++ {
		order[i], t.keys[i] = math.MaxInt32, gone
	}
	rank(&order, &ranks, n)

	const bias = 0x8001 // makes gone the least signed number
	perTick := h.Start << groupBits
	t.n, t.k, t.bias, t.origin, t.perKey = int64(n), int64(min(o.K, n)), bias, origin, uint64(math.MaxUint32/uint32(perTick))+1
	var waits, raises [2][smallLanes]uint32
	for i := range p.Tasks {
		task, lane := &p.Tasks[i], uint(ranks[i])%smallLanes
		base := h.Base(task.Deadline-first, 0)<<groupBits | int64(lane/8)
		t.base[lane] = uint16(base)
		t.keys[lane] = uint16(base + perTick*(task.Arrival-origin))
		t.late[lane] = uint16(base + perTick*(task.Deadline-task.Duration-origin) + bias)
		t.step[lane] = uint32(uint16(perTick*task.Duration-base)) * 0x1_0001
		processor := pinnedTo(task)
		t.task[lane], t.processor[lane] = uint8(i), uint8(processor)
		var uses uint64
		for _, u := range task.Uses {
			uses |= 1 << (u % 64)
		}
		own := uint64(1) << (uint(firstProcessor+processor) % 64)
		w, r := uses|own, eat.RaisedBy(uses)|own
		waits[0][lane], waits[1][lane], raises[0][lane], raises[1][lane] = uint32(w), uint32(w>>32), uint32(r), uint32(r>>32)
	}
	clear(t.conflicts[:])
	for word := 0; 32*word < firstProcessor+len(p.Processors); word++ {
		addConflicts(&waits[word], &raises[word], &t.conflicts, n)
	}
	return true
}

// pinnedTo returns the processor of a task that has no choice.
func pinnedTo(task *kernel.Task) int {
	if len(task.Processors) == 0 {
		return 0
	}
	return task.Processors[0]
}
