package proof

// branching chooses decisions. An atom is a literal that may be decided either way:
// every Boolean, and, if onTimes is set, each bound on a time that a conflict has used.
type branching struct {
	onTimes bool
	atoms   []literal
	atomOf  []int32         // by Boolean, from the one after always
	atomAt  map[int64]int32 // by a time's variable and bound
	order   activityHeap
	popped  []int32 // the atoms that have left the heap, and are settled
	target  []int64 // by variable: a decision keeps this value in reach
}

func (b *branching) addAtom(l literal) int32 {
	b.atoms = append(b.atoms, l)
	return b.order.add()
}

// reward makes the atom of a literal in a conflict more likely to be decided.
func (e *engine) reward(l literal) {
	if l.view > e.always {
		e.order.reward(e.atomOf[(l.view-e.always)/2-1])
		return
	}
	if !e.onTimes {
		return
	}
	if l.view&1 != 0 {
		l = l.not()
	}
	key := l.bound*int64(e.always) + int64(l.view)
	atom, known := e.atomAt[key]
	if !known {
		atom = e.addAtom(l)
		e.atomAt[key] = atom
	}
	e.order.reward(atom)
}

// savePhase moves a variable's target as little as it can to satisfy a literal.
func (b *branching) savePhase(l literal) {
	if target := &b.target[l.view/2]; l.view&1 == 0 {
		*target = max(*target, l.bound)
	} else {
		*target = min(*target, -l.bound)
	}
}

const workPerHeapMove = 12

// decideAtom decides the most active atom that is open, and reports whether there was one.
func (e *engine) decideAtom() bool {
	for len(e.order.heap) > 0 {
		e.meter.Spend(2 * workPerHeapMove) // it goes back too
		atom := e.order.pop()
		l := e.atoms[atom]
		if e.holds(l) || e.fails(l) {
			e.popped = append(e.popped, atom)
			continue
		}
		if e.target[l.view/2] < l.bound {
			l = l.not()
		}
		e.decide(l)
		e.popped = append(e.popped, atom)
		return true
	}
	return false
}

func (b *branching) restoreAtoms(keep int) {
	for _, atom := range b.popped[keep:] {
		b.order.push(atom)
	}
	b.popped = b.popped[:keep]
}

// An activityHeap keeps first the atom that was most active in recent conflicts.
type activityHeap struct {
	activity []float64
	heap     []int32
	position []int32 // in heap, or -1
	bump     float64
}

const (
	activityDecay = 0.95
	maxBump       = 1e100
)

func (o *activityHeap) add() int32 {
	atom := int32(len(o.activity))
	o.activity = append(o.activity, 0)
	o.position = append(o.position, -1)
	o.push(atom)
	return atom
}

func (o *activityHeap) push(atom int32) {
	o.heap = append(o.heap, atom)
	o.siftUp(atom, len(o.heap)-1)
}

func (o *activityHeap) reward(atom int32) { o.favour(atom, o.bump) }

func (o *activityHeap) favour(atom int32, by float64) {
	o.activity[atom] += by
	if at := o.position[atom]; at >= 0 {
		o.siftUp(atom, int(at))
	}
}

func (o *activityHeap) decay() {
	o.bump /= activityDecay
	if o.bump > maxBump {
		for atom := range o.activity {
			o.activity[atom] /= o.bump
		}
		o.bump = 1
	}
}

func (o *activityHeap) put(atom int32, at int) {
	o.heap[at] = atom
	o.position[atom] = int32(at)
}

func (o *activityHeap) siftUp(atom int32, at int) {
	for ; at > 0 && o.activity[o.heap[(at-1)/2]] < o.activity[atom]; at = (at - 1) / 2 {
		o.put(o.heap[(at-1)/2], at)
	}
	o.put(atom, at)
}

func (o *activityHeap) pop() int32 {
	top := o.heap[0]
	last := o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	o.position[top] = -1
	if top == last {
		return top
	}
	at := 0
	for child := 1; child < len(o.heap); child = 2*at + 1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], at)
		at = child
	}
	o.put(last, at)
	return top
}
