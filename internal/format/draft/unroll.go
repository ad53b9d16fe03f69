package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/textfile"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// unroll replaces each periodic task with its jobs.
func (b *Builder) unroll() (*Cycle, error) {
	if !b.periodic {
		if b.Horizon.Digits != 0 {
			b.Warn("--horizon has no effect: no task has a period")
		}
		return nil, nil
	}
	horizon, err := b.horizon()
	if err != nil {
		return nil, err
	}
	total, err := b.countJobs(horizon)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(b.checkNameSizes(horizon), b.checkJobNames(horizon)); err != nil {
		return nil, err
	}
	cycle := b.cycle(horizon)
	jobs := make([]kernel.Task, 0, total)
	for i := range b.problem.Tasks {
		if jobs, err = appendJobs(jobs, b.problem.Tasks[i], b.sources[i], b.jobs(i, horizon)); err != nil {
			return nil, b.errorIn(i, err)
		}
	}
	b.problem.Tasks = jobs
	return cycle, nil
}

// horizon returns the user's horizon in ticks, or else the hyperperiod.
func (b *Builder) horizon() (int64, error) {
	if b.Horizon.Digits == 0 {
		return b.hyperperiod()
	}
	tick, given := times.ScaleOf(b.problem.Unit), b.Horizon
	if given.Unit == times.None {
		given.Unit = b.bareUnit()
	}
	if given.Unit != times.None && tick.Unit == times.None {
		return 0, fmt.Errorf("--horizon %v has a unit, and the problem's times have none: give a bare number, or say with --unit what they mean", given)
	}
	given, err := given.In(tick.Unit)
	for ; given.Decimals > tick.Decimals; given.Decimals-- {
		given.Digits = (given.Digits-1)/10 + 1 // rounding up keeps the same arrivals before it
	}
	if err == nil {
		given.Digits, err = given.Ticks(tick)
	}
	if err != nil {
		return 0, fmt.Errorf("--horizon %w", err)
	}
	return given.Digits, nil
}

// hyperperiod returns the least common multiple of the periods, or refuses it if
// it holds too many jobs.
func (b *Builder) hyperperiod() (int64, error) {
	const hopeless = 256 // bits; with no bound, many coprime periods would take hours
	length, jobs := big.NewInt(1), new(big.Int)
	var period, scratch big.Int
	oneOffs, about := int64(0), ""
	for i := range b.sources {
		if period.SetInt64(b.sources[i].period).Sign() == 0 {
			oneOffs++
			continue
		}
		if length.BitLen() > hopeless {
			about = "at least "
			break
		}
		growth := scratch.Div(&period, scratch.GCD(nil, nil, length, &period))
		length.Mul(length, growth)
		jobs.Mul(jobs, growth).Add(jobs, scratch.Div(length, &period))
	}
	jobs.Add(jobs, big.NewInt(oneOffs))
	if !jobs.IsInt64() || jobs.Int64() > kernel.MaxTasks {
		return 0, fmt.Errorf("the hyperperiod is %s%s, which gives %s%s jobs: the limit is %d; use --horizon to schedule a shorter span",
			about, formatBig(length, b.problem.Unit), about, formatBig(jobs, kernel.Unit{}), kernel.MaxTasks)
	}
	if !length.IsInt64() {
		return 0, fmt.Errorf("the hyperperiod, which gives %v jobs, %w; use --horizon to schedule a shorter span", jobs, times.ErrRange)
	}
	return length.Int64(), nil
}

func formatBig(ticks *big.Int, unit kernel.Unit) string {
	if ticks.IsInt64() {
		return unit.Format(ticks.Int64()) + unit.Name
	}
	digits := ticks.String()
	if unit.Decimals == 0 && len(digits) <= 30 {
		return digits + unit.Name
	}
	return fmt.Sprintf("%s.%se%d%s", digits[:1], digits[1:3], len(digits)-1-unit.Decimals, unit.Name)
}

// jobs returns how many jobs a task has. Over a hyperperiod that is the same
// whatever its first arrival.
func (b *Builder) jobs(task int, horizon int64) int64 {
	arrival, period := b.problem.Tasks[task].Arrival, b.sources[task].period
	switch {
	case period == 0:
		return 1
	case b.Horizon.Digits == 0:
		return horizon / period
	case arrival >= horizon:
		return 0
	}
	return (horizon-arrival-1)/period + 1
}

func (b *Builder) countJobs(horizon int64) (int64, error) {
	var total, jobs big.Int
	var absent []int
	for i := range b.sources {
		if total.Add(&total, jobs.SetInt64(b.jobs(i, horizon))); jobs.Sign() == 0 {
			absent = append(absent, i)
		}
	}
	if !total.IsInt64() || total.Int64() > kernel.MaxTasks {
		return 0, fmt.Errorf("a horizon of %v gives %v jobs: the limit is %d; use a shorter --horizon", b.Horizon, &total, kernel.MaxTasks)
	}
	if total.Sign() == 0 {
		return 0, fmt.Errorf("no task arrives before the horizon of %v: --horizon counts from time 0", b.Horizon)
	}
	if absent != nil {
		b.Warn("periodic tasks that first arrive at or after the horizon have no jobs: %d, such as %.80q", len(absent), b.problem.Tasks[absent[0]].Name)
	}
	return total.Int64(), nil
}

// checkNameSizes holds the jobs' names to what a file that listed them could hold.
func (b *Builder) checkNameSizes(horizon int64) error {
	room := int64(textfile.MaxSize)
	for i := range b.sources {
		if room -= int64(len(b.problem.Tasks[i].Name)) * b.jobs(i, horizon); room < 0 {
			return b.errorIn(i, errors.New("the names of the jobs pass the limit of 1 GiB; shorten the names, or --horizon"))
		}
	}
	return nil
}

// checkJobNames refuses a task that runs once and has the name of another's job.
func (b *Builder) checkJobNames(horizon int64) error {
	var byName Index
	for i, t := range b.problem.Tasks {
		mark := strings.LastIndexByte(t.Name, '#')
		job, numeric := times.Whole(t.Name[mark+1:])
		if b.sources[i].period != 0 || mark < 0 || !numeric || strconv.FormatInt(job, 10) != t.Name[mark+1:] {
			continue
		}
		for _, other := range b.problem.Tasks[len(byName.Names):] {
			byName.Add(other.Name)
		}
		if owner := byName.Find(t.Name[:mark]); owner >= 0 && b.sources[owner].period != 0 && job < b.jobs(owner, horizon) {
			return b.errorIn(i, fmt.Errorf("duplicate task name: a job of periodic task %.80q has it too", t.Name[:mark]))
		}
	}
	return nil
}

func appendJobs(jobs []kernel.Task, t kernel.Task, from source, count int64) ([]kernel.Task, error) {
	if from.period == 0 {
		return append(jobs, t), nil
	}
	if _, fits := sum(t.Arrival, max(count-1, 0)*from.period, max(t.Deadline, from.jitter)); !fits {
		return nil, Deadline.Refuse(fmt.Errorf("of its last job %w", times.ErrRange))
	}
	for n := range count {
		job, release := t, t.Arrival+n*from.period
		job.Name = t.Name + "#" + strconv.FormatInt(n, 10)
		job.Arrival, job.Deadline = release+from.jitter, release+t.Deadline
		jobs = append(jobs, job)
	}
	return jobs, nil
}
