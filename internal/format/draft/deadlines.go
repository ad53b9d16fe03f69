package draft

import (
	"errors"
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// settleDeadlines leaves each periodic task with a relative deadline, and each
// other with an absolute one and its latest arrival.
func (b *Builder) settleDeadlines() error {
	for i := range b.sources {
		settle := settleOnce
		if b.sources[i].period != 0 {
			settle = settlePeriodic
		}
		if err := settle(&b.problem.Tasks[i], &b.sources[i]); err != nil {
			return b.errorIn(i, err)
		}
	}
	return nil
}

func settleOnce(t *kernel.Task, from *source) error {
	var fits bool
	if from.origin == FromArrival {
		if t.Deadline, fits = sum(t.Arrival, t.Deadline); !fits {
			return Deadline.Refuse(fmt.Errorf("plus arrival %w", times.ErrRange))
		}
	}
	if t.Arrival, fits = sum(t.Arrival, from.jitter); !fits {
		return Jitter.Refuse(fmt.Errorf("plus arrival %w", times.ErrRange))
	}
	return nil
}

func settlePeriodic(t *kernel.Task, from *source) error {
	switch {
	case t.NoDeadline:
		t.Deadline, t.NoDeadline = from.period, false
	case from.origin == FromZero && t.Deadline < t.Arrival:
		return errors.New("its first deadline is before its first arrival")
	case from.origin == FromZero:
		t.Deadline -= t.Arrival
	}
	return nil
}

// sum adds times that are not negative.
func sum(terms ...int64) (total int64, fits bool) {
	for _, term := range terms {
		if term > math.MaxInt64-total {
			return 0, false
		}
		total += term
	}
	return total, true
}
