package format

import (
	"fmt"
	"maps"
	"slices"

	"github.com/myopic-sched/myopic/internal/format/dates"
	"github.com/myopic-sched/myopic/internal/format/draft"
	"github.com/myopic-sched/myopic/internal/format/times"
	"github.com/myopic-sched/myopic/kernel"
)

// Options say how to read. The first group are those of the root package's
// ReadOptions, which documents them.
type Options struct {
	Format           string
	Encoding         string
	Processors       int
	Horizon          string
	Unit             string
	Columns          map[string]string
	Decimal          string
	DateOrder        string
	Start            string
	Sheet            string
	Pools            map[string]string
	PrecedenceFile   string
	IgnorePrecedence bool
	Warn             func(string)
	Explain          func(name, meaning string)

	Workers int // the cores that parse JSON Lines; 0 means one

	// Prompt says that whoever writes the input may be waiting for an answer. A
	// first line of JSON with no end of file behind it then counts as JSON Lines.
	Prompt bool

	byContent bool // the extension does not count
}

func (o Options) draft() (d draft.Options, err error) {
	d = draft.Options{
		Processors: o.Processors, IgnorePrecedence: o.IgnorePrecedence, Explain: o.Explain,
		Dates: dates.Options{Order: o.DateOrder, Start: o.Start},
	}
	if err := d.Dates.Check(); err != nil {
		return d, err
	}
	if d.Pools, err = parsePools(o.Pools); err != nil {
		return d, err
	}
	if o.Processors < 0 || o.Processors > kernel.MaxProcessors {
		return d, fmt.Errorf("--processors is %d: the limit is 1 to %d", o.Processors, kernel.MaxProcessors)
	}
	if !slices.Contains([]string{"", "point", "comma"}, o.Decimal) {
		return d, fmt.Errorf("--decimal is %q: choose from point, comma", o.Decimal)
	}
	if d.Unit, err = times.ParseUnit(o.Unit); err != nil {
		return d, fmt.Errorf("--unit: %w", err)
	}
	if o.Horizon == "" {
		return d, nil
	}
	if d.Horizon, err = times.Parse(o.Horizon); err != nil {
		return d, fmt.Errorf("--horizon %w", err)
	}
	if d.Horizon.Digits <= 0 {
		return d, fmt.Errorf("--horizon is %s: it must be above 0", o.Horizon)
	}
	return d, nil
}

func parsePools(written map[string]string) (map[string]draft.Amount, error) {
	if len(written) == 0 {
		return nil, nil
	}
	pools := make(map[string]draft.Amount)
	for _, name := range slices.Sorted(maps.Keys(written)) {
		capacity, err := draft.ParseAmount(written[name])
		if err != nil {
			return nil, fmt.Errorf("--pool %s: %w", name, err)
		}
		pools[name] = capacity
	}
	return pools, nil
}
