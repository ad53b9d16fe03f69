package draft

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// A period is a fraction in lowest terms: so many ticks hold so many jobs. It is
// never rounded, since the error would grow with each job, and 60 Hz would no
// longer be twice 30 Hz.
type period struct{ ticks, jobs int64 }

func (l *layout) periodOf(r rareTime) (period, error) {
	written := r.Time
	written.Unit = cmp.Or(written.Unit, l.bareUnit())
	if r.field == Period {
		ticks, err := l.round(int(r.task), Period, written)
		if err != nil || ticks.Down == ticks.Up {
			return period{ticks.Down, 1}, err
		}
	}
	length := written.Meant()
	if r.field == Rate {
		length.Inv(length)
	}
	times.InTicks(length, written.Unit, l.tick)
	if !length.Num().IsInt64() || !length.Denom().IsInt64() {
		return period{}, fmt.Errorf("its period %w", times.ErrRange)
	}
	p := period{length.Num().Int64(), length.Denom().Int64()}
	if p.ticks < p.jobs {
		return period{}, fmt.Errorf("its period is shorter than a tick of %v", times.Time{Digits: 1, Scale: l.tick})
	}
	if p.jobs > 1 && l.firstRounded == "" {
		written.Unit = times.None
		l.firstRounded = fmt.Sprintf("%s: the period of %v Hz", l.Place(l.sources[r.task].at), written)
	}
	return p, nil
}

// times returns the length of n periods. It saturates.
func (p period) times(n int64) times.Bounds { return scaled(n, p.ticks, p.jobs) }

// in returns how many periods a length of time holds.
func (p period) in(length int64) times.Bounds { return scaled(length, p.jobs, p.ticks) }

// scaled returns n × factor / divisor, or the greatest int64 if that is less.
func scaled(n, factor, divisor int64) times.Bounds {
	high, low := bits.Mul64(uint64(n), uint64(factor))
	if high >= uint64(divisor) {
		return times.Exactly(math.MaxInt64)
	}
	quotient, rest := low, uint64(0)
	if divisor > 1 {
		quotient, rest = bits.Div64(high, low, uint64(divisor))
	}
	if quotient >= math.MaxInt64 {
		return times.Exactly(math.MaxInt64)
	}
	return times.Bounds{Down: int64(quotient), Up: int64(quotient + min(rest, 1))}
}

// settleHorizon sets the horizon, and each series' count of jobs.
func (l *layout) settleHorizon() (err error) {
	if l.Horizon.IsZero() {
		return l.takeHyperperiod()
	}
	if l.horizon, err = l.givenHorizon(); err != nil {
		return err
	}
	for i := range l.series {
		if s := &l.series[i]; s.release.Down < l.horizon {
			s.jobs = s.period.in(l.horizon - s.release.Down).Up
		}
	}
	return nil
}

// givenHorizon rounds up, which keeps the same arrivals before it.
func (l *layout) givenHorizon() (int64, error) {
	given := l.Horizon
	given.Unit = cmp.Or(given.Unit, l.bareUnit(), l.tick.Unit)
	if given.Unit != times.None && l.tick.Unit == times.None {
		return 0, fmt.Errorf("--horizon %v has a unit, and the problem's times have none: "+
			"give a bare number, or say with --unit what they mean", given)
	}
	if !given.Unit.Converts(l.tick.Unit) {
		return 0, fmt.Errorf("--horizon %v cannot be given exactly in %v", given, l.tick.Unit)
	}
	ticks, err := given.Round(l.tick)
	if err != nil {
		return 0, fmt.Errorf("--horizon %w", err)
	}
	return ticks.Up, nil
}

// takeHyperperiod makes the horizon the least common multiple of the periods, or
// refuses that if it holds too many jobs. Over it, a task has the same number of
// jobs whatever its first arrival.
func (l *layout) takeHyperperiod() error {
	length, counted := l.hyperperiod()
	jobs := big.NewInt(int64(len(l.sources) - len(l.series)))
	var own big.Int
	for i := range l.series[:counted] {
		s := &l.series[i]
		own.Quo(length.Num(), big.NewInt(s.period.ticks))
		own.Mul(&own, big.NewInt(s.period.jobs/length.Denom().Int64()))
		s.jobs = own.Int64()
		jobs.Add(jobs, &own)
	}
	if !jobs.IsInt64() || jobs.Int64() > kernel.MaxTasks {
		about := ""
		if counted < len(l.series) {
			about = "at least "
		}
		whole := new(big.Int).Quo(length.Num(), length.Denom())
		return fmt.Errorf("the hyperperiod is %s%s, which gives %s%s jobs: the limit is %d; "+
			"use --horizon to schedule a shorter span",
			about, formatBig(whole, l.laid.Unit), about, formatBig(jobs, kernel.Unit{}), kernel.MaxTasks)
	}
	// Only a whole number of ticks can repeat, so take several hyperperiods if that is cheap.
	const fewJobs = 100_000
	if rounds := length.Denom().Int64(); rounds <= fewJobs/jobs.Int64() {
		length.SetInt(length.Num())
		for i := range l.series {
			l.series[i].jobs *= rounds
		}
	}
	var fits bool
	if _, l.horizon, fits = times.Whole64(length); !fits {
		return fmt.Errorf("the hyperperiod, which gives %v jobs, %w; use --horizon to schedule a shorter span",
			jobs, times.ErrRange)
	}
	return nil
}

// hyperperiod returns the least common multiple of the first so many periods. That
// is all of them, unless it has become hopelessly large.
func (l *layout) hyperperiod() (length *big.Rat, counted int) {
	const hopeless = 256 // bits; with no bound, many coprime periods would take hours
	ticks, jobs := big.NewInt(1), new(big.Int)
	var own, common big.Int
	for ; counted < len(l.series) && ticks.BitLen() <= hopeless; counted++ {
		p := l.series[counted].period
		if counted > 0 && p == l.series[counted-1].period {
			continue
		}
		jobs.GCD(nil, nil, jobs, own.SetInt64(p.jobs))
		common.GCD(nil, nil, ticks, own.SetInt64(p.ticks))
		ticks.Mul(ticks, own.Quo(&own, &common))
	}
	return new(big.Rat).SetFrac(ticks, jobs), counted
}

func formatBig(ticks *big.Int, unit kernel.Unit) string {
	const mostDigits = 30
	if ticks.IsInt64() {
		return unit.Format(ticks.Int64()) + unit.Name
	}
	digits := ticks.String()
	if unit.Decimals == 0 && len(digits) <= mostDigits {
		return digits + unit.Name
	}
	return fmt.Sprintf("%s.%se%d%s", digits[:1], digits[1:3], len(digits)-1-unit.Decimals, unit.Name)
}
