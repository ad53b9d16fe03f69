// Package words explains the solver's verdicts in the user's terms.
package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

// terms names the things of a problem.
type terms struct{ p *kernel.Problem }

func (w terms) task(i int) string {
	return cmp.Or(w.p.Tasks[i].Name, fmt.Sprintf("task number %d", i+1))
}

// series names the periodic task that a job belongs to.
func (w terms) series(job int) string {
	number := w.p.Tasks[job].Series
	return cmp.Or(w.p.Cycle.Series[number-1].Name, fmt.Sprintf("periodic task number %d", number))
}

func (w terms) resource(r int) string {
	return "resource " + cmp.Or(w.p.Resources[r].Name, fmt.Sprintf("number %d", r+1))
}

// instances names all the instances of a resource.
func (w terms) instances(r int) string {
	if count := w.p.Resources[r].Instances; count > 1 {
		return fmt.Sprintf("the %d instances of %s", count, w.resource(r))
	}
	return w.resource(r)
}

func (w terms) pool(k int) string {
	return "pool " + cmp.Or(w.p.Pools[k].Name, fmt.Sprintf("number %d", k+1))
}

func (w terms) processors(some []int) string {
	name := func(q int) string { return w.p.Processors[q] }
	switch len(some) {
	case 1:
		return "processor " + name(some[0])
	case len(w.p.Processors):
		return fmt.Sprintf("the %d processors", len(some))
	}
	return "processors " + list(slices.Sorted(slices.Values(some)), name)
}

func (w terms) time(ticks int64) string {
	if w.p.Unit.Calendar.Clock {
		return w.p.Unit.Instant(ticks)
	}
	return w.number(ticks)
}

func (w terms) number(ticks int64) string {
	return strings.TrimSpace(w.p.Unit.Format(ticks) + " " + w.p.Unit.Name)
}

func (w terms) length(ticks int64) string {
	switch {
	case w.p.Unit != kernel.Unit{}:
		return w.number(ticks)
	case ticks == 1:
		return "1 tick"
	}
	return w.number(ticks) + " ticks"
}

// list writes "a, b and c", and cuts a long list short.
func list[T any](items []T, name func(T) string) string {
	const most, shown = 8, 5
	var names []string
	for _, item := range items {
		if len(items) > most && len(names) == shown {
			names = append(names, fmt.Sprintf("%d others", len(items)-shown))
			break
		}
		names = append(names, name(item))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

func itself(name string) string { return name }

// verb agrees with a subject of so many names.
func verb(count int, plural string) string {
	if count == 1 {
		return plural + "s"
	}
	return plural
}
