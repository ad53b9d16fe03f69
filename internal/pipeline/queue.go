package pipeline

import (
	"slices"
	"sync"
)

// A queue joins the reader, the workers and the consumer.
type queue[T any] struct {
	mu                            sync.Mutex
	canAdd, canWork, canBeEmitted sync.Cond

	pending  []T // read, and in no chunk yet
	weight   int // of pending
	inFlight []*chunk[T]
	limit    int // on len(inFlight)
	spare    [][]T

	ended, abandoned bool
	err              error // why the input was cut short
}

func newQueue[T any](limit int) *queue[T] {
	q := &queue[T]{limit: limit}
	q.canAdd.L, q.canWork.L, q.canBeEmitted.L = &q.mu, &q.mu, &q.mu
	return q
}

// add queues an item, waits until there is room for another, and reports whether
// more are wanted.
func (q *queue[T]) add(item T, weigh func(*T) int) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.ended {
		return false
	}
	q.pending = append(q.pending, item)
	q.weight += weigh(&q.pending[len(q.pending)-1])
	if len(q.pending) == 1 {
		q.canWork.Signal()
	}
	for !q.ended && (len(q.pending) == chunkItems || q.weight >= chunkWeight) {
		q.canAdd.Wait()
	}
	return !q.ended
}

func (q *queue[T]) endInput(err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !q.ended {
		q.ended, q.err = true, err
	}
	q.canAdd.Signal()
	q.canBeEmitted.Signal()
}

// abandon sends the reader and the workers home.
func (q *queue[T]) abandon() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ended, q.abandoned = true, true
	for _, c := range q.inFlight {
		c.claimed.Store(chunkItems)
	}
	q.canAdd.Signal()
	q.canWork.Broadcast()
}

// take waits for a chunk with items to claim. It returns nil when the run is over.
func (q *queue[T]) take() *chunk[T] {
	q.mu.Lock()
	defer q.mu.Unlock()
	for !q.abandoned {
		if len(q.pending) > 0 && len(q.inFlight) < q.limit {
			return q.seal()
		}
		for _, c := range q.inFlight {
			if int(c.claimed.Load()) < len(c.items) {
				return c
			}
		}
		q.canWork.Wait()
	}
	return nil
}

// seal makes a chunk of the pending items.
func (q *queue[T]) seal() *chunk[T] {
	c := &chunk[T]{items: q.pending, done: make(chan struct{})}
	q.pending, q.weight = nil, 0
	if last := len(q.spare) - 1; last >= 0 {
		q.pending, q.spare = q.spare[last], q.spare[:last]
	}
	q.inFlight = append(q.inFlight, c)
	q.canWork.Broadcast()
	q.canBeEmitted.Signal()
	q.canAdd.Signal()
	return c
}

// oldest waits for the next chunk in order. After the last it returns nil, and
// the reason if the input was cut short.
func (q *queue[T]) oldest() (*chunk[T], error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for len(q.inFlight) == 0 {
		if q.ended && len(q.pending) == 0 {
			return nil, q.err
		}
		q.canBeEmitted.Wait()
	}
	return q.inFlight[0], nil
}

// retire drops the oldest chunk, which has been emitted.
func (q *queue[T]) retire() {
	q.mu.Lock()
	defer q.mu.Unlock()
	items := q.inFlight[0].items
	clear(items)
	q.spare = append(q.spare, items[:0])
	q.inFlight = slices.Delete(q.inFlight, 0, 1)
	q.canWork.Signal()
}
