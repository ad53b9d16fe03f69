package load

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/myopic-sched/myopic"
	"github.com/myopic-sched/myopic/kernel"
)

// A Policy is a way to decide. Each tries the gaps of the plan first.
type Policy struct {
	Name    string
	Options myopic.AdmissionOptions
}

// Policies returns those that the study compares. The first is the default.
func Policies() []Policy {
	return []Policy{
		{"myopic", myopic.AdmissionOptions{}},
		{"original", myopic.AdmissionOptions{K: kernel.All}},
		{"deadline order", myopic.AdmissionOptions{K: 1}},
		{"gaps only", myopic.AdmissionOptions{GapsOnly: true}},
	}
}

// A Run is what one policy made of one workload.
type Run struct {
	Admitted float64 // as a share of the tasks offered
	Busy     float64 // as a share of the processors' time, up to the last arrival
	Checked  int     // the tasks that ran, and passed the checker
	Samples  []Sample
}

// A Sample is one timed decision.
type Sample struct {
	Took      time.Duration // reading the clock included
	Waiting   int           // the tasks in the plan that had not started
	Replanned bool
}

// Simulate offers a workload to a policy. It fails if an admitted task
// misses its deadline, collides with another or never runs.
func Simulate(ctx context.Context, w Workload, policy Policy) (Run, error) {
	if err := w.Validate(); err != nil {
		return Run{}, err
	}
	admission, err := myopic.NewAdmission(w.platform(), policy.Options)
	if err != nil {
		return Run{}, err
	}
	tasks := w.tasks()
	run := Run{Samples: make([]Sample, 0, len(tasks))}
	h := newHistory(w, len(tasks))
	var plan []myopic.Slot
	epoch := time.Now()
	for i, t := range tasks {
		if err := ctx.Err(); err != nil {
			return Run{}, err
		}
		waiting := h.runUntil(t.Arrival, plan)
		before := time.Since(epoch) // half the cost of time.Now
		d, err := admission.Admit(t.Arrival, t)
		run.Samples = append(run.Samples, Sample{time.Since(epoch) - before, waiting, d.Replanned})
		if err != nil {
			return Run{}, err
		}
		if d.Admitted {
			h.admit(i, t)
		}
		if plan, err = admission.Plan(t.Arrival, plan); err != nil {
			return Run{}, err
		}
	}
	end := tasks[len(tasks)-1].Arrival
	h.runUntil(end+w.Slack+1, plan)
	if broken := kernel.Check(h.admitted, h.ran); broken != nil {
		return Run{}, fmt.Errorf("a bug in myopic: policy %s broke a guarantee: %w", policy.Name, broken[0])
	}
	run.Checked = len(h.admitted.Tasks)
	run.Admitted, run.Busy = float64(run.Checked)/float64(len(tasks)), h.busy(end)
	return run, nil
}

// A history is the tasks that were admitted, and where they started.
type history struct {
	admitted *myopic.Problem
	index    []int // in admitted, by place in the stream
	ran      myopic.Schedule
	now      int64
}

func newHistory(w Workload, tasks int) *history {
	h := &history{admitted: w.platform(), index: make([]int, tasks)}
	h.admitted.Tasks, h.ran.Placements = make([]myopic.Task, 0, tasks), make([]myopic.Placement, 0, tasks)
	return h
}

func (h *history) admit(i int, t myopic.Task) {
	h.index[i], h.admitted.Tasks = len(h.admitted.Tasks), append(h.admitted.Tasks, t)
}

// runUntil follows the plan up to a time, and returns how many tasks still wait.
func (h *history) runUntil(now int64, plan []myopic.Slot) (waiting int) {
	for _, s := range plan {
		if s.Start >= now {
			waiting++
		} else if s.Start >= h.now {
			i, _ := strconv.Atoi(s.Name)
			h.ran.Placements = append(h.ran.Placements, myopic.Placement{Task: h.index[i], Processor: s.Processor, Start: s.Start})
		}
	}
	h.now = now
	return waiting
}

func (h *history) busy(end int64) float64 {
	var work int64
	for _, at := range h.ran.Placements {
		work += min(h.admitted.Tasks[at.Task].Duration, max(0, end-at.Start))
	}
	return float64(work) / float64(max(end, 1)) / float64(len(h.admitted.Processors))
}
