package kernel

import (
	"fmt"
	"math/big"
	"strings"
	"time"
)

// A Calendar ties ticks to the clock, for a problem whose file had dates or times of day.
type Calendar struct {
	Clock  bool  // instants are printed with a time of day; without it the rest means nothing
	Dates  bool  // they are printed with a date too
	Zoned  bool  // they are printed with their offset from UTC
	Origin int64 // the Unix time of tick 0, in seconds; with no dates, it counts from midnight
	Offset int   // seconds east of UTC
}

// Instant prints a point in time, such as a start or a deadline, as the user
// wrote such times: as a number, as 09:30, or as 2027-01-04 09:30+01:00. Seconds
// appear when they are not 0. With no date, 25:00 is an hour after the next
// midnight. An instant that no date holds exactly stays a number.
// [Unit.Format] prints lengths of time.
func (u Unit) Instant(ticks int64) string {
	if !u.Calendar.Clock {
		return u.Format(ticks)
	}
	local, fits := u.localTime(ticks)
	if !fits {
		return u.Format(ticks)
	}
	text := fmt.Sprintf("%02d:%02d", local.Unix()/3600, local.Minute())
	if u.Calendar.Dates {
		text = local.Format("2006-01-02 15:04")
	}
	if local.Second() != 0 || local.Nanosecond() != 0 {
		text += local.Format(":05.999999999")
	}
	if u.Calendar.Zoned {
		text += local.In(time.FixedZone("", u.Calendar.Offset)).Format("Z07:00")
	}
	return text
}

// localTime returns what the user's clock shows at an instant, as a time in UTC.
func (u Unit) localTime(ticks int64) (local time.Time, fits bool) {
	const (
		mostSeconds = 1 << 40 // far past any year of four digits
		mostHours   = 999_999
		lastYear    = 9999
	)
	seconds, nanoseconds, exact := u.length(ticks)
	if !exact || seconds > mostSeconds || seconds < -mostSeconds {
		return local, false
	}
	local = time.Unix(u.Calendar.Origin+int64(u.Calendar.Offset)+seconds, nanoseconds).UTC()
	if u.Calendar.Dates {
		return local, local.Year() > 0 && local.Year() <= lastYear
	}
	return local, local.Unix() >= 0 && local.Unix()/3600 <= mostHours
}

// length is the inverse of [Unit.Ticks].
func (u Unit) length(ticks int64) (seconds, nanoseconds int64, exact bool) {
	// A schedule prints two instants a task, and nearly all are within a Duration's range.
	tick := unitLength(u.Name)
	decimals := u.Decimals
	for ; decimals > 0 && tick%10 == 0; decimals-- {
		tick /= 10
	}
	if elapsed := time.Duration(ticks) * tick; tick > 0 && decimals <= 0 && elapsed/tick == time.Duration(ticks) {
		return int64(elapsed / time.Second), int64(elapsed % time.Second), true
	}
	elapsed := new(big.Rat).Mul(u.tickInNanoseconds(), big.NewRat(ticks, 1))
	whole, rest := new(big.Int).DivMod(elapsed.Num(), big.NewInt(int64(time.Second)), new(big.Int))
	return whole.Int64(), rest.Int64(), tick > 0 && elapsed.IsInt() && whole.IsInt64()
}

// Ticks converts a length of time to ticks, and reports whether they hold it
// exactly. They never do unless the unit is one of time, from ns to d.
func (u Unit) Ticks(seconds int64, nanoseconds int) (ticks int64, exact bool) {
	tick := u.tickInNanoseconds()
	if tick.Sign() == 0 {
		return 0, false
	}
	length := big.NewRat(seconds, 1)
	length.Mul(length, big.NewRat(int64(time.Second), 1))
	length.Add(length, big.NewRat(int64(nanoseconds), 1))
	length.Quo(length, tick)
	return length.Num().Int64(), length.IsInt() && length.Num().IsInt64()
}

// tickInNanoseconds returns 0 if the unit is not one of time.
func (u Unit) tickInNanoseconds() *big.Rat {
	ticksInUnit, _ := new(big.Int).SetString("1"+strings.Repeat("0", max(u.Decimals, 0)), 10)
	return new(big.Rat).SetFrac(big.NewInt(int64(unitLength(u.Name))), ticksInUnit)
}

// unitLength returns 0 for a unit that is not one of time.
func unitLength(name string) time.Duration {
	switch name {
	case "ns":
		return time.Nanosecond
	case "us":
		return time.Microsecond
	case "ms":
		return time.Millisecond
	case "s":
		return time.Second
	case "min":
		return time.Minute
	case "h":
		return time.Hour
	case "d":
		return 24 * time.Hour
	}
	return 0
}
