package draft

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A series is a periodic task. Its times are those of its first job.
type series struct {
	task   int
	period period
	jobs   int64

	release, arrival times.Bounds // before and after its jitter
	deadline         times.Bounds
	dueAtNext        bool // a job's deadline is the next release, if that is earlier

	fixedStart, startJitter times.Bounds
	isFixed, boundsJitter   bool
}

func (l *layout) addSeries(task int, t *timing) (err error) {
	s := series{
		task: task, period: t.period, release: t.at[Arrival], dueAtNext: !t.given[Deadline],
		fixedStart: t.at[FixedStart], isFixed: t.given[FixedStart],
		startJitter: t.at[StartJitter], boundsJitter: t.given[StartJitter],
	}
	if s.arrival, err = plus(Jitter, s.release, t.at[Jitter]); err != nil {
		return err
	}
	deadline, has, err := t.deadline()
	switch {
	case err != nil:
	case !has:
		deadline = times.Exactly(math.MaxInt64)
	case l.sources[task].origin != FromZero:
		deadline, err = plus(Deadline, s.release, deadline)
	case deadline.Up < s.release.Down:
		err = errors.New("its first deadline is before its first arrival")
	}
	s.deadline = deadline
	l.series = append(l.series, s)
	return err
}

// A run is the jobs that one task became.
type run struct {
	first, count int
	series       *series // nil if the task runs once
}

// unroll replaces each periodic task with its jobs.
func (l *layout) unroll() error {
	if len(l.series) == 0 {
		if !l.Horizon.IsZero() {
			l.note("--horizon has no effect: no task has a period")
		}
		return nil
	}
	if err := l.settleHorizon(); err != nil {
		return err
	}
	runs, total, err := l.countJobs()
	if err != nil {
		return err
	}
	nameBytes, err := l.checkSizes(runs)
	if err != nil {
		return err
	}
	if err := l.checkJobNames(runs); err != nil {
		return err
	}
	u := unrolled{layout: l, runs: runs, jobs: make([]kernel.Task, 0, total)}
	u.cycle = kernel.Cycle{Length: l.horizon, Finite: !l.Horizon.IsZero()}
	u.names.Grow(nameBytes)
	return u.replaceTasks()
}

func (l *layout) countJobs() (runs []run, total int, err error) {
	sum := big.NewInt(int64(len(l.sources) - len(l.series)))
	var jobs big.Int
	var absent []int
	for i := range l.series {
		sum.Add(sum, jobs.SetInt64(l.series[i].jobs))
		if l.series[i].jobs == 0 {
			absent = append(absent, l.series[i].task)
		}
	}
	if !sum.IsInt64() || sum.Int64() > kernel.MaxTasks {
		return nil, 0, fmt.Errorf("a horizon of %v gives %v jobs: the limit is %d; use a shorter --horizon",
			l.Horizon, sum, kernel.MaxTasks)
	}
	if sum.Sign() == 0 {
		return nil, 0, fmt.Errorf("no task arrives before the horizon of %v: --horizon counts from time 0", l.Horizon)
	}
	if absent != nil {
		l.note("periodic tasks that first arrive at or after the horizon have no jobs: %d, such as %.80q",
			len(absent), l.laid.Tasks[absent[0]].Name)
	}
	runs = make([]run, len(l.sources))
	for i := range l.series {
		runs[l.series[i].task].series = &l.series[i]
	}
	for task := range runs {
		r := &runs[task]
		r.first, r.count = total, 1
		if r.series != nil {
			r.count = int(r.series.jobs)
		}
		total += r.count
	}
	return runs, total, nil
}

// checkSizes holds the jobs to what a file that listed them could hold. It returns
// a bound on the size of the names that unrolling makes.
func (l *layout) checkSizes(runs []run) (nameBytes int, err error) {
	var parts tally
	var stems int64
	for i, r := range runs {
		task := &l.laid.Tasks[i]
		parts.jobs += int64(r.count)
		parts.uses += int64(len(task.Uses)) * int64(r.count)
		stems += int64(len(task.Name)) * int64(r.count)
		if stems > textfile.MaxSize {
			return 0, l.errorIn(i, errors.New("the names of the jobs pass the limit of 1 GiB; shorten the names, or --horizon"))
		}
		if r.series != nil {
			nameBytes += r.count * (len(task.Name) + len("#") + len(strconv.Itoa(r.count)))
		}
	}
	for _, need := range l.laid.Needs {
		parts.needs += int64(runs[need.Task].count)
	}
	for _, edge := range l.laid.Order {
		parts.edges += int64(runs[edge.After].count)
	}
	parts.nameBytes = int64(nameBytes)
	if err := parts.check(l.Builder, l.firstRounded != ""); err != nil {
		return 0, fmt.Errorf("%w; use --horizon to schedule a shorter span", err)
	}
	return nameBytes, nil
}

// checkJobNames refuses a task that runs once and has the name of another's job.
func (l *layout) checkJobNames(runs []run) error {
	var byName Index
	tasks := l.laid.Tasks
	for i := range tasks {
		name := tasks[i].Name
		mark := strings.LastIndexByte(name, '#')
		job, numeric := times.Whole(name[mark+1:])
		if runs[i].series != nil || mark < 0 || !numeric || strconv.FormatInt(job, 10) != name[mark+1:] {
			continue
		}
		for _, other := range tasks[len(byName.Names):] {
			byName.Add(other.Name)
		}
		if owner := byName.Find(name[:mark]); owner >= 0 && runs[owner].series != nil && job < int64(runs[owner].count) {
			return l.errorIn(i, fmt.Errorf("duplicate task name: a job of periodic task %.80q has it too", name[:mark]))
		}
	}
	return nil
}

// unrolled collects the jobs, while the layout still has the tasks.
type unrolled struct {
	*layout
	runs        []run // by task
	cycle       kernel.Cycle
	jobs        []kernel.Task
	names       strings.Builder
	fixedStarts []kernel.FixedStart
	order       []kernel.Precedence
	unordered   bool // some job has no job of its predecessor to follow
}

func (u *unrolled) replaceTasks() error {
	p := u.laid
	for _, fixed := range p.FixedStarts {
		u.fixedStarts = append(u.fixedStarts, kernel.FixedStart{Task: u.runs[fixed.Task].first, Start: fixed.Start})
	}
	for i, r := range u.runs {
		if r.series == nil {
			u.jobs = append(u.jobs, p.Tasks[i])
		} else if err := u.addJobs(p.Tasks[i], r.series); err != nil {
			return u.errorIn(i, err)
		}
	}
	u.orderJobs()
	p.Widths = perJob(u.runs, p.Widths, func(w *kernel.Width) *int { return &w.Task })
	p.Needs = perJob(u.runs, p.Needs, func(n *kernel.Need) *int { return &n.Task })
	p.Tasks = u.jobs
	p.Order = u.order
	p.FixedStarts = u.fixedStarts
	cycle := u.cycle
	p.Cycle = &cycle
	return nil
}

// perJob repeats what is said of each task for each of its jobs.
func perJob[T any](runs []run, ofTasks []T, taskOf func(*T) *int) []T {
	total := 0
	for i := range ofTasks {
		total += runs[*taskOf(&ofTasks[i])].count
	}
	if total == 0 {
		return nil
	}
	ofJobs := make([]T, 0, total)
	for i := range ofTasks {
		r := runs[*taskOf(&ofTasks[i])]
		for job := range r.count {
			ofJobs = append(ofJobs, ofTasks[i])
			*taskOf(&ofJobs[len(ofJobs)-1]) = r.first + job
		}
	}
	return ofJobs
}

func (u *unrolled) addJobs(job kernel.Task, s *series) error {
	if err := s.checkLastJob(); err != nil {
		return err
	}
	name := job.Name
	u.cycle.Series = append(u.cycle.Series, u.describe(name, s))
	job.Series = int32(len(u.cycle.Series))
	job.NoDeadline = false
	for n := range s.jobs {
		shift := s.period.times(n)
		job.Name = u.jobName(name, n)
		job.Arrival = u.demand(s.arrival) + u.demand(shift)
		job.Deadline = saturated(u.allowance(s.deadline), u.allowance(shift))
		if s.dueAtNext {
			job.Deadline = min(job.Deadline, u.allowance(s.release)+u.allowance(s.period.times(n+1)))
		}
		if s.isFixed {
			u.fixStart(s, shift)
		}
		u.jobs = append(u.jobs, job)
	}
	return nil
}

// fixStart fixes the start of the next job, which comes shift after the first.
func (u *unrolled) fixStart(s *series, shift times.Bounds) {
	start := u.demand(s.fixedStart) + u.demand(shift)
	u.fixedStarts = append(u.fixedStarts, kernel.FixedStart{Task: len(u.jobs), Start: start})
}

func (s *series) checkLastJob() error {
	latest := max(s.arrival.Up, s.fixedStart.Up)
	if !s.dueAtNext {
		latest = max(latest, s.deadline.Up)
	}
	latest = saturated(latest, s.period.times(max(s.jobs-1, 0)).Up)
	if s.dueAtNext {
		latest = max(latest, saturated(s.release.Up, s.period.times(s.jobs).Up))
	}
	if latest == math.MaxInt64 {
		return Deadline.Refuse(fmt.Errorf("of its last job %w", times.ErrRange))
	}
	return nil
}

// saturated adds times that are not negative.
func saturated(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }

func (u *unrolled) describe(name string, s *series) kernel.Series {
	described := kernel.Series{
		Name:              name,
		Period:            u.allowance(s.period.times(1)),
		Uneven:            s.period.jobs > 1 && u.fillsRound(s),
		ReleaseJitter:     u.demand(s.arrival) - u.demand(s.release),
		BoundsStartJitter: s.boundsJitter,
		StartJitter:       u.allowance(s.startJitter),
	}
	if s.boundsJitter && u.lenient && s.period.jobs > 1 {
		// Rounding down moves a start against its arrival by up to a tick, either way.
		described.StartJitter = saturated(described.StartJitter, 2)
	}
	return described
}

// fillsRound reports whether the jobs of s are exactly one round of them.
func (u *unrolled) fillsRound(s *series) bool {
	return s.period.times(s.jobs) == times.Exactly(u.horizon)
}

// jobName cuts the name from one long string, to save an allocation a job.
func (u *unrolled) jobName(task string, job int64) string {
	var number [20]byte
	start := u.names.Len()
	u.names.WriteString(task)
	u.names.WriteByte('#')
	u.names.Write(strconv.AppendInt(number[:0], job, 10))
	return u.names.String()[start:]
}
