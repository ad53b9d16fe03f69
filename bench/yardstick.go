package bench

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/myopic-sched/myopic/bench/internal/yardstick"
	"github.com/myopic-sched/myopic/kernel"
)

// A yardstickTimer times a C search, which is held to the same answers as the variants.
type yardstickTimer struct {
	*yardstick.Process
	workload *Workload
	entry    entry
}

func (t *yardstickTimer) sample(ctx context.Context, passes int) (time.Duration, []Metric, error) {
	elapsed, found, evaluations, err := t.Time(passes)
	if err != nil {
		return 0, nil, cmp.Or(ctx.Err(), err)
	}
	for _, want := range t.workload.answers {
		evaluations -= want.evaluations * int64(passes)
		if want.stop == kernel.Found {
			found -= int64(passes)
		}
	}
	if found != 0 || evaluations != 0 {
		return 0, nil, fmt.Errorf("%w: %s is off by %d schedules and %d evaluations", ErrWrongAnswer, t.entry.name(), found, evaluations)
	}
	return elapsed, []Metric{{0, "B/op"}, {0, "allocs/op"}}, nil
}

func (t *yardstickTimer) finish(ctx context.Context) error {
	defer t.Close()
	answers, err := t.Answers()
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	for i, got := range answers {
		var out kernel.Outcome
		for task, start := range got.Starts {
			out.Schedule.Placements = append(out.Schedule.Placements, kernel.Placement{Task: task, Start: start})
		}
		want := t.workload.answers[i]
		if got.Found != (want.stop == kernel.Found) || got.Evaluations != want.evaluations || answerOf(&out).starts != want.starts {
			return fmt.Errorf("%w: %s on set %d", ErrWrongAnswer, t.entry.name(), i+1)
		}
	}
	return nil
}
