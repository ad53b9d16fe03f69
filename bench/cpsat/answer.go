package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/internal/format"
	"github.com/myopic-sched/myopic/kernel"
)

// An answer is what one solver made of one problem.
type answer struct {
	Problem string // its name
	Digest  string // of its text, so that answers to different problems are never compared
	Status  string
	Seconds float64
	Method  string `json:",omitempty"`

	// Scheduled says that there is a schedule, which has passed the checker. If
	// something was minimised, it costs Cost, and none costs less than Bound.
	Scheduled   bool
	Cost, Bound int64
}

func (a answer) is(status kernel.Status) bool { return a.Status == status.String() }

// settles reports whether a leaves nothing to find out.
func (a answer) settles(g goal) bool {
	if g.minimizes() && a.Scheduled {
		return a.Cost == a.Bound
	}
	return !a.is(kernel.Unknown)
}

// refutes reports whether a has a schedule that b rules out.
func (a answer) refutes(b answer) bool {
	return a.is(kernel.Feasible) && b.is(kernel.Infeasible) || a.Scheduled && b.Scheduled && a.Cost < b.Bound
}

func (a answer) describe(g goal) string {
	if g.minimizes() && a.Scheduled {
		return fmt.Sprintf("%d (bound %d) in %s", a.Cost, a.Bound, seconds(a.Seconds))
	}
	return a.Status + " in " + seconds(a.Seconds)
}

// readAnswer reads a solver's result, and checks its schedule.
func readAnswer(p problem, g goal, result []byte) (answer, error) {
	var stated struct {
		Status, Error, Method string
		Seconds               float64
		Makespan, Lateness    int64
		LowerBound            int64 `json:"lower_bound"`
		Schedule              json.RawMessage
	}
	if err := json.Unmarshal(result, &stated); err != nil {
		return answer{}, err
	}
	if stated.Error != "" {
		return answer{}, errors.New(stated.Error)
	}
	a := answer{Problem: p.name, Digest: p.digest(), Status: stated.Status, Seconds: stated.Seconds, Method: stated.Method}
	if stated.Schedule == nil && !a.is(kernel.Feasible) {
		return a, nil
	}
	cost, err := checkSchedule(p.parsed, g, stated.Schedule)
	if err != nil {
		return answer{}, fmt.Errorf("the schedule is wrong: %w", err)
	}
	a.Scheduled = true
	a.Cost = stated.Makespan + stated.Lateness // a result has one of them at most
	a.Bound = stated.LowerBound
	if a.Cost != cost || a.Bound > cost || g == leastLateness && a.is(kernel.Feasible) != (cost <= 0) {
		return answer{}, fmt.Errorf("the result says %s, %s, and its schedule costs %d", a.Status, a.describe(g), cost)
	}
	return a, nil
}

// checkSchedule returns the cost of a schedule in JSON, or the first rule that it breaks.
func checkSchedule(p *kernel.Problem, g goal, entries []byte) (cost int64, err error) {
	text := fmt.Appendf(nil, `{"schedule":%s}`, entries)
	file, err := format.New("", bytes.NewReader(text), format.Options{Format: "json"})
	if err != nil {
		return 0, err
	}
	var schedule kernel.Schedule
	for claim, err := range file.Claims() {
		if err != nil {
			return 0, err
		}
		var violations []kernel.Violation
		schedule, violations = claim.Check(p)
		for _, v := range violations {
			if v.Rule != kernel.RuleDeadline || g != leastLateness {
				return 0, v
			}
		}
	}
	switch g {
	case leastMakespan:
		return schedule.Makespan(p), nil
	case leastLateness:
		return lateness(p, schedule), nil
	case repeatingTable:
		if violations := kernel.CheckRepeating(p, schedule); violations != nil {
			return 0, violations[0]
		}
	}
	return 0, nil
}

func lateness(p *kernel.Problem, s kernel.Schedule) int64 {
	greatest := int64(math.MinInt64)
	for _, at := range s.Placements {
		if t := &p.Tasks[at.Task]; !t.NoDeadline {
			greatest = max(greatest, at.Start+t.Duration-t.Deadline)
		}
	}
	return greatest
}
