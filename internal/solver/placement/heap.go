package placement

type entry struct {
	key  int64
	task int32
	from Blocker // the queue that the task is in, or has just left
}

// A heap keeps the entry with the least key first. Package container/heap would
// allocate at every push.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	entries := *h
	at := len(entries) - 1
	for ; at > 0 && entries[(at-1)/2].key > e.key; at = (at - 1) / 2 {
		entries[at] = entries[(at-1)/2]
	}
	entries[at] = e
}

func (h *heap) pop() entry {
	entries := *h
	top := entries[0]
	last := entries[len(entries)-1]
	*h = entries[:len(entries)-1]
	at := 0
	for child := 1; child < len(*h); child = 2*at + 1 {
		if entries[child+1].key < entries[child].key {
			child++
		}
		if entries[child].key >= last.key {
			break
		}
		entries[at] = entries[child]
		at = child
	}
	entries[at] = last
	return top
}
