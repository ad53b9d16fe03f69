package times

import (
	"fmt"
	"strings"
)

// A Unit is what a time is counted in.
type Unit uint8

// The units. Those from Nanosecond on convert to one another, and each is a whole
// number of the one before.
const (
	None Unit = iota // a bare number
	Tick
	Cycle
	Nanosecond
	Microsecond
	Millisecond
	Second
	Minute
	Hour
	Day
)

var units = [...]struct {
	name        string
	nanoseconds int64
	spellings   string
}{
	Tick:        {"ticks", 0, "tick"},
	Cycle:       {"cycles", 0, "cycle cyc"},
	Nanosecond:  {"ns", 1, "nsec nsecs nanos nanosecond nanoseconds"},
	Microsecond: {"us", 1e3, "µs μs usec usecs µsec μsec micros microsec microsecond microseconds"},
	Millisecond: {"ms", 1e6, "msec msecs millis millisec millisecond milliseconds"},
	Second:      {"s", 1e9, "sec secs second seconds"},
	Minute:      {"min", 60e9, "mins minute minutes"},
	Hour:        {"h", 3600e9, "hr hrs hour hours"},
	Day:         {"d", 86400e9, "day days"},
}

var unitBySpelling = func() map[string]Unit {
	bySpelling := make(map[string]Unit)
	for u, entry := range units {
		for spelling := range strings.FieldsSeq(entry.name + " " + entry.spellings) {
			bySpelling[spelling] = Unit(u)
		}
	}
	return bySpelling
}()

// ParseUnit returns the unit with the given name, in any letter case. The empty
// name is None.
func ParseUnit(name string) (Unit, error) {
	u, known := unitBySpelling[strings.ToLower(name)]
	if !known && name != "" {
		return None, fmt.Errorf("unknown unit %.40q: choose from ns, us, ms, s, min, h, d, ticks, cycles", name)
	}
	return u, nil
}

func (u Unit) String() string { return units[u].name }

// Converts reports whether a time in u can be given in other.
func (u Unit) Converts(other Unit) bool {
	return u == other || u >= Nanosecond && other >= Nanosecond
}
