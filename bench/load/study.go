package load

import (
	"context"
	"errors"
	"slices"
)

// A Study offers one workload at several loads to every policy, in both of the
// paper's memory models.
type Study struct {
	Workload Workload // its Load and Pinned are ignored
	Loads    []float64
}

// DefaultStudy returns the default workload, at loads from 0.5 to 1.5.
func DefaultStudy() Study {
	return Study{Defaults(), []float64{0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5}}
}

// A Point is what one policy made of one load.
type Point struct {
	Pinned         bool
	Policy         string
	Load           float64
	Admitted, Busy float64
	Latency        Latency
}

// Results are all that a study found.
type Results struct {
	Study    Study
	Points   []Point
	Speeds   []Speed
	Efforts  []Effort
	Journals []Durability
	Checked  int // the admitted tasks of all the points
}

var (
	models   = []bool{false, true} // as Pinned
	settings = []setting{usual, prototype}
)

// Validate returns an error that names the first parameter out of range.
func (s Study) Validate() error {
	if len(s.Loads) == 0 {
		return errors.New("no loads: give at least one")
	}
	for _, s.Workload.Load = range s.Loads {
		if err := s.Workload.Validate(); err != nil {
			return err
		}
	}
	return nil
}

// Steps returns how often Run reports a step.
func (s Study) Steps() int {
	return len(models)*(len(s.Loads)*len(Policies())+len(settings)+len(budgets)) + len(callerCounts)
}

// Run runs the study on one core, so that the times do not disturb one another.
func (s Study) Run(ctx context.Context, step func()) (Results, error) {
	if err := s.Validate(); err != nil {
		return Results{}, err
	}
	s.Loads = slices.Sorted(slices.Values(s.Loads))
	r, w := Results{Study: s}, s.Workload
	for _, w.Pinned = range models {
		for _, policy := range Policies() {
			for _, w.Load = range s.Loads {
				run, err := Simulate(ctx, w, policy)
				if err != nil {
					return Results{}, err
				}
				r.Points = append(r.Points, Point{w.Pinned, policy.Name, w.Load, run.Admitted, run.Busy, latencyOf(run.Samples)})
				r.Checked += run.Checked
				step()
			}
		}
	}
	if err := r.measureCosts(ctx, step); err != nil {
		return Results{}, err
	}
	return r, nil
}

// measureCosts takes the measurements that have workloads of their own.
func (r *Results) measureCosts(ctx context.Context, step func()) error {
	arrivals := r.Study.Workload.Arrivals
	for _, setting := range settings {
		for _, pinned := range models {
			speed, err := setting.measure(ctx, pinned, arrivals)
			if err != nil {
				return err
			}
			r.Speeds = append(r.Speeds, speed)
			step()
		}
	}
	for _, pinned := range models {
		for _, budget := range budgets {
			effort, err := measureEffort(ctx, pinned, budget, arrivals)
			if err != nil {
				return err
			}
			r.Efforts = append(r.Efforts, effort)
			step()
		}
	}
	for _, callers := range callerCounts {
		durability, err := measureJournal(ctx, callers, arrivals)
		if err != nil {
			return err
		}
		r.Journals = append(r.Journals, durability)
		step()
	}
	return nil
}
