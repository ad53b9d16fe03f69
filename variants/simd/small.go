//go:build amd64 && !purego

package simd

import (
	"context"
	"math"

	"github.com/myopic-sched/myopic/kernel"
	"github.com/myopic-sched/myopic/variants/internal/columns"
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
	n, k, tailDepth int64
	bias            uint16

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

//lint:ignore U1000 only the assembly uses the frames
type smallState struct {
	progress  progress
	remaining uint64 // a bit for each lane
	_         uint64 // keeps the vectors on cache lines

	frames  [smallLanes + 1]smallFrame // of the ancestors with a candidate left
	keys    [smallLanes]uint16
	choices [smallLanes]uint32 // by depth: the key, under its lane among eight
	tail    tailState
}

//lint:ignore U1000 only the assembly uses a frame's fields
type smallFrame struct {
	keys, candidates                  [smallLanes]uint16
	choice, depth, untried, remaining uint32
	_                                 [16]byte
}

//go:noescape
func smallAVX2(set *smallSet, state *smallState)

//go:noescape
func smallAVX512(set *smallSet, state *smallState)

func (s *smallState) search(ctx context.Context, t *set, out *kernel.Outcome) {
	s.keys, s.remaining = t.small.keys, 1<<t.small.n-1
	s.progress.begin(&t.options)
	for more := true; more; more = s.progress.resume(ctx) {
		if t.path == kernel.AVX512 {
			smallAVX512(&t.small, s)
		} else {
			smallAVX2(&t.small, s)
		}
	}
	if s.progress.exit == exitCut {
		s.tail.settle(&s.progress)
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
