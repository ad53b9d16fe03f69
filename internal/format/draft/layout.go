package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A layout turns the written times into ticks of one size.
//
// A strict layout rounds against the schedule, so its schedules keep the written
// times. A lenient one rounds the other way: take any schedule of the written
// times and round its starts down, and it is a schedule of the lenient layout.
type layout struct {
	*Builder
	tick    times.Scale
	lenient bool
	laid    *kernel.Problem // it begins as the builder's problem, or a copy

	series       []series // in the order of their tasks
	releases     []int64  // by task, if any are ordered: the arrival, before jitter and rounded up
	horizon      int64
	firstRounded string // describes the first time that the tick does not hold
	notes        []string
}

// A timing is one task's times, in ticks.
type timing struct {
	at     [fields]times.Bounds
	given  [fields]bool
	period period
}

// demand rounds what a task must wait for or work through.
func (l *layout) demand(t times.Bounds) int64 {
	if l.lenient {
		return t.Down
	}
	return t.Up
}

// allowance rounds what a task must stay within.
func (l *layout) allowance(t times.Bounds) int64 {
	if l.lenient {
		return t.Up
	}
	return t.Down
}

func (l *layout) note(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

func (l *layout) run() error {
	l.laid.Unit = l.tick.Kernel()
	l.laid.Unit.Calendar = l.Calendar
	if err := l.layTasks(); err != nil {
		return err
	}
	for _, d := range l.references.delays {
		edge := &l.laid.Order[d.index]
		ticks, err := l.round(edge.After, Delay, d.Time)
		if err != nil {
			return l.errorIn(edge.After, err)
		}
		edge.Delay = l.demand(ticks)
	}
	if err := l.unroll(); err != nil {
		return err
	}
	if isPlainlyValid(l.laid) {
		return nil
	}
	l.laid.FillDeadlines()
	return l.laid.Validate()
}

// isPlainlyValid spares most problems a full validation. The builder has seen to
// all but the limits, and each task of these has a deadline of its own.
func isPlainlyValid(p *kernel.Problem) bool {
	if p.Beyond() != "" || p.Cycle != nil || p.Pools != nil || len(p.Tasks) > kernel.MaxTasks {
		return false
	}
	var work, latest, uses int64
	earliest := int64(math.MaxInt64)
	for i := range p.Tasks {
		t := &p.Tasks[i]
		if t.NoDeadline {
			return false
		}
		work = saturated(work, t.Duration)
		uses += int64(len(t.Uses))
		earliest = min(earliest, t.Arrival)
		latest = max(latest, t.Deadline)
	}
	return work <= kernel.MaxSpan && latest-earliest <= kernel.MaxSpan && uses <= kernel.MaxUses
}

func (l *layout) layTasks() error {
	rare := l.rareTimes
	if len(rare) == 0 && !l.scaled && !l.relative {
		return nil // the digits are ticks already
	}
	if len(l.laid.Order) > 0 {
		l.releases = make([]int64, len(l.sources))
	}
	for i := range l.sources {
		own := 0
		for own < len(rare) && int(rare[own].task) == i {
			own++
		}
		if err := l.layTask(i, rare[:own]); err != nil {
			return l.errorIn(i, err)
		}
		rare = rare[own:]
	}
	return nil
}

func (l *layout) layTask(i int, rare []rareTime) (err error) {
	task := &l.laid.Tasks[i]
	var t timing
	t.given[Deadline] = !task.NoDeadline
	for f, digits := range usualTimes(task) {
		if t.at[f], err = l.round(i, Field(f), times.Time{Digits: *digits, Scale: l.sources[i].scales[f]}); err != nil {
			return err
		}
	}
	for _, r := range rare {
		if err := l.addRare(&t, r); err != nil {
			return err
		}
	}
	task.Duration = l.demand(t.at[Duration])
	if l.releases != nil {
		l.releases[i] = t.at[Arrival].Up
	}
	if t.given[Period] {
		return l.addSeries(i, &t)
	}
	return l.layOnce(i, &t)
}

func (l *layout) addRare(t *timing, r rareTime) error {
	if r.field == Period || r.field == Rate {
		p, err := l.periodOf(r)
		if err == nil && t.given[Period] && p != t.period {
			err = errors.New("its period is not the inverse of its rate; give only one of them")
		}
		t.period, t.given[Period] = p, true
		return err
	}
	ticks, err := l.round(int(r.task), r.field, r.Time)
	if err != nil {
		return err
	}
	if r.field == setup {
		t.at[Duration], err = plus(setup, t.at[Duration], ticks)
		return err
	}
	t.at[r.field], t.given[r.field] = ticks, true
	return nil
}

func (l *layout) round(task int, f Field, t times.Time) (times.Bounds, error) {
	if !l.scaled || t.IsZero() {
		return times.Exactly(t.Digits), nil
	}
	t.Unit = cmp.Or(t.Unit, l.bareUnit())
	ticks, err := t.Round(l.tick)
	if err != nil {
		return ticks, f.Refuse(err)
	}
	if ticks.Down != ticks.Up && l.firstRounded == "" {
		l.firstRounded = fmt.Sprintf("%s: %v %v", l.Place(l.sources[task].at), f, t)
	}
	return ticks, nil
}

// layOnce gives a task that runs once its latest arrival and an absolute deadline.
func (l *layout) layOnce(i int, t *timing) error {
	task := &l.laid.Tasks[i]
	deadline, has, err := t.deadline()
	if err == nil && l.sources[i].origin == FromArrival {
		deadline, err = plus(Deadline, t.at[Arrival], deadline)
	}
	if err != nil {
		return err
	}
	arrival, err := plus(Jitter, t.at[Arrival], t.at[Jitter])
	task.Arrival = l.demand(arrival)
	task.Deadline = l.allowance(deadline)
	task.NoDeadline = !has
	if t.given[FixedStart] {
		l.laid.FixedStarts = append(l.laid.FixedStarts, kernel.FixedStart{Task: i, Start: l.demand(t.at[FixedStart])})
	}
	return err
}

// deadline returns the earlier of the deadline and the finish that the latest start implies.
func (t *timing) deadline() (deadline times.Bounds, has bool, err error) {
	if !t.given[LatestStart] {
		return t.at[Deadline], t.given[Deadline], nil
	}
	deadline, err = plus(LatestStart, t.at[LatestStart], t.at[Duration])
	if t.given[Deadline] {
		deadline = earlier(deadline, t.at[Deadline])
	}
	return deadline, true, err
}

func earlier(a, b times.Bounds) times.Bounds {
	return times.Bounds{Down: min(a.Down, b.Down), Up: min(a.Up, b.Up)}
}

// plus adds times that are not negative, and blames a field if they overflow.
func plus(f Field, a, b times.Bounds) (times.Bounds, error) {
	up, err := later(f, a.Up, b.Up)
	return times.Bounds{Down: a.Down + b.Down, Up: up}, err
}

func later(f Field, a, b int64) (int64, error) {
	if b > math.MaxInt64-a {
		return 0, f.Refuse(fmt.Errorf("plus %v %w", f.base(), times.ErrRange))
	}
	return a + b, nil
}

// base returns the field to which f is added.
func (f Field) base() Field {
	if f == setup || f == LatestStart {
		return Duration
	}
	return Arrival
}
