// Package pipeline works on a stream of items on several cores, and hands them
// back in order.
//
// An item may take a microsecond or many seconds. So items travel in chunks, which
// spreads the cost of waking a goroutine; an idle worker takes a chunk however few
// items it has, so that a slow stream is answered promptly; and a worker with no
// chunk helps with another's, so that slow items are shared out.
package pipeline

import (
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	chunkItems      = 256
	chunkWeight     = 8192
	chunksPerWorker = 4                     // how far the workers may run ahead of the consumer
	peekEvery       = 10 * time.Millisecond // how long a slow item can hold back those before it
)

// A Pipeline says how to work on items of type T.
type Pipeline[T any] struct {
	Workers   int
	Weight    func(*T) int // an item's size, which bounds the memory in flight
	NewWorker func() func(context.Context, *T)
}

// Run works on each item in place, and passes it to emit, in order, until emit
// returns false. If ctx ends first, Run emits the items that it has read, and
// returns the context's error. It waits for the workers, but not for a blocked read.
func (p Pipeline[T]) Run(ctx context.Context, items iter.Seq[T], emit func(*T) bool) error {
	ctx, cancel := context.WithCancel(ctx)
	q := newQueue[T](p.Workers * chunksPerWorker)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer q.abandon()
	defer cancel()
	context.AfterFunc(ctx, func() { q.endInput(ctx.Err()) })
	go func() {
		for item := range items {
			if !q.add(item, p.Weight) {
				return
			}
		}
		q.endInput(nil)
	}()
	for range p.Workers {
		workers.Go(func() {
			work := p.NewWorker()
			for c := q.take(); c != nil; c = q.take() {
				if p.Workers > 1 {
					// With a worker on every core, the reader and the consumer would otherwise
					// run only once all the workers had nothing to do.
					runtime.Gosched()
				}
				c.work(ctx, work)
			}
		})
	}
	peek := time.NewTicker(peekEvery)
	defer peek.Stop()
	for {
		c, err := q.oldest()
		if c == nil || !c.emit(emit, peek.C) {
			return err
		}
		q.retire()
	}
}

type chunk[T any] struct {
	items    []T
	ready    [chunkItems]atomic.Bool
	claimed  atomic.Int32
	finished atomic.Int32
	done     chan struct{}
}

func (c *chunk[T]) work(ctx context.Context, work func(context.Context, *T)) {
	for i := c.claimed.Add(1) - 1; int(i) < len(c.items); i = c.claimed.Add(1) - 1 {
		work(ctx, &c.items[i])
		c.ready[i].Store(true)
		if int(c.finished.Add(1)) == len(c.items) {
			close(c.done)
		}
	}
}

func (c *chunk[T]) emit(emit func(*T) bool, peek <-chan time.Time) bool {
	for i := range c.items {
		for !c.ready[i].Load() {
			select {
			case <-c.done:
			case <-peek:
			}
		}
		if !emit(&c.items[i]) {
			return false
		}
	}
	return true
}
