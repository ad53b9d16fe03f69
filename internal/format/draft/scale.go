package draft

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// endless is the number of decimals of a time that no tick holds.
const endless = times.MaxDecimals + 1

// A survey is what the written times ask of a tick.
type survey struct {
	unit     times.Unit // in which times are printed
	decimals int8       // the fewest at which every time is whole, or endless
	finest   string     // the time that needs them, and its place
	longest  float64    // duration, in unit
}

// settleTimes lays the tasks out in the coarsest power of ten in which every time
// is whole. If there is none, or the problem then passes a limit, it rounds.
func (b *Builder) settleTimes() (*kernel.Problem, error) {
	if !b.scaled {
		return b.layOutOnce(times.Scale{Unit: b.bareUnit()})
	}
	s, err := b.survey()
	if err != nil {
		return nil, err
	}
	finest, coarsest := s.roundedDecimals()
	exact := times.Scale{Decimals: s.decimals, Unit: s.unit}
	if s.decimals <= coarsest {
		p, err := b.layOutOnce(exact)
		return p, s.blame(err)
	}
	if s.decimals < endless {
		p, exactErr := b.layOutCopy(exact)
		if exactErr == nil || !isTickLimit(exactErr) && s.decimals <= finest {
			return p, exactErr
		}
		err = s.blame(exactErr)
	}
	for decimals := min(finest, s.decimals-1); decimals >= coarsest; decimals-- {
		p, roundedErr := b.layOutCopy(times.Scale{Decimals: decimals, Unit: s.unit})
		if !isTickLimit(roundedErr) {
			return p, roundedErr
		}
		err = cmp.Or(err, roundedErr)
	}
	return nil, err
}

// layOutOnce spends the builder's own tasks, for a tick that holds every time.
func (b *Builder) layOutOnce(tick times.Scale) (*kernel.Problem, error) {
	l := layout{Builder: b, tick: tick, laid: &b.problem}
	if err := l.run(); err != nil {
		return nil, err
	}
	b.warnings = append(b.warnings, l.notes...)
	return l.laid, nil
}

// layOutCopy leaves the builder as it is if it fails. If the tick makes it round,
// it lays out the lenient twin too.
func (b *Builder) layOutCopy(tick times.Scale) (*kernel.Problem, error) {
	strict := layout{Builder: b, tick: tick, laid: b.copyProblem()}
	if err := strict.run(); err != nil {
		return nil, err
	}
	if strict.firstRounded != "" {
		lenient := layout{Builder: b, tick: tick, laid: b.copyProblem(), lenient: true}
		if err := lenient.run(); err != nil {
			return nil, err
		}
		strict.laid.Lenient = lenient.laid
		b.Warn("%s is rounded to a tick of %v, like any time that has more decimals. "+
			"The rounding is against the schedule: arrivals and durations go up, and deadlines down",
			strict.firstRounded, times.Time{Digits: 1, Scale: tick})
	}
	b.warnings = append(b.warnings, strict.notes...)
	return strict.laid, nil
}

func (b *Builder) copyProblem() *kernel.Problem {
	p := b.problem
	p.Tasks = slices.Clone(p.Tasks)
	p.Order = slices.Clone(p.Order)
	return &p
}

// roundedDecimals returns the range of ticks to which times may be rounded. The
// finest is a nanosecond, or less if the durations are tiny. The coarsest still
// leaves the longest duration a thousand ticks.
func (s *survey) roundedDecimals() (finest, coarsest int8) {
	const ample, fewest = 6, 3 // digits of the longest duration
	magnitude := 0
	if s.longest > 0 {
		magnitude = int(math.Floor(math.Log10(s.longest)))
	}
	nanosecond := 9
	if s.unit >= times.Nanosecond && s.unit < times.Second {
		nanosecond = 3 * int(s.unit-times.Nanosecond)
	}
	finest = int8(min(max(nanosecond, ample-magnitude), times.MaxDecimals))
	coarsest = int8(min(max(fewest-magnitude, 0), times.MaxDecimals))
	return finest, coarsest
}

// eachTime calls visit with every time that was written.
func (b *Builder) eachTime(visit func(task int, f Field, t times.Time) error) error {
	for i := range b.sources {
		for f, digits := range usualTimes(&b.problem.Tasks[i]) {
			if err := visit(i, Field(f), times.Time{Digits: *digits, Scale: b.sources[i].scales[f]}); err != nil {
				return err
			}
		}
	}
	for _, rare := range b.rareTimes {
		if err := visit(int(rare.task), rare.field, rare.Time); err != nil {
			return err
		}
	}
	for _, d := range b.references.delays {
		if err := visit(b.problem.Order[d.index].After, Delay, d.Time); err != nil {
			return err
		}
	}
	return nil
}

func (b *Builder) survey() (survey, error) {
	s := survey{unit: b.printedUnit()}
	bare := b.bareUnit()
	finestTask, finest := -1, times.Time{}
	err := b.eachTime(func(task int, f Field, t times.Time) error {
		if t.IsZero() {
			return nil // it is the same in any unit
		}
		t.Unit = cmp.Or(t.Unit, bare)
		decimals, err := s.include(f, t)
		if err != nil {
			return b.errorIn(task, f.Refuse(err))
		}
		if decimals > s.decimals {
			s.decimals = decimals
			finestTask, finest = task, t
		}
		return nil
	})
	if finestTask >= 0 {
		s.finest = fmt.Sprintf("%v at %s", finest, b.Place(b.sources[finestTask].at))
	}
	return s, err
}

// include returns the decimals that a time needs.
func (s *survey) include(f Field, t times.Time) (int8, error) {
	if t.Unit == times.None && s.unit != times.None {
		return 0, fmt.Errorf("%v has no unit, though other times have: "+
			"give it one, or say with --unit what bare numbers mean", t)
	}
	if f == Rate {
		return s.includeRate(t)
	}
	converted, err := t.In(s.unit)
	if errors.Is(err, times.ErrRange) && t.Decimals > 0 {
		return endless, nil
	}
	if f == Duration {
		s.longest = max(s.longest, float64(converted.Digits)/math.Pow10(int(converted.Decimals)))
	}
	if t.Inexact {
		return endless, err
	}
	return converted.Decimals, err
}

func (s *survey) includeRate(hertz times.Time) (int8, error) {
	if !s.unit.Converts(times.Second) {
		return 0, fmt.Errorf("is in Hz, and the other times are in %v, which do not convert", s.unit)
	}
	if hertz.Digits == 0 {
		return 0, fmt.Errorf("is so low that its period %w", times.ErrRange)
	}
	period := times.InTicks(new(big.Rat).Inv(hertz.Meant()), times.Second, times.Scale{Unit: s.unit})
	decimals := int8(0)
	for ; decimals < endless && !period.IsInt(); decimals++ {
		period.Mul(period, big.NewRat(10, 1))
	}
	return decimals, nil
}

// printedUnit returns the unit of bare numbers or, failing that, the finest that
// is used. Seconds are not a decimal fraction of a minute, so they too displace it.
func (b *Builder) printedUnit() times.Unit {
	finest := b.bareUnit()
	if finest != times.None && finest <= times.Second {
		return finest
	}
	_ = b.eachTime(func(_ int, _ Field, t times.Time) error {
		if t.Unit != times.None && (finest == times.None || t.Unit < finest) {
			finest = t.Unit
		}
		return nil
	})
	return finest
}

// isTickLimit reports whether a coarser tick might mend an error.
func isTickLimit(err error) bool { return err != nil && strings.Contains(err.Error(), " ticks") }

// blame explains an error about a limit in ticks, when ticks are not the user's own unit.
func (s *survey) blame(err error) error {
	if s.finest == "" || !isTickLimit(err) {
		return err
	}
	tick := times.Time{Digits: 1, Scale: times.Scale{Decimals: s.decimals, Unit: s.unit}}
	return fmt.Errorf("%w (a tick is %v here, because of %s; round such times to fewer decimals)", err, tick, s.finest)
}

func (b *Builder) bareUnit() times.Unit { return cmp.Or(b.Unit, b.HeaderUnit) }
