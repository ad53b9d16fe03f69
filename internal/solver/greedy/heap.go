package greedy

type entry struct {
	key        int64
	item, from int32
}

// A heap keeps the entry with the least key first. Package container/heap would
// allocate at every push.
type heap []entry

func (h *heap) push(e entry) {
	*h = append(*h, e)
	s, at := *h, len(*h)-1
	for ; at > 0 && s[(at-1)/2].key > e.key; at = (at - 1) / 2 {
		s[at] = s[(at-1)/2]
	}
	s[at] = e
}

func (h *heap) pop() entry {
	s := *h
	top, last := s[0], s[len(s)-1]
	*h = s[:len(s)-1]
	at := 0
	for child := 1; child < len(*h); at, child = child, 2*child+1 {
		if s[child+1].key < s[child].key {
			child++
		}
		if s[child].key >= last.key {
			break
		}
		s[at] = s[child]
	}
	s[at] = last
	return top
}
