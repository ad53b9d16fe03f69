package yardstick

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/myopic-sched/myopic/kernel"
)

// slots is how many processors and resources, together, the C program has room for.
const slots = 32

// encode returns the C program's input, and the order in which it lists each set's tasks.
func encode(search int, sets []*kernel.Problem, options []kernel.Options) (input []byte, orders [][]int, err error) {
	input = fmt.Appendln(nil, search, min(options[0].K, math.MaxInt32), len(sets))
	for i, p := range sets {
		if err := supports(p, options[i]); err != nil {
			return nil, nil, err
		}
		order := make([]int, len(p.Tasks))
		for task := range order {
			order[task] = task
		}
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Tasks[a].Deadline, p.Tasks[b].Deadline) })
		orders = append(orders, order)

		input = fmt.Appendln(input, len(p.Tasks), len(p.Processors)+len(p.Resources), options[i].Budget)
		for _, task := range order {
			input = appendTask(input, &p.Tasks[task], len(p.Processors))
		}
	}
	return input, orders, nil
}

func appendTask(input []byte, t *kernel.Task, processors int) []byte {
	var exclusive, shared uint32
	for _, use := range t.Uses {
		if slot := uint32(1) << (processors + use.Resource()); use.IsShared() {
			shared |= slot
		} else {
			exclusive |= slot
		}
	}
	processor := 0
	if len(t.Processors) > 0 {
		processor = t.Processors[0]
	}
	return fmt.Appendln(input, t.Arrival, t.Duration, t.Deadline, processor, exclusive, shared)
}

func supports(p *kernel.Problem, o kernel.Options) error {
	const latest = 1 << 58 // so that H cannot overflow
	switch {
	case o.Heuristic != kernel.MinDeadlineStart || o.Weight != kernel.DefaultWeight:
		return errors.New("it has only the default heuristic")
	case len(p.Processors)+len(p.Resources) > slots:
		return fmt.Errorf("it takes at most %d processors and resources together", slots)
	case slices.ContainsFunc(p.Resources, func(r kernel.Resource) bool { return r.Instances != 1 }):
		return errors.New("it takes only one instance of each resource")
	case len(p.Processors) > 1 && slices.ContainsFunc(p.Tasks, func(t kernel.Task) bool { return len(t.Processors) != 1 }):
		return errors.New("it takes only tasks that are pinned to one processor")
	case slices.ContainsFunc(p.Tasks, func(t kernel.Task) bool { return t.Duration == 0 || max(t.Arrival, t.Deadline) > latest }):
		return errors.New("it takes no task of duration 0, and no time past 2^58")
	}
	return nil
}
