package learn

// A varOrder is a heap of variables, with the most active in recent conflicts first.
type varOrder struct {
	activity []float64
	heap     []int32
	position []int32 // in heap, or -1
	bump     float64
}

const activityDecay = 0.95

func (o *varOrder) add() {
	o.activity, o.position = append(o.activity, 0), append(o.position, -1)
	o.restore(int32(len(o.activity) - 1))
}

func (o *varOrder) restore(v int32) {
	if o.position[v] < 0 {
		o.heap = append(o.heap, v)
		o.raise(v, len(o.heap)-1)
	}
}

func (o *varOrder) reward(v int32) { o.favour(v, o.bump) }

func (o *varOrder) favour(v int32, by float64) {
	o.activity[v] += by
	if at := o.position[v]; at >= 0 {
		o.raise(v, int(at))
	}
}

func (o *varOrder) decay() {
	if o.bump /= activityDecay; o.bump > 1e100 {
		for v := range o.activity {
			o.activity[v] /= o.bump
		}
		o.bump = 1
	}
}

func (o *varOrder) put(v int32, at int) { o.heap[at], o.position[v] = v, int32(at) }

func (o *varOrder) raise(v int32, at int) {
	for ; at > 0 && o.activity[o.heap[(at-1)/2]] < o.activity[v]; at = (at - 1) / 2 {
		o.put(o.heap[(at-1)/2], at)
	}
	o.put(v, at)
}

func (o *varOrder) pop() int32 {
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	if o.position[top] = -1; top == last {
		return top
	}
	at := 0
	for child := 1; child < len(o.heap); at, child = child, 2*child+1 {
		if child+1 < len(o.heap) && o.activity[o.heap[child+1]] > o.activity[o.heap[child]] {
			child++
		}
		if o.activity[o.heap[child]] <= o.activity[last] {
			break
		}
		o.put(o.heap[child], at)
	}
	o.put(last, at)
	return top
}
