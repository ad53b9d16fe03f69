package draft

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

func timesOf(t *kernel.Task, from *source) [fields]*int64 {
	return [fields]*int64{&t.Arrival, &t.Duration, &t.Deadline, &from.period, &from.jitter}
}

// eachTime calls visit with every time but 0, which is the same in any unit.
func (b *Builder) eachTime(visit func(task int, t times.Time, ticks *int64) error) error {
	bare := b.bareUnit()
	for i := range b.problem.Tasks {
		for f, digits := range timesOf(&b.problem.Tasks[i], &b.sources[i]) {
			if *digits == 0 {
				continue
			}
			t := times.Time{Digits: *digits, Scale: b.sources[i].scales[f]}
			t.Unit = cmp.Or(t.Unit, bare)
			if err := visit(i, t, digits); err != nil {
				return b.errorIn(i, Field(f).Refuse(err))
			}
		}
	}
	return nil
}

// scale picks the coarsest power of ten in which every time is whole, and turns
// the times into ticks of that size.
func (b *Builder) scale() error {
	tick := times.Scale{Unit: b.bareUnit()}
	if !b.scaled {
		b.problem.Unit = tick.Kernel()
		return nil
	}
	tick.Unit = b.printedUnit(tick.Unit)
	finestTask, finest := -1, times.Time{}
	err := b.eachTime(func(task int, t times.Time, _ *int64) error {
		if t.Unit == times.None && tick.Unit != times.None {
			return fmt.Errorf("%v has no unit, though other times have: give it one, or say with --unit what bare numbers mean", t)
		}
		converted, err := t.In(tick.Unit)
		if converted.Decimals > tick.Decimals {
			tick.Decimals, finestTask, finest = converted.Decimals, task, t
		}
		return err
	})
	if err != nil {
		return err
	}
	if finestTask >= 0 {
		b.finest = fmt.Sprintf("a tick is %v here, because of %v at %s", times.Time{Digits: 1, Scale: tick}, finest, b.Place(b.sources[finestTask].at))
	}
	b.problem.Unit = tick.Kernel()
	return b.blameDecimals(b.eachTime(func(_ int, t times.Time, ticks *int64) (err error) {
		*ticks, err = t.Ticks(tick)
		return err
	}))
}

// printedUnit returns the unit of bare numbers or, failing that, the finest that
// is used. Seconds are not a decimal fraction of a minute, so they too displace it.
func (b *Builder) printedUnit(bare times.Unit) times.Unit {
	if bare != times.None && bare <= times.Second {
		return bare
	}
	finest := bare
	for i := range b.sources {
		for _, scale := range b.sources[i].scales {
			if scale.Unit != times.None && (finest == times.None || scale.Unit < finest) {
				finest = scale.Unit
			}
		}
	}
	return finest
}

// blameDecimals explains an error about a limit in ticks, when ticks are not the
// user's own unit.
func (b *Builder) blameDecimals(err error) error {
	if err == nil || b.finest == "" || !strings.Contains(err.Error(), " ticks") {
		return err
	}
	return fmt.Errorf("%w (%s; round such times to fewer decimals)", err, b.finest)
}

func (b *Builder) bareUnit() times.Unit { return cmp.Or(b.Unit, b.HeaderUnit) }
