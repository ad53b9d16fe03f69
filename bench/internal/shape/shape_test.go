package shape

import (
	"context"
	"reflect"
	"testing"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

func TestEveryShapeIsValidAndRepeatable(t *testing.T) {
	for _, s := range shapes {
		for _, tasks := range []int{2, 30, s.Tasks} {
			sets := s.Sets(tasks, 2, 7)
			if err := sets[0].Validate(); err != nil {
				t.Errorf("%s of %d tasks: %v", s.Name, tasks, err)
			}
			if n := len(sets[0].Tasks); n < tasks || n >= tasks+20 {
				t.Errorf("%s has %d tasks, want about %d", s.Name, n, tasks)
			}
			if !reflect.DeepEqual(sets, s.Sets(tasks, 2, 7)) || reflect.DeepEqual(sets[0], sets[1]) {
				t.Errorf("%s: a set must depend on the seed and its number, and on nothing else", s.Name)
			}
		}
	}
}

func TestEveryShapeCanBeScheduled(t *testing.T) {
	for _, s := range shapes {
		result, err := myopic.Solve(context.Background(), s.Sets(s.Tasks, 1, 1)[0], myopic.Options{Workers: 1})
		if err != nil || result.Status != kernel.Feasible {
			t.Errorf("%s: %v, %v: %s", s.Name, err, result.Status, result.Reason)
		}
	}
}
