package gantttest

import "github.com/myopic-sched/myopic/kernel"

// Pipeline has order, with a delay from a start, a wide task, a pool and a milestone.
// Its critical path is fetch, build, lint, test and done: lint and test wait for the pool.
func Pipeline() Sample {
	const fetch, build, lint, test, docs, done = 0, 1, 2, 3, 4, 5
	task := func(name string, duration int64) kernel.Task {
		return kernel.Task{Name: name, Duration: duration, NoDeadline: true}
	}
	return feasible(&kernel.Problem{
		Processors: kernel.Numbered(3),
		Tasks: []kernel.Task{
			task("fetch", 2), task("build", 6), task("lint", 3), task("test", 5), task("docs", 4), task("done", 0),
		},
		Order: []kernel.Precedence{
			{Before: fetch, After: build}, {Before: fetch, After: lint}, {Before: build, After: test},
			{Before: build, After: docs, FromStart: true, Delay: 1}, {Before: test, After: done}, {Before: docs, After: done},
		},
		Widths: []kernel.Width{{Task: build, Processors: 2}},
		Pools:  []kernel.Pool{{Name: "memory", Capacity: 10}},
		Needs: []kernel.Need{
			{Task: build, Amount: 7}, {Task: lint, Amount: 4}, {Task: test, Amount: 8}, {Task: docs, Amount: 2},
		},
	}, kernel.Schedule{
		Placements: []kernel.Placement{
			{Task: fetch}, {Task: build, Start: 2}, {Task: docs, Start: 3, Processor: 2},
			{Task: lint, Start: 8, Processor: 2}, {Task: test, Start: 11}, {Task: done, Start: 16},
		},
		Extra: []kernel.ExtraProcessor{{Task: build, Processor: 1}},
	})
}

// Late is [Pipeline] with a deadline that test misses by 3.
func Late() Sample {
	s := Pipeline()
	s.Problem.Tasks[3].NoDeadline = false
	s.Problem.Tasks[3].Deadline = 13
	s.Result.Status = kernel.Unknown
	s.Result.Reason = "the time limit passed"
	s.Result.MinimizedLateness = true
	s.Result.Lateness = 3
	return s
}

// Chain is [Pipeline] with a deadline that the order alone rules out.
func Chain() Sample {
	s := Pipeline()
	s.Problem.Tasks[3].NoDeadline = false
	s.Problem.Tasks[3].Deadline = 11
	s.Result = kernel.Result{Status: kernel.Infeasible, Reason: "test cannot finish before 13", Conflict: []int{0, 1, 3}}
	return s
}

// Wrapping is a table that repeats every 10, in which send runs until 2 in the next round.
func Wrapping() Sample {
	bus := []kernel.Use{kernel.Exclusive(0)}
	s := feasible(&kernel.Problem{
		Processors: kernel.Numbered(2),
		Resources:  []kernel.Resource{{Name: "bus", Instances: 1}},
		Cycle: &kernel.Cycle{Length: 10, Series: []kernel.Series{
			{Name: "sense", Period: 5}, {Name: "send", Period: 10},
		}},
		Tasks: []kernel.Task{
			{Name: "sense#0", Duration: 2, Deadline: 5, Series: 1, Uses: bus},
			{Name: "sense#1", Arrival: 5, Duration: 2, Deadline: 10, Series: 1, Uses: bus},
			{Name: "send#0", Arrival: 8, Duration: 4, Deadline: 13, Series: 2, Uses: bus},
		},
	}, kernel.Schedule{Placements: []kernel.Placement{
		{Task: 0, Start: 2}, {Task: 1, Start: 5}, {Task: 2, Start: 8, Processor: 1},
	}})
	s.Result.Repeats = true
	return s
}

// Dated runs over a midnight, from 2027-01-04 20:30 in a zone an hour east of UTC.
func Dated() Sample {
	calendar := kernel.Calendar{Clock: true, Dates: true, Zoned: true, Origin: 1_799_091_000, Offset: 3600}
	return feasible(&kernel.Problem{
		Processors: []string{"oven"},
		Unit:       kernel.Unit{Name: "min", Calendar: calendar},
		Tasks: []kernel.Task{
			{Name: "temper", Duration: 120, Deadline: 150},
			{Name: "anneal", Arrival: 60, Duration: 300, Deadline: 480},
		},
	}, kernel.Schedule{Placements: []kernel.Placement{{Task: 0}, {Task: 1, Start: 120}}})
}
