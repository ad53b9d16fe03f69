//go:build amd64 && !purego

package simd

// The tail is the end of a small search: up to eight tasks remain, and all are in
// the window. A child is then strongly feasible unless its task would finish after
// the latest start of another that conflicts with it. So each task has a limit on
// its start, which depends only on who remains, and one comparison judges every
// child of a vertex. The search enters only those that pass. It charges for the
// others as if it had visited them, so that the counts are the spec's.
const tailLanes = 8

// A tailVector has a time for each lane, in keys, plus smallSet.bias.
type tailVector [tailLanes]uint16

//lint:ignore U1000 only the assembly uses most fields
type tailState struct {
	// The limits set by lanes 0 to 3 and by lanes 4 to 7, by which of the four
	// remain. A lane that is gone has a limit that no start meets.
	limits [16][2]tailVector

	// Placing a task raises each start to its finish, but no higher than its cap.
	caps [tailLanes]tailVector

	frames [tailLanes]tailFrame // by the cost of a child
	lanes  [tailLanes]uint8     // in the smallSet
	resume uintptr              // the small kernel's first free frame

	// After exitCut: the evaluations for a child, and 1 if the next is its vertex's first.
	cost, free int64
}

//lint:ignore U1000 only the assembly uses a frame's fields
type tailFrame struct {
	starts, viable       tailVector
	choice, tried, tasks uint32
	_                    uint32
}

// settle charges for as many children as the limits allow, and says which limit
// ends the search. The tail has moved the reserve into p.left.
func (t *tailState) settle(p *progress) {
	children := p.left / t.cost
	if p.backtracks <= children-t.free {
		children, p.backtracks, p.exit = p.backtracks+t.free, -1, exitOutOfBacktracks
	} else {
		p.backtracks, p.exit = p.backtracks-(children+1-t.free), exitPaused
	}
	p.left, p.reserve = p.left-children*t.cost, 0
}
